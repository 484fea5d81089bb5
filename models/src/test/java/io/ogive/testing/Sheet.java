package io.ogive.testing;

import io.ogive.Column;
import io.ogive.Regressors;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The numeric columns of a CSV file among the resources. An empty cell is NaN. */
public record Sheet(List<List<String>> lines) {

    public static Sheet read(String file) {
        try (InputStream in = Sheet.class.getResourceAsStream("/" + file)) {
            return new Sheet(new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> List.of(line.split(",", -1)))
                    .toList());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public Column column(String name) {
        return column(name, x -> x);
    }

    public Column column(String name, DoubleUnaryOperator transform) {
        int index = lines.getFirst().indexOf(name);
        return Column.of(lines.stream()
                .skip(1)
                .map(cells -> cells.get(index))
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .map(transform)
                .toArray());
    }

    /** An intercept and the named columns. */
    public Regressors regressors(String... names) {
        Regressors x = Regressors.intercept();
        for (String name : names) {
            x = x.with(name, column(name));
        }
        return x;
    }
}
