package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/** The two passes that turn freshly packed blocks into the internal units of {@link Design}, in place. */
public final class Conditioning {
    private Conditioning() {}

    public static void run(Dataset data, PassRunner runner, SegmentAllocator allocator) {
        for (int j = 0; j < data.designs().size(); j++) {
            Design design = data.designs().get(j);
            int k = design.columns();
            double[] sums = runner.run(new Standardize(design, j));
            Matrix gram = Matrix.copyOf(k, k, sums, 0).times(1 / sums[k * k]);
            Matrix rotation = design.orthonormalize(gram.mirrorUpper());
            MemorySegment offHeap = allocator.allocate((long) k * rotation.columns * Double.BYTES, Columns.ALIGNMENT);
            for (int i = 0; i < k * rotation.columns; i++) {
                Columns.set(offHeap, i, rotation.get(i % k, i / k));
            }
            runner.run(new Rotate(j, k, offHeap, rotation.columns));
        }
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
                w.products.add(x, k, x, k, block.stride, block.rows, sums, 0, k);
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
