package io.ogive.internal.model;

import static io.ogive.testing.Mixed.Kind.INTERVAL;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Equation;
import io.ogive.EquationSpecs;
import io.ogive.Fitting;
import io.ogive.MemoryBudget;
import io.ogive.Model;
import io.ogive.NoPosteriorException;
import io.ogive.Prior;
import io.ogive.Probit;
import io.ogive.Sampling;
import io.ogive.internal.data.Packing;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.pass.ChainSweep;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Mixed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Gibbs sweeps on blocks that are packed by row, against the same sweeps on blocks of one pattern. */
class SweepByRowTest {
    private static final int ROWS = 1_100;
    private static final Mixed SYSTEM = Mixed.of(5, ROWS, PROBIT, TOBIT, ORDERED, INTERVAL, LINEAR, ORDERED, PROBIT);

    /** The last four share their regressors, and the others have offsets. */
    private static List<Equation> equations() {
        Mixed plain = Mixed.of(5, ROWS, PROBIT, TOBIT, ORDERED, INTERVAL, LINEAR, ORDERED, PROBIT)
                .withoutOffsets();
        return IntStream.range(0, 7)
                .mapToObj(j -> j < 3 ? SYSTEM.equation(j) : plain.equation(j, plain.regressors(3)))
                .toList();
    }

    /** The statistics of each of some sweeps, around a point that is not the anchor and with latent values that are rescaled. */
    private static List<Moments.Group> sweeps(boolean byRow, boolean floats, Kernel kernel, int count) {
        try (PackedData data = PackedData.open(
                EquationSpecs.of(equations(), null),
                kernel,
                2,
                MemoryBudget.defaults(),
                1,
                new Packing(byRow, true),
                _ -> {})) {
            assertEquals(byRow ? 3 : 6, data.dataset.owner(6));
            double[] anchor = PackedProblem.of(data, Fitting.defaults()).nullModel();
            double[] theta = data.layout.covarianceMap.with(
                    anchor, Matrix.filled(data.layout.equations, 0.3).plusDiagonal(0.7));
            for (int p = 0; p < data.layout.linear; p++) {
                theta[p] += 0.01 * p;
            }
            double[] scales = {1, 1, 1, 1, 1, 1.2, 0.8};
            LatentRegression.Sweeper sweeper =
                    new LatentRegression(data).sweeper(data.newLatentState(1, floats), anchor);
            return IntStream.range(0, count)
                    .mapToObj(sweep -> new ChainSweep(0, theta, sweep, sweep == 0 ? new double[0] : scales))
                    .map(chain -> sweeper.sweep(List.of(chain)).getFirst().groups()[0])
                    .toList();
        }
    }

    private static double[] values(Moments.Group group) {
        return List.of(group.design(), group.cross(), group.residual()).stream()
                .flatMap(matrix -> Arrays.stream(matrix.toRows()))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Draws in doubles follow the rows' tags, so the two chains meet once they have forgotten their first values. */
    @Test
    void aChainInDoublesIsTheSame() {
        assertArrayEquals(
                values(sweeps(false, false, Kernel.SCALAR, 12).getLast()),
                values(sweeps(true, false, Kernel.SCALAR, 12).getLast()),
                1e-7);
    }

    /** Floats have other random numbers. A product's mean over these rows and sweeps has a standard error under 0.005. */
    @ParameterizedTest
    @EnumSource(names = {"SCALAR", "AUTO"})
    void aChainInFloatsHasTheSameMeans(Kernel kernel) {
        assertArrayEquals(means(sweeps(false, false, Kernel.SCALAR, 40)), means(sweeps(true, true, kernel, 40)), 0.025);
    }

    private static double[] means(List<Moments.Group> sweeps) {
        List<double[]> all = sweeps.stream().map(SweepByRowTest::values).toList();
        return IntStream.range(0, all.getFirst().length)
                .mapToDouble(i -> all.stream().mapToDouble(one -> one[i]).sum() / all.size() / ROWS)
                .toArray();
    }

    @Test
    void separationIsFound() {
        List<Equation> equations = new ArrayList<>(SYSTEM.equations().subList(0, 4));
        equations.add(Probit.of(SYSTEM.column(i -> SYSTEM.x[3][i] > 0.2 ? 1 : 0), SYSTEM.regressors(3))
                .named("sure"));
        String message = assertThrows(
                        NoPosteriorException.class,
                        () -> Model.of(equations).sample(Sampling.defaults().prior(Prior.flat())))
                .getMessage();
        assertTrue(message.contains("separation") && message.contains("sure~"), message);
    }
}
