package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of one chunk that have weight. Whatever it reads holds those rows alone. */
final class Counted {
    final double[] weights;

    private final long from;
    private final int n;
    private final int[] rows;
    private final LongFunction<String> locator;

    Counted(Subject subject, Column weight, long from, int n) {
        this.from = from;
        locator = subject.locator;
        this.n = n;
        double[] all = new double[n];
        weight.read(from, n, all);
        rows = IntStream.range(0, n).filter(row -> all[row] != 0).toArray();
        weights = keep(all);
        for (int i = 0; i < weights.length; i++) {
            if (!(weights[i] > 0 && Double.isFinite(weights[i]))) {
                throw new BadInputException(
                        "a weight must be finite and not negative, but is " + weights[i] + " (" + locate(i) + ")");
            }
        }
    }

    String locate(int i) {
        return locator.apply(from + rows[i]);
    }

    double[] read(Column column) {
        double[] all = new double[n];
        column.read(from, n, all);
        return keep(all);
    }

    double[] sum(List<Column> columns) {
        double[] sum = new double[rows.length];
        columns.forEach(column -> RowSums.add(1, read(column), sum));
        return sum;
    }

    double[][] sides(Target target) {
        return keep(target.readSides(from, n));
    }

    /** A dropped coefficient whose column is not the same in both, and which the difference would therefore need. */
    @Nullable
    String neededCoefficient(Target first, Target second) {
        for (int j = 0; j < Math.min(first.indexes().size(), second.indexes().size()); j++) {
            Map<String, Column> these = first.indexes().get(j).dropped;
            Map<String, Column> those = second.indexes().get(j).dropped;
            for (Map.Entry<String, Column> dropped : these.entrySet()) {
                Column other = those.get(dropped.getKey());
                if (other == null || !same(read(dropped.getValue()), read(other))) {
                    return dropped.getKey();
                }
            }
            for (String name : those.keySet()) {
                if (!these.containsKey(name)) {
                    return name;
                }
            }
        }
        return null;
    }

    /** Why some row's prediction, or its step to a second target, is not estimable. */
    @Nullable
    String undetermined(Target first, Target second) {
        for (int j = 0; j < Math.min(first.indexes().size(), second.indexes().size()); j++) {
            for (Collinearity relation : first.indexes().get(j).collinearities) {
                double[][] terms = relation.terms(this::read);
                double[][] moved = second.indexes().get(j).collinearities.stream()
                        .filter(other -> other.dropped().equals(relation.dropped()))
                        .findFirst()
                        .map(other -> other.terms(this::read))
                        .orElse(terms);
                for (int i = 0; i < rows.length; i++) {
                    if (relation.isBroken(terms, i) || Collinearity.isLeft(terms, moved, i)) {
                        return "it needs " + relation.dropped()
                                + ", which was dropped as collinear: the fitted data do not determine it for "
                                + locate(i);
                    }
                }
            }
        }
        return null;
    }

    /** Unlike {@link Arrays#equals}, it takes -0 for 0. */
    private static boolean same(double[] a, double[] b) {
        return IntStream.range(0, a.length).allMatch(i -> a[i] == b[i]);
    }

    private double[][] keep(double[][] columns) {
        return Arrays.stream(columns).map(this::keep).toArray(double[][]::new);
    }

    private double[] keep(double[] all) {
        if (rows.length == n) {
            return all;
        }
        double[] kept = new double[rows.length];
        for (int i = 0; i < kept.length; i++) {
            kept[i] = all[rows[i]];
        }
        return kept;
    }
}
