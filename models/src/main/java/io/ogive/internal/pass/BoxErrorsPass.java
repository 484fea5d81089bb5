package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.normal.BoxChanges;
import io.ogive.kernel.internal.normal.Lattice;
import io.ogive.kernel.internal.normal.MatrixScratch;
import io.ogive.kernel.internal.normal.SiteLattice;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The error of expectation propagation in a whole system's score at several points near each other, by GHK on a sample of the
 * rows. All points share the rows and the random numbers, so their differences give the error of the Hessian. Short runs of rows are
 * chosen in proportion to their weight, and the other rows cost nothing.
 *
 * @param rate as in {@link BoxCheckPass}
 */
public record BoxErrorsPass(List<BoxModel> points, Lattice lattice, long key, double rate) implements Pass {
    private static final int RUN = 8;

    public List<double[]> evaluate(PassRunner runner) {
        double[] sums = runner.run(this);
        return IntStream.range(0, points.size())
                .mapToObj(p -> Arrays.copyOfRange(sums, p * length() + 1, (p + 1) * length()))
                .toList();
    }

    private int length() {
        return 1 + points.getFirst().parts.getFirst().size;
    }

    @Override
    public int size() {
        return points.size() * length();
    }

    @Override
    public boolean isCostly() {
        return true;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        double[] rates = new double[Math.ceilDiv(block.rows, RUN)];
        for (int row = 0; row < block.rows; row++) {
            rates[row / RUN] += block.weights == null ? 1 : Columns.get(block.weights, row);
        }
        for (int run = 0; run < rates.length; run++) {
            double chance = Math.min(1, rates[run] * rate / RUN);
            boolean chosen = Counters.uniform(Counters.key(key, -1), block.tags.getAtIndex(JAVA_LONG, (long) run * RUN))
                    < chance;
            rates[run] = chosen ? rate / chance : 0;
        }
        int[][] orders = new int[block.rows][];
        for (int p = 0; p < points.size() && Vectors.maxAbs(rates) > 0; p++) {
            int first = p * length();
            points.get(p)
                    .visit(
                            block,
                            RUN,
                            from -> rates[from / RUN] > 0,
                            w,
                            (_, rows) -> add(rows, rates[rows.from / RUN], orders, w, sums, first));
        }
    }

    private void add(BoxRows rows, double ownRate, int[][] orders, Workspace w, double[] sums, int first) {
        MatrixScratch m = rows.m;
        BoxChanges errors = new BoxChanges(
                m.zeros(1, 1).get(0), m.zeros(rows.boxes.size, 1), m.zeros(rows.boxes.covariance.rows(), 1));
        SiteLattice simulator = new SiteLattice(rows.boxes, lattice);
        for (int row = 0; row < rows.count; row++) {
            int at = rows.from + row;
            int[] own = simulator.order(row);
            orders[at] = first == 0 || own.length != orders[at].length ? own : orders[at];
            long count = (long) (Columns.get(rows.weights, row) * ownRate + Counters.uniform(key, rows.tag(row)));
            for (long shift = 0; shift < count; shift++) {
                simulator.add(row, orders[at], Counters.key(key, shift), rows.tag(row), errors);
            }
        }
        rows.addScore(errors, w.constant(1 / rate, m.n), sums, first);
    }
}
