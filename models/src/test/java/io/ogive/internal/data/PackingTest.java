package io.ogive.internal.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.EquationSpecs;
import io.ogive.MemoryBudget;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.pass.GramPass;
import io.ogive.internal.pass.MomentsPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A table that is packed by row holds what the same table does by pattern. */
class PackingTest {
    private static final int ROWS = 3_000;

    private final SplittableRandom random = new SplittableRandom(5);
    private final double[] x = random.doubles(ROWS).toArray();
    private final double[] asked =
            random.doubles(ROWS).map(u -> u < 0.7 ? 1 : 0).toArray();

    private double[] levels(int count) {
        return random.ints(ROWS, 0, count).asDoubleStream().toArray();
    }

    private static PackedData open(List<Equation> equations, Packing packing) {
        return PackedData.open(
                EquationSpecs.of(equations, null), Kernel.SCALAR, 1, MemoryBudget.defaults(), 1, packing, _ -> {});
    }

    @Test
    void hasTheWeightsAndCrossProductsOfThePatterns() {
        double[] lateChange = x.clone();
        lateChange[ROWS - 1] = 7;
        double[] withGaps = IntStream.range(0, ROWS)
                .mapToDouble(i -> asked[i] == 1 ? x[i] : Double.NaN)
                .toArray();
        List<Equation> equations = List.of(
                Probit.of(Column.of(levels(2)), Regressors.intercept().with("x", Column.of(x)))
                        .named("a"),
                OrderedProbit.of(Column.of(levels(4)), Regressors.intercept().with("x", Column.of(x)))
                        .named("b"),
                Probit.of(Column.of(levels(2)), Regressors.intercept().with("x", Column.of(lateChange)))
                        .named("c"),
                Probit.of(Column.of(levels(2)), Regressors.intercept().with("x", Column.of(withGaps)))
                        .named("d")
                        .where(Column.of(asked)));
        try (PackedData byRow = open(equations, Packing.BY_ROW);
                PackedData byPattern = open(equations, Packing.BY_PATTERN)) {
            assertArrayEquals(
                    new int[] {0, 0, 2, 3},
                    IntStream.range(0, 4).map(byRow.dataset::owner).toArray());
            assertEquals(Math.ceilDiv(ROWS, 512), byRow.dataset.blocks().size());
            for (int j = 0; j < 4; j++) {
                assertArrayEquals(byPattern.dataset.levelWeights(j), byRow.dataset.levelWeights(j));
            }
            assertArrayEquals(gram(byPattern), gram(byRow), 1e-8);
        }
    }

    private static double[] gram(PackedData data) {
        Matrix sum = Arrays.stream(GramPass.run(data.dataset, data.layout, MomentsPass.Rows.ALL, data.runner))
                .reduce((a, b) -> a.plus(1, b))
                .orElseThrow();
        return Arrays.stream(sum.toRows()).flatMapToDouble(Arrays::stream).toArray();
    }

    @Test
    void collapsesRowsThatAreAlike() {
        List<Equation> items = IntStream.range(0, 4)
                .<Equation>mapToObj(j ->
                        Probit.of(Column.of(levels(2)), Regressors.intercept()).named("y" + j))
                .toList();
        try (PackedData byRow = open(items, Packing.BY_ROW)) {
            assertEquals(16, byRow.dataset.rows());
            assertEquals(ROWS, byRow.dataset.blocks().getFirst().weight);
            assertEquals(ROWS, byRow.observations());
        }
    }
}
