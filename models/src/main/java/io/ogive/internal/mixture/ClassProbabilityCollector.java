package io.ogive.internal.mixture;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.ClassProbabilities;
import io.ogive.internal.data.Block;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Collects the units' class probabilities from an E-step, back in the order of the data. */
final class ClassProbabilityCollector implements MembershipPass.Sink {
    private final Component.Units source;
    private final int[] order;
    private final double[][] byIndex;
    private final boolean[] used;

    ClassProbabilityCollector(MixtureProblem problem, double[] theta) {
        source = problem.component.units();
        if (source.indices() >= Integer.MAX_VALUE) {
            throw new BadInputException("class probabilities can be kept for under 2^31 units");
        }
        order = problem.parameterization().order(theta);
        used = new boolean[(int) source.indices()];
        byIndex = new double[order.length][used.length];
    }

    @Override
    public void take(Block units, int type, MemorySegment probabilities, Workspace w) {
        for (int i = 0; i < units.rows; i++) {
            int index = (int) Counters.row(units.tags.getAtIndex(JAVA_LONG, i));
            used[index] = true;
            byIndex[type][index] = Columns.get(probabilities, i);
        }
    }

    ClassProbabilities result() {
        int[] indices =
                IntStream.range(0, used.length).filter(index -> used[index]).toArray();
        return new Table(
                Arrays.stream(indices).mapToLong(source.firstRow()).toArray(),
                indices,
                Arrays.stream(order).mapToObj(type -> byIndex[type]).toArray(double[][]::new));
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Table(long[] rows, int[] indices, double[][] byRank) implements ClassProbabilities {
        @Override
        public int units() {
            return rows.length;
        }

        @Override
        public long row(int unit) {
            return rows[unit];
        }

        @Override
        public double get(int unit, int type) {
            return byRank[type][indices[unit]];
        }
    }
}
