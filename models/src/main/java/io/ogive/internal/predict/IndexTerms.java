package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.internal.plan.DerivedColumn;
import io.ogive.internal.plan.LevelIndicator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A linear predictor as a pass reads it. The indicators of a factor are one column of levels, however many they are. */
final class IndexTerms {
    private final Index index;
    private final List<Term> terms = new ArrayList<>();

    /** For each term, whether the first side of a comparison has it too. */
    private final boolean[] shared;

    /** A column with its coefficient's position, or a column of levels with a position for each, which may be absent. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Term(Column column, boolean isFactor, int[] positions) {}

    /** Takes the predictor with which this one is compared, if it is. */
    IndexTerms(Index index, @Nullable IndexTerms first) {
        this.index = index;
        Map<Column, List<Integer>> factors = new LinkedHashMap<>();
        for (int c = 0; c < index.columns.size(); c++) {
            if (index.columns.get(c) instanceof LevelIndicator indicator) {
                List<Integer> byLevel = factors.computeIfAbsent(indicator.codes(), _ -> new ArrayList<>());
                while (byLevel.size() <= indicator.level()) {
                    byLevel.add(Estimates.ABSENT);
                }
                if (byLevel.get(indicator.level()) == Estimates.ABSENT) {
                    byLevel.set(indicator.level(), index.positions.get(c));
                    continue;
                }
            }
            terms.add(new Term(index.columns.get(c), false, new int[] {index.positions.get(c)}));
        }
        factors.forEach((codes, byLevel) -> terms.add(
                new Term(codes, true, byLevel.stream().mapToInt(p -> p).toArray())));
        shared = new boolean[terms.size()];
        for (int t = 0; first != null && t < Math.min(shared.length, first.terms.size()); t++) {
            Term other = first.terms.get(t);
            shared[t] = Arrays.equals(other.positions, terms.get(t).positions)
                    && DerivedColumn.same(other.column, terms.get(t).column);
        }
    }

    /** Takes the same rows of the predictor with which this one is compared, if it is. */
    Rows read(Counted rows, @Nullable Rows first) {
        double[][] x = new double[terms.size()][];
        Arrays.setAll(x, t -> first != null && shared[t] ? first.x[t] : rows.read(terms.get(t).column));
        return new Rows(x, index.offsets.isEmpty() ? null : rows.sum(index.offsets), rows.weights.length);
    }

    /** The terms' values in some rows. */
    final class Rows {
        private final double[][] x;
        private final double @Nullable [] offset;
        private final int n;

        private Rows(double[][] x, double @Nullable [] offset, int n) {
            this.n = n;
            this.x = x;
            this.offset = offset;
        }

        /** NaN where it is not finite. */
        double[] values(double[] theta) {
            double[] eta = offset == null ? new double[n] : offset.clone();
            for (int t = 0; t < x.length; t++) {
                int[] positions = terms.get(t).positions;
                if (terms.get(t).isFactor) {
                    addLevels(theta, positions, x[t], eta);
                } else {
                    RowSums.add(theta[positions[0]], x[t], eta);
                }
            }
            for (int row = 0; row < eta.length; row++) {
                eta[row] = Double.isFinite(eta[row]) ? eta[row] : Double.NaN;
            }
            return eta;
        }

        private static void addLevels(double[] theta, int[] positions, double[] levels, double[] eta) {
            double level = Double.NaN;
            double effect = Double.NaN;
            for (int row = 0; row < eta.length; row++) {
                if (levels[row] != level) {
                    level = levels[row];
                    int position = position(positions, level);
                    effect = Double.isNaN(level) ? level : position == Estimates.ABSENT ? 0 : theta[position];
                }
                eta[row] += effect;
            }
        }

        /** Adds to a gradient the sum over rows of a derivative by the predictor, carried to its coefficients. */
        void chain(double[] byRow, double[] gradient) {
            for (int t = 0; t < x.length; t++) {
                int[] positions = terms.get(t).positions;
                if (terms.get(t).isFactor) {
                    chainLevels(byRow, positions, x[t], gradient);
                } else {
                    gradient[positions[0]] += RowSums.dot(byRow, x[t]);
                }
            }
        }

        /** A run of one level is summed first, since a contrast gives every row the same. */
        private static void chainLevels(double[] byRow, int[] positions, double[] levels, double[] gradient) {
            int row = 0;
            while (row < byRow.length) {
                double level = levels[row];
                double sum = 0;
                do {
                    sum += byRow[row++];
                } while (row < byRow.length && levels[row] == level);
                int position = position(positions, level);
                if (position != Estimates.ABSENT) {
                    gradient[position] += sum;
                }
            }
        }

        private static int position(int[] positions, double level) {
            return level < positions.length ? positions[(int) level] : Estimates.ABSENT;
        }
    }
}
