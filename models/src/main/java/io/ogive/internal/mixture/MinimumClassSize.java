package io.ogive.internal.mixture;

import io.ogive.internal.data.Dataset;
import io.ogive.internal.pass.PackedData;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** The rows that a class needs in each equation: {@link Component#ROWS_PER_PARAMETER} for each parameter of its own. */
final class MinimumClassSize {
    private final PackedData data;
    private final int[] needed;

    /** Takes the number of parameters, at the end of θ, that the classes share. */
    MinimumClassSize(PackedData data, int common) {
        this.data = data;
        needed = new int[data.layout.equations];
        for (int p = 0; p < data.layout.size - common; p++) {
            needed[data.layout.factor(p)] += Component.ROWS_PER_PARAMETER;
        }
    }

    /** The most classes that could all have that many rows. */
    double classes() {
        return IntStream.range(0, needed.length)
                .mapToDouble(j -> rows(data.dataset, j) / needed[j])
                .min()
                .orElseThrow();
    }

    /** What the rows under one class's weights lack, in words; empty if they are enough. */
    Optional<String> shortage(Dataset view) {
        return IntStream.range(0, needed.length)
                .filter(j -> !(rows(view, j) >= needed[j]))
                .mapToObj(j -> String.format(
                        Locale.ROOT,
                        "%.1f effective rows that show %s, where its parameters need %d",
                        rows(view, j),
                        data.design(j).name(),
                        needed[j]))
                .findFirst();
    }

    /** The effective rows of an equation. If it has uncensored values, rows censored on one side do not count. */
    private double rows(Dataset view, int equation) {
        boolean values = data.design(equation).points() > 0;
        return (values ? view.closedWeight(equation) : view.weight(equation)) / data.unitWeight();
    }
}
