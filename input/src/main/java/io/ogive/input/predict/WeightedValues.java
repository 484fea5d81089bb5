package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A variable's values in some rows, with their weights, from which a value to hold it at may be taken by name. */
final class WeightedValues {
    static final List<String> STATISTICS = List.of("mean", "median", "min", "max");

    private final double[] values;
    private final double[] weights;

    /** Rows of weight zero, and those without a number, do not count. */
    WeightedValues(Value variable, Column weight) {
        DoubleStream.Builder cells = DoubleStream.builder();
        DoubleStream.Builder counts = DoubleStream.builder();
        double[] block = new double[512];
        variable.scan((row, cell) -> {
            if (row % block.length == 0) {
                weight.read(row, (int) Math.min(block.length, variable.size() - row), block);
            }
            double count = block[(int) (row % block.length)];
            if (count > 0 && Double.isFinite(cell)) {
                cells.add(cell);
                counts.add(count);
            }
        });
        values = cells.build().toArray();
        weights = counts.build().toArray();
        if (values.length == 0) {
            throw new BadInputException(variable.expr + " has no value in the rows that are averaged");
        }
    }

    /** Takes one of the {@link #STATISTICS}. */
    double get(String statistic) {
        return switch (statistic) {
            case "mean" ->
                IntStream.range(0, values.length)
                                .mapToDouble(i -> weights[i] * values[i])
                                .sum()
                        / Arrays.stream(weights).sum();
            case "median" -> median();
            case "min" -> Arrays.stream(values).min().orElseThrow();
            default -> Arrays.stream(values).max().orElseThrow();
        };
    }

    /** Where exactly half of the weight lies on each side of a gap, it is the middle of the gap. */
    private double median() {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        double[] mass = new double[sorted.length];
        for (int i = 0; i < values.length; i++) {
            mass[Arrays.binarySearch(sorted, values[i])] += weights[i];
        }
        double half = Arrays.stream(mass).sum() / 2;
        int low = 0;
        double below = mass[0];
        while (below < half) {
            below += mass[++low];
        }
        int high = low;
        while (below <= half) {
            below += mass[++high];
        }
        return (sorted[low] + sorted[high]) / 2;
    }
}
