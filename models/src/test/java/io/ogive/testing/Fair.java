package io.ogive.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Fair's (1978) survey of extramarital affairs, with 1 for men and for those who have children. */
public final class Fair {
    private static final List<String[]> LINES = read();

    private Fair() {}

    public static double[] column(String name) {
        int index = List.of(LINES.getFirst()).indexOf(name);
        return LINES.stream()
                .skip(1)
                .mapToDouble(cells -> switch (cells[index]) {
                    case "male", "yes" -> 1;
                    case "female", "no" -> 0;
                    default -> Double.parseDouble(cells[index]);
                })
                .toArray();
    }

    /** The number of affairs and the named regressors. */
    public static Data on(String... names) {
        double[] y = column("affairs");
        Data data = new Data(y, new double[y.length][0]);
        for (int c = 0; c < names.length; c++) {
            double[] values = column(names[c]);
            data = data.withColumn(c, i -> values[i]);
        }
        return data;
    }

    private static List<String[]> read() {
        try (InputStream in = Fair.class.getResourceAsStream("/fair.csv")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
