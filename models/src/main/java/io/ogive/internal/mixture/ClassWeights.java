package io.ogive.internal.mixture;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Panel;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A column of posterior weights for each class and block, through which each class sees the rows. The columns hold one
 * E-step at a time; a view of an earlier one fills them again before it is read.
 */
final class ClassWeights {
    private final PackedData data;
    private final IdentityHashMap<Block, Integer> blockIndices = new IdentityHashMap<>();

    /** By class and then by block. */
    private final List<MemorySegment[]> columns = new ArrayList<>();

    private @Nullable Filling held;

    ClassWeights(PackedData data) {
        this.data = data;
        data.dataset.blocks().forEach(block -> blockIndices.put(block, blockIndices.size()));
    }

    /** Runs an E-step into the columns. */
    Filling fill(int classes, Function<MembershipPass.Sink, double[]> eStep) {
        while (columns.size() < classes) {
            columns.add(data.dataset.blocks().stream()
                    .map(block -> data.allocator()
                            .allocate((long) Columns.padded(block.rows) * Double.BYTES, Columns.ALIGNMENT))
                    .toArray(MemorySegment[]::new));
        }
        Filling filling = new Filling(classes, eStep);
        filling.ensure();
        return filling;
    }

    /** The weights of one E-step. */
    final class Filling {
        double[] sums = new double[0];

        private final Function<MembershipPass.Sink, double[]> eStep;
        private final double[][] blockWeights;

        private Filling(int classes, Function<MembershipPass.Sink, double[]> eStep) {
            this.eStep = eStep;
            blockWeights = new double[classes][blockIndices.size()];
        }

        PackedData view(int type) {
            List<Block> blocks = new ArrayList<>();
            for (Block block : data.dataset.blocks()) {
                blocks.add(block.weighted(columns.get(type)[blocks.size()], blockWeights[type][blocks.size()]));
            }
            return data.reweighted(blocks, this::ensure);
        }

        private void ensure() {
            if (equals(held)) {
                return;
            }
            held = null;
            Panel panel = data.dataset.panel();
            if (panel == null) {
                sums = eStep.apply(this::store);
            } else {
                double[][] byUnit = new double[blockWeights.length][panel.units()];
                sums = eStep.apply((units, type, probabilities, _) -> MemorySegment.copy(
                        probabilities, JAVA_DOUBLE, 0, byUnit[type], Panel.first(units), units.rows));
                data.runner.run(new ToRows(byUnit));
            }
            held = this;
        }

        private void store(Block block, int type, MemorySegment probabilities, Workspace w) {
            int index = Objects.requireNonNull(blockIndices.get(block));
            MemorySegment column = columns.get(type)[index];
            w.loops.multiply(1, probabilities, block.weights == null ? w.ones : block.weights, 0, column, block.rows);
            blockWeights[type][index] = w.dot(column, w.ones, block.rows);
        }

        /** Gives each row the probabilities of its unit. */
        private final class ToRows implements Pass {
            private final double[][] byUnit;

            ToRows(double[][] byUnit) {
                this.byUnit = byUnit;
            }

            @Override
            public int size() {
                return 0;
            }

            @Override
            public void add(Block block, Workspace w, double[] statistic) {
                MemorySegment units = Objects.requireNonNull(block.units);
                MemorySegment probabilities = w.take();
                for (int k = 0; k < byUnit.length; k++) {
                    for (int row = 0; row < block.rows; row++) {
                        Columns.set(probabilities, row, byUnit[k][(int) units.getAtIndex(JAVA_LONG, row)]);
                    }
                    store(block, k, probabilities, w);
                }
            }
        }
    }
}
