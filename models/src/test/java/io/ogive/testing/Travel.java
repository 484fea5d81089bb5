package io.ogive.testing;

import io.ogive.Column;
import io.ogive.MultinomialProbit;
import io.ogive.Regressors;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Greene and Hensher's 210 travellers, with a row for each of four modes. */
public final class Travel {
    private static final List<String[]> LINES = read();

    private Travel() {}

    /** Generalised cost and waiting time, and income by case; the first mode is the base. */
    public static MultinomialProbit model(String... modes) {
        List<String> names = List.of(modes);
        double[] mode = LINES.stream()
                .skip(1)
                .mapToDouble(cells -> names.indexOf(cells[1]))
                .toArray();
        return MultinomialProbit.of(column("choice"), column("individual"), Column.of(mode), names)
                .generic(Regressors.intercept().with("gcost", column("gcost")).with("wait", column("wait")))
                .byCase(Regressors.intercept().with("income", column("income")));
    }

    private static Column column(String name) {
        int index = List.of(LINES.getFirst()).indexOf(name);
        return Column.of(LINES.stream()
                .skip(1)
                .mapToDouble(cells -> Double.parseDouble(cells[index]))
                .toArray());
    }

    private static List<String[]> read() {
        try (InputStream in = Travel.class.getResourceAsStream("/travel.csv")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.split(","))
                    .toList();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
