package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.term.DenseTerm;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The rows in which a regressor of a mean is very far from all its other values, as a code such as 999999999 is.
 *
 * @param value that of the first of them
 * @param spread the standard deviation of the other values over that of all
 */
public record Outliers(int equation, int column, long rows, long firstRow, double value, double spread) {
    /** In standard deviations of the other values. */
    public static final double FAR = 1e4;

    /** In standard deviations of all values, which the outliers themselves inflate. */
    private static final double SUSPECT = 3;

    /** Other values that vary by less than this, in the same units, are a constant and its rounding. */
    private static final double CONSTANT = 1e-14;

    /** Whether the other values, centred at the mean of all, have kept six digits. */
    public boolean leaveDigits() {
        return spread > 1e-10;
    }

    static List<Outliers> find(Dataset data, PassRunner runner) {
        List<Outliers> found = new ArrayList<>();
        for (int j = 0; j < data.designs().size(); j++) {
            DenseTerm mean = data.designs().get(j).mean;
            for (int c = 0; c < mean.columns() && data.owner(j) == j; c++) {
                if (c != mean.intercept() && mean.moments(c).mayHaveOutliers()) {
                    inColumn(j, c, mean, runner).ifPresent(found::add);
                }
            }
        }
        return found;
    }

    private static Optional<Outliers> inColumn(int j, int c, DenseTerm mean, PassRunner runner) {
        double[] score = mean.standardScore(c);
        double[] sums = runner.run(new Split(j, score, 0, Long.MAX_VALUE));
        double centre = sums[4] / sums[3];
        sums = sums[0] == 0 ? sums : runner.run(new Split(j, score, centre, Long.MAX_VALUE));
        double sd = Math.sqrt(sums[5] / sums[3]);
        if (sums[0] == 0 || !(sd > CONSTANT && sd * FAR < SUSPECT)) {
            return Optional.empty();
        }
        long rows = (long) sums[0];
        // A pass gives only sums, so the first row is found by halving.
        for (double before = Double.POSITIVE_INFINITY; sums[0] > 1 && sums[0] < before; ) {
            before = sums[0];
            sums = runner.run(new Split(j, score, centre, (long) (sums[1] / sums[0])));
        }
        return Optional.of(
                new Outliers(j, c, rows, (long) (sums[1] / sums[0]), mean.valueAt(c, sums[2] / sums[0]), sd));
    }

    /**
     * For the suspect rows up to a last one, their count and the sums of their numbers and scores. For the rows that are not
     * suspect, their count and the sums of their scores and squares about a centre.
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Split(int equation, double[] score, double centre, long last) implements Pass {
        @Override
        public int size() {
            return 6;
        }

        @Override
        public boolean visits(Block block) {
            return block.pattern.applies(equation);
        }

        @Override
        public void add(Block block, Workspace w, double[] sums) {
            MemorySegment scores = w.take();
            w.loops.combine(block.regressors(equation), block.stride, score.length, score, 0, scores, block.rows);
            for (int row = 0; row < block.rows; row++) {
                if (!block.applies(equation, row)) {
                    continue;
                }
                double z = Columns.get(scores, row);
                long number = Counters.row(block.tags.getAtIndex(JAVA_LONG, row));
                if (Math.abs(z) <= SUSPECT) {
                    sums[3]++;
                    sums[4] += z - centre;
                    sums[5] += (z - centre) * (z - centre);
                } else if (number <= last) {
                    sums[0]++;
                    sums[1] += (double) number;
                    sums[2] += z;
                }
            }
        }
    }

    /** Sums X'X, and then the count, over the rows in which none of some scores is suspect. */
    record GramOfOthers(int equation, List<double[]> scores) implements Pass {
        @Override
        public int size() {
            return scores.getFirst().length * scores.getFirst().length + 1;
        }

        @Override
        public boolean visits(Block block) {
            return block.pattern.applies(equation);
        }

        @Override
        public void add(Block block, Workspace w, double[] sums) {
            int n = block.rows;
            int k = scores.getFirst().length;
            MemorySegment kept = w.affine(1, w.applying(block, equation), 0, n);
            MemorySegment z = w.take();
            for (double[] score : scores) {
                w.loops.combine(block.regressors(equation), block.stride, k, score, 0, z, n);
                for (int row = 0; (row = w.loops.firstOutside(z, -SUSPECT, SUSPECT, row, n)) < n; row++) {
                    Columns.set(kept, row, 0);
                }
            }
            w.products.addWeightedUpper(block.regressors(equation), kept, k, block.stride, n, sums, 0, k);
            sums[k * k] += w.dot(kept, w.ones, n);
        }
    }
}
