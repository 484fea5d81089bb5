package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;

/** The two passes that turn freshly packed blocks into the internal units of {@link Design}, in place. */
public final class Conditioning {
    private Conditioning() {}

    public static void run(Dataset data, PassRunner runner, SegmentAllocator allocator) {
        rotate(data, standardize(data, runner), runner, allocator);
    }

    /** The first pass. It returns a statistic for each equation, which adds up over the parts of a table. */
    public static double[][] standardize(Dataset data, PassRunner runner) {
        double[][] sums = new double[data.designs().size()][];
        Arrays.setAll(sums, j -> runner.run(new Standardize(data.designs().get(j), j)));
        return sums;
    }

    /** The second, given the whole table's statistics. */
    public static void rotate(Dataset data, double[][] sums, PassRunner runner, SegmentAllocator allocator) {
        for (int j = 0; j < sums.length; j++) {
            int k = data.designs().get(j).columns();
            Matrix rotation = orthonormalize(data.designs().get(j), sums[j]);
            MemorySegment offHeap = allocator.allocate((long) k * rotation.columns * Double.BYTES, Columns.ALIGNMENT);
            for (int i = 0; i < k * rotation.columns; i++) {
                Columns.set(offHeap, i, rotation.get(i % k, i / k));
            }
            runner.run(new Rotate(j, k, offHeap, rotation.columns));
        }
    }

    /** Settles a design's basis, and returns the matrix that its blocks must be multiplied by. */
    public static Matrix orthonormalize(Design design, double[] sums) {
        int k = design.columns();
        return design.orthonormalize(
                Matrix.copyOf(k, k, sums, 0).times(1 / sums[k * k]).mirrorUpper());
    }

    /** Centres and scales, and sums the unweighted X'X and then the rows. */
    private record Standardize(Design design, int equation) implements Pass {
        @Override
        public int size() {
            return design.columns() * design.columns() + 1;
        }

        @Override
        public void add(Block block, Workspace w, double[] sums) {
            if (block.pattern.applies(equation)) {
                design.standardize(block, equation, w.loops);
                MemorySegment x = block.regressors(equation);
                int k = design.columns();
                w.products.addUpper(x, x, k, block.stride, block.rows, sums, 0, k);
                sums[k * k] += block.rows;
            }
        }
    }

    private record Rotate(int equation, int k, MemorySegment rotation, int kept) implements Pass {
        @Override
        public int size() {
            return 0;
        }

        @Override
        public void add(Block block, Workspace w, double[] sums) {
            if (block.pattern.applies(equation)) {
                w.products.transform(block.regressors(equation), k, block.stride, rotation, kept, block.rows);
            }
        }
    }
}
