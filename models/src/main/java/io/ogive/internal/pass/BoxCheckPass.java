package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.kernel.internal.normal.BoxChanges;
import io.ogive.kernel.internal.normal.Lattice;
import io.ogive.kernel.internal.normal.MatrixScratch;
import io.ogive.kernel.internal.normal.SiteLattice;
import io.ogive.kernel.internal.normal.TiltedShapes;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures the error of expectation propagation in a whole system's log-likelihood and score. Its pair terms are summed over all
 * rows. What they leave is simulated by GHK, in batches whose spread is the simulation's error.
 *
 * @param rate the shifted lattices for each unit of weight, which may be far fewer than one
 */
public record BoxCheckPass(BoxModel model, Lattice lattice, long key, double rate) implements Pass {
    public static final int BATCHES = 12;

    /** Runs the pass. It returns the approximation itself, its pair terms, and then each batch's share of the rest. */
    public List<Evaluation> evaluate(PassRunner runner) {
        double[] sums = runner.run(this);
        return IntStream.range(0, BATCHES + 2)
                .mapToObj(i -> new Evaluation(
                        sums[i * length()],
                        Arrays.copyOfRange(sums, i * length() + 1, (i + 1) * length()),
                        new Matrix(0, 0)))
                .toList();
    }

    private int length() {
        return 1 + model.parts.getFirst().size;
    }

    @Override
    public int size() {
        return (BATCHES + 2) * length();
    }

    @Override
    public boolean isCostly() {
        return true;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        model.visit(
                block,
                BoxModel.run(2 * RowMatrices.packedSize(model.parts.getFirst().equations.length)),
                w,
                (_, rows) -> add(rows, w, sums));
    }

    private void add(BoxRows rows, Workspace w, double[] sums) {
        MatrixScratch m = rows.m;
        rows.addScore(sums, 0);
        BoxChanges pairs = new TiltedShapes(rows.boxes).pairTerms();
        SiteLattice simulator = new SiteLattice(rows.boxes, lattice);
        RowMatrices logMass = m.take(1, 1);
        BoxChanges rest = new BoxChanges(
                logMass.get(0),
                m.take(pairs.mean().rows(), 1),
                m.take(pairs.second().rows(), 1));
        MemorySegment weights = w.constant(1 / rate, m.n);
        MemorySegment counts = w.constant(0, m.n);
        double[][] byBatch = share(rows);
        for (int batch = 0; batch < BATCHES; batch++) {
            if (byBatch[batch].length == 0) {
                continue;
            }
            MemorySegment.copy(byBatch[batch], 0, counts, ValueLayout.JAVA_DOUBLE, 0, rows.count);
            m.loops.elementwise(-1, RowMatrices.of(pairs.logMass()), RowMatrices.of(counts), false, logMass, m.n);
            m.loops.elementwise(
                    -1, pairs.mean(), MatrixScratch.repeated(counts, pairs.mean()), false, rest.mean(), m.n);
            m.loops.elementwise(
                    -1, pairs.second(), MatrixScratch.repeated(counts, pairs.second()), false, rest.second(), m.n);
            for (int row = 0; row < rows.count; row++) {
                for (long shift = 0; shift < (long) byBatch[batch][row]; shift++) {
                    simulator.add(
                            row, simulator.order(row), Counters.key(key, shift * BATCHES + batch), rows.tag(row), rest);
                }
            }
            rows.addScore(rest, weights, sums, (2 + batch) * length());
        }
        rows.addScore(pairs, rows.weights, sums, length());
    }

    /** Shares each row's lattices among the batches by systematic sampling. A batch with none has no counts. */
    private double[][] share(BoxRows rows) {
        double[][] counts = new double[BATCHES][0];
        for (int row = 0; row < rows.count; row++) {
            double share = Columns.get(rows.weights, row) * rate / BATCHES;
            double start = Counters.uniform(key, rows.tag(row));
            for (int batch = 0; batch < BATCHES && start + BATCHES * share >= 1; batch++) {
                double count = Math.floor(start + (batch + 1) * share) - Math.floor(start + batch * share);
                if (count > 0) {
                    counts[batch] = counts[batch].length == 0 ? new double[rows.count] : counts[batch];
                    counts[batch][row] = count;
                }
            }
        }
        return counts;
    }
}
