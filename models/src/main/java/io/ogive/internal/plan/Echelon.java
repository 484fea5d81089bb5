package io.ogive.internal.plan;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Linear restrictions in reduced row echelon form. A row has a weight for each parameter and then a constant, and says that their
 * sum is zero. An element is judged against its own terms alone, so the parameters' units do not matter.
 */
public final class Echelon {
    /** A difference below this share of its terms is their rounding. */
    private static final double ROUNDING = 1e-12;

    private final double[] units;
    private final List<Row> rows = new ArrayList<>();

    /**
     * One restriction, with a weight of 1 at its pivot.
     *
     * @param sources the texts that it follows from
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Row(double[] weights, int pivot, Set<String> sources) {
        /** The parameters that it uses. */
        public int[] used() {
            return IntStream.range(0, weights.length - 1)
                    .filter(j -> weights[j] != 0)
                    .toArray();
        }

        /** The value of its pivot where every other parameter is zero. */
        public double value() {
            return 0 - weights[weights.length - 1];
        }

        public String quotedSources() {
            return String.join(
                    " and ", sources.stream().map(text -> "'" + text + "'").toList());
        }

        private void eliminate(Row by) {
            double factor = weights[by.pivot];
            if (factor != 0) {
                Arrays.setAll(weights, j -> sum(weights[j], -factor * by.weights[j]));
                sources.addAll(by.sources);
            }
        }
    }

    /** The parameters' units, such as their standard errors, choose the pivots, so that no row swamps another. */
    public Echelon(double[] units) {
        this.units = units;
    }

    /** Adds a row, unless it follows from the others, and says whether it did. */
    public boolean add(double[] given, String text) {
        Row row = reduced(given, text);
        double[] weights = row.weights;
        int pivot = -1;
        for (int j : row.used()) {
            pivot = pivot < 0 || Math.abs(weights[j]) * units[j] > Math.abs(weights[pivot]) * units[pivot] ? j : pivot;
        }
        if (pivot < 0) {
            if (row.value() != 0) {
                throw new BadInputException("the restrictions are contradictory: " + row.quotedSources()
                        + " cannot hold" + (row.sources.size() > 1 ? " together" : ""));
            }
            return false;
        }
        double weight = weights[pivot];
        Arrays.setAll(weights, j -> weights[j] / weight);
        Row added = new Row(weights, pivot, row.sources);
        rows.forEach(earlier -> earlier.eliminate(added));
        rows.add(added);
        return true;
    }

    /** Whether a row holds wherever these do. */
    public boolean implies(double[] row) {
        return Vectors.maxAbs(reduced(row, "").weights) == 0;
    }

    private Row reduced(double[] given, String text) {
        Row row = new Row(given.clone(), -1, new LinkedHashSet<>(List.of(text)));
        rows.forEach(row::eliminate);
        return row;
    }

    public List<Row> rows() {
        return rows;
    }

    /** a + b, or zero where only rounding is left. */
    static double sum(double a, double b) {
        double sum = a + b;
        return Math.abs(sum) < ROUNDING * Math.abs(a) ? 0 : sum;
    }
}
