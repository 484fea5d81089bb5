package io.ogive.internal.pass;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.BinaryResponse;
import io.ogive.internal.family.CensoredResponse;
import io.ogive.internal.family.Response;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Imputation;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllocationTest {
    private static final int ROWS = 50_000;

    /** Rounds in which the JIT must reach its steady state. */
    private static final int PATIENCE = 3_000;

    /** One object in each of the hundred blocks would be 1,600 bytes. */
    private static final long SLACK_BYTES = 400;

    @ParameterizedTest
    @CsvSource({"SCALAR, true", "SCALAR, false", "VECTOR, true", "VECTOR, false"})
    void aSteadyPassAllocatesNothingForItsBlocks(Kernel kernel, boolean binary) throws ReflectiveOperationException {
        Data data = Data.simulate(1, ROWS, 1, 0.3, 1);
        Response response = binary
                ? new BinaryResponse(Column.of(data.byRow(i -> data.y()[i] > 0 ? 1 : 0)))
                : new CensoredResponse("tobit", Column.of(data.y())).censoredAt(Column.constant(0), Column.constant(2));
        List<Column> x = List.of(Column.constant(1), Column.of(data.byRow(i -> data.x()[i][0])));
        EquationSpec equation = new EquationSpec("y", response, List.of("one", "x"), x, null, Column.constant(1));
        try (PackedData packed = PackedData.open(
                new ModelSpec(List.of(equation), null, false, null, new RowSource() {}), kernel, 1, 1)) {
            double[] theta = new double[packed.layout.size];
            Arrays.fill(theta, 0.3);
            Predictor predictor = new Predictor(packed.dataset, packed.layout, theta);
            for (Pass pass : List.of(
                    new MomentsPass(new SingleEquationImputer(predictor, Imputation.EXACT), 1, MomentsPass.Rows.ALL),
                    new MomentsPass(
                            new SingleEquationImputer(predictor, new Imputation.Draws(5, 1)), 1, MomentsPass.Rows.ALL),
                    new DerivativePass(new FamilyRows(predictor), Curvature.OBSERVED))) {
                // The counter allocates, and so does the runner: one statistic for each of a bounded number of slices.
                long allowance = SLACK_BYTES + leastBytes(packed, new Idle(pass.size()), 20, 0);
                long bytes = leastBytes(packed, pass, PATIENCE, allowance);
                assertTrue(
                        bytes <= allowance,
                        pass.getClass().getSimpleName() + " allocates " + bytes + " bytes, over " + allowance);
            }
        }
    }

    private record Idle(int size) implements Pass {
        @Override
        public void add(Block block, Workspace workspace, double[] statistic) {}
    }

    private static long leastBytes(PackedData packed, Pass pass, int rounds, long enough)
            throws ReflectiveOperationException {
        long least = Long.MAX_VALUE;
        for (int round = 0; round < rounds && least > enough; round++) {
            long before = allocatedBytes();
            packed.runner.run(pass);
            least = Math.min(least, allocatedBytes() - before);
        }
        return least;
    }

    /** By reflection, because the module under test does not read the management modules. */
    private static long allocatedBytes() throws ReflectiveOperationException {
        Object threads = Class.forName("java.lang.management.ManagementFactory")
                .getMethod("getThreadMXBean")
                .invoke(null);
        return (Long) Class.forName("com.sun.management.ThreadMXBean")
                .getMethod("getCurrentThreadAllocatedBytes")
                .invoke(threads);
    }
}
