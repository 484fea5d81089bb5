package io.ogive.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;

/** Files for the commands to read. */
final class Data {
    static final Path FAIR = Path.of("..", "examples", "fair.csv");

    static final Path LUNG = FAIR.resolveSibling("lung.csv");
    static final Path MROZ = FAIR.resolveSibling("mroz.csv");
    static final Path TRAVEL = FAIR.resolveSibling("travel.csv");
    static final Path TREATMENT = FAIR.resolveSibling("treatment3.csv");
    static final Path ETHANOL = FAIR.resolveSibling("ethanol.csv");
    static final Path WAGES = FAIR.resolveSibling("wages-panel.csv");
    static final Path INFANTS = FAIR.resolveSibling("infant-survival.csv");

    /** The regressors of Ruud (1991), table 1. */
    static final String RUUD_TERMS =
            "gender + age + yearsmarried + children + religiousness + education + occupation + rating";

    static final String RUUD = "tobit(affairs, lower=0) ~ " + RUUD_TERMS;

    private Data() {}

    static Path csv(Path folder, String... lines) {
        try {
            String text = lines.length == 0 ? "" : String.join("\n", lines) + "\n";
            return Files.writeString(Files.createTempFile(folder, "data", ".csv"), text);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A copy of a file, whose rows are changed in place given their number from 1, and kept if the edit says so. */
    static Path edited(Path folder, Path file, BiPredicate<Integer, String[]> edit) {
        try {
            List<String> lines = Files.readAllLines(file);
            List<String> kept = new ArrayList<>(lines.subList(0, 1));
            for (int row = 1; row < lines.size(); row++) {
                String[] cells = lines.get(row).split(",", -1);
                if (edit.test(row, cells)) {
                    kept.add(String.join(",", cells));
                }
            }
            return csv(folder, kept.toArray(String[]::new));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Fair's data with more columns, whose cells are made from a row's number and its own cells. */
    static Path fairWith(Path folder, String names, BiFunction<Integer, String[], String> cells) {
        try {
            String[] lines = Files.readAllLines(FAIR).toArray(String[]::new);
            lines[0] += "," + names;
            for (int row = 1; row < lines.length; row++) {
                lines[row] += "," + cells.apply(row, lines[row].split(",", -1));
            }
            return csv(folder, lines);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Columns y and x, where y = max(0, 0.5 + x + e) and x and e are standard normal. */
    static Path censored(Path folder, int rows) {
        SplittableRandom random = new SplittableRandom(7);
        String[] lines = new String[rows + 1];
        lines[0] = "y,x";
        for (int row = 1; row <= rows; row++) {
            double x = random.nextGaussian();
            lines[row] = Math.max(0, 0.5 + x + random.nextGaussian()) + "," + x;
        }
        return csv(folder, lines);
    }
}
