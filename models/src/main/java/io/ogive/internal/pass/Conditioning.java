package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.term.DenseTerm;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.List;

/** The two passes that turn freshly packed blocks into the internal units of {@link Design}, in place. */
public final class Conditioning {
    /** Each round gains up to five digits. */
    private static final int REBASE_ROUNDS = 3;

    private static final double SHIFT = 1e-10;

    private Conditioning() {}

    public static void run(Dataset data, PassRunner runner, SegmentAllocator allocator) {
        rotate(data, standardize(data, runner), runner, allocator);
    }

    /** The first pass. It returns a statistic for each term, which adds up over the parts of a table. */
    public static double[][] standardize(Dataset data, PassRunner runner) {
        List<Dataset.Term> terms = data.terms();
        double[][] sums = new double[terms.size()][];
        for (int t = 0; t < sums.length; t++) {
            Dataset.Term term = terms.get(t);
            boolean owns = owns(data, term);
            double[] own = runner.run(new Standardize(data.designs().get(term.equation()), term, owns));
            sums[t] = owns ? own : sums[data.owner(term.equation())];
        }
        return sums;
    }

    /** Regressors that several equations share are changed once, by the first. */
    private static boolean owns(Dataset data, Dataset.Term term) {
        return data.owner(term.equation()) == term.equation();
    }

    /** The second, given the whole table's statistics. */
    public static void rotate(Dataset data, double[][] sums, PassRunner runner, SegmentAllocator allocator) {
        List<Dataset.Term> terms = data.terms();
        for (int t = 0; t < sums.length; t++) {

            Matrix rotation = orthonormalize(terms.get(t).regressors(), sums[t]);
            if (owns(data, terms.get(t))) {
                multiply(terms.get(t), rotation, runner, allocator);
            }
        }
    }

    private static void multiply(Dataset.Term term, Matrix rotation, PassRunner runner, SegmentAllocator allocator) {
        int k = rotation.rows;
        MemorySegment offHeap = allocator.allocate((long) k * rotation.columns * Double.BYTES, Columns.ALIGNMENT);
        for (int i = 0; i < k * rotation.columns; i++) {
            Columns.set(offHeap, i, rotation.get(i % k, i / k));
        }
        runner.run(new Rotate(term, k, offHeap, rotation.columns));
    }

    /**
     * Makes a mean's regressors orthonormal over the rows without some columns' outliers. Their cross-product is singular to
     * rounding, so this takes several rounds of Cholesky QR with a shift (Fukaya et al. 2020).
     */
    static void rebase(Dataset data, Dataset.Term term, int[] columns, PassRunner runner, SegmentAllocator allocator) {
        DenseTerm mean = term.regressors();
        int k = mean.columns();
        for (int round = 0; round < REBASE_ROUNDS; round++) {
            double[] sums = runner.run(new Outliers.GramOfOthers(
                    term.equation(),
                    Arrays.stream(columns).mapToObj(mean::standardScore).toList()));
            Cholesky factor = Cholesky.of(Matrix.copyOf(k, k, sums, 0)
                    .times(1 / sums[k * k])
                    .mirrorUpper()
                    .plusDiagonal(SHIFT));
            if (factor == null) {
                return;
            }
            Matrix rotation = Matrix.identity(k);
            Matrix inverse = new Matrix(k, k);
            for (int j = 0; j < k; j++) {
                rotation.setColumn(j, factor.solveFactor(rotation.column(j)));
                for (int i = 0; i <= j; i++) {
                    inverse.set(i, j, factor.get(i, j));
                }
            }
            multiply(term, rotation, runner, allocator);
            for (int j = 0; j < data.designs().size(); j++) {
                if (data.owner(j) == term.equation()) {
                    data.designs().get(j).mean.rebase(rotation, inverse);
                }
            }
        }
    }

    /** Settles a term's basis, and returns the matrix that its blocks must be multiplied by. */
    public static Matrix orthonormalize(DenseTerm term, double[] sums) {
        int k = term.columns();
        return term.orthonormalize(
                Matrix.copyOf(k, k, sums, 0).times(1 / sums[k * k]).mirrorUpper());
    }

    /** Centres and scales, and sums the unweighted X'X and then the rows. */
    private record Standardize(Design design, Dataset.Term term, boolean owns) implements Pass {
        @Override
        public int size() {
            return term.regressors().columns() * term.regressors().columns() + 1;
        }

        @Override
        public void add(Block block, Workspace w, double[] sums) {
            int j = term.equation();
            if (block.pattern.applies(j) && term.number() == j) {
                design.standardizeSlots(block, j, w.loops);
            }
            if (block.pattern.applies(j) && owns) {
                MemorySegment x = block.regressors(term.number());
                term.regressors().standardize(x, block.stride, block.rows, w.loops);
                int k = term.regressors().columns();
                MemorySegment applying = w.applying(block, j);
                if (block.codes != null) {
                    w.loops.weigh(x, block.stride, k, applying, x, block.rows);
                }
                w.products.addUpper(x, x, k, block.stride, block.rows, sums, 0, k);
                sums[k * k] += w.dot(applying, w.ones, block.rows);
            }
        }
    }

    private record Rotate(Dataset.Term term, int k, MemorySegment rotation, int kept) implements Pass {
        @Override
        public int size() {
            return 0;
        }

        @Override
        public void add(Block block, Workspace w, double[] sums) {
            if (block.pattern.applies(term.equation())) {
                w.products.transform(block.regressors(term.number()), k, block.stride, rotation, kept, block.rows);
            }
        }
    }
}
