package io.ogive.internal.model;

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
import io.ogive.Model;
import io.ogive.NoPosteriorException;
import io.ogive.Prior;
import io.ogive.Probit;
import io.ogive.Sampling;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.ChainSweep;
import io.ogive.internal.pass.LatentState;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Mixed;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Passes over pooled blocks against the same passes over the blocks as they were packed. */
class PoolTest {
    private static final Mixed SYSTEM = Mixed.of(
                    5, 6_000, PROBIT, PROBIT, TOBIT, PROBIT, ORDERED, PROBIT, PROBIT, PROBIT, PROBIT)
            .selected(8, 1);

    private static PackedData pack(boolean weighted) {
        ModelSpec spec = EquationSpecs.of(SYSTEM.equations(), weighted ? SYSTEM.column(i -> 0.5 + i % 3) : null);
        PackedData data = PackedData.open(spec, Kernel.SCALAR, 2, 1);
        assertTrue(5 * data.pooled().dataset.blocks().size()
                < data.dataset.blocks().size());
        assertEquals(data.dataset.rows(), data.pooled().dataset.rows());
        return data;
    }

    /** A view is never pooled. */
    private static PackedData unpooled(PackedData data) {
        return data.reweighted(data.dataset.blocks(), () -> {});
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anIndependentEStepIsTheSame(boolean weighted) {
        try (PackedData data = pack(weighted)) {
            double[] theta = new LatentSystem(unpooled(data), Fitting.defaults()).start();
            LatentExpectation expected = new LatentRegression(unpooled(data)).expect(theta, Imputation.EXACT);
            LatentExpectation actual = new LatentRegression(data.pooled()).expect(theta, Imputation.EXACT);
            assertEquals(expected.logLikelihood(), actual.logLikelihood(), 1e-8);
            assertAgree(expected.moments, actual.moments);
        }
    }

    @Test
    void aCorrelatedEStepRefusesPooledBlocks() {
        try (PackedData data = pack(false)) {
            double[] theta = data.layout.covarianceMap.with(
                    new LatentSystem(unpooled(data), Fitting.defaults()).start(),
                    Matrix.filled(data.layout.equations, 0.4).plusDiagonal(0.6));
            LatentRegression pooled = new LatentRegression(data.pooled());
            assertEquals(
                    "a pooled block serves only errors that are uncorrelated",
                    assertThrows(IllegalStateException.class, () -> pooled.expect(theta, new Imputation.Draws(1, 1)))
                            .getMessage());
        }
    }

    @Test
    void aChainIsTheSameAndResumesFromTheOthersState() throws IOException {
        try (PackedData data = pack(false)) {
            double[] theta = new LatentSystem(data, Fitting.defaults()).start();
            theta = data.layout.covarianceMap.with(
                    theta, Matrix.filled(data.layout.equations, 0.4).plusDiagonal(0.6));
            double[] factors = new double[data.layout.equations];
            Arrays.setAll(factors, j -> j == 1 ? 1.1 : 1);
            PackedData plain = unpooled(data);
            LatentState expected = plain.newLatentState(1, false);
            LatentState actual = data.newLatentState(1, false);
            for (int sweep = 0; sweep < 4; sweep++) {
                List<ChainSweep> chain = List.of(new ChainSweep(0, theta, sweep, sweep == 0 ? new double[0] : factors));
                assertAgree(
                        new LatentRegression(plain)
                                .sweeper(expected, theta)
                                .sweep(chain)
                                .getFirst(),
                        new LatentRegression(data)
                                .sweeper(actual, theta)
                                .sweep(chain)
                                .getFirst());
                if (sweep == 1) {
                    LatentState crossed = copy(expected, data.newLatentState(1, false));
                    expected = copy(actual, plain.newLatentState(1, false));
                    actual = crossed;
                }
            }
        }
    }

    /** Floats have other random numbers, so their statistics agree with the doubles' only on average. */
    @Test
    void pooledSweepsInFloatsHaveTheSameMeans() {
        double[][] means = new double[2][];
        for (int floats = 0; floats < 2; floats++) {
            try (PackedData data = pack(false)) {
                double[] theta = data.layout.covarianceMap.with(
                        new LatentSystem(data, Fitting.defaults()).start(),
                        Matrix.filled(data.layout.equations, 0.4).plusDiagonal(0.6));
                double[] ones = new double[data.layout.equations];
                Arrays.fill(ones, 1);
                var sweeper = new LatentRegression(data).sweeper(data.newLatentState(1, floats == 1), theta);
                Matrix sum = new Matrix(ones.length, ones.length);
                for (int sweep = 0; sweep < 20; sweep++) {
                    Moments drawn = sweeper.sweep(
                                    List.of(new ChainSweep(0, theta, sweep, sweep == 0 ? new double[0] : ones)))
                            .getFirst();
                    for (Moments.Group group : drawn.groups()) {
                        sum = sum.plus(1.0 / 20 / (double) data.dataset.rows(), group.residual());
                    }
                }
                means[floats] = Arrays.stream(sum.toRows())
                        .flatMapToDouble(Arrays::stream)
                        .toArray();
            }
        }
        assertArrayEquals(means[0], means[1], 0.025);
    }

    @Test
    void separationIsStillFound() {
        List<Equation> equations = new ArrayList<>(SYSTEM.equations().subList(0, 2));
        equations.addAll(SYSTEM.equations().subList(5, 8));
        equations.add(Probit.of(SYSTEM.column(i -> SYSTEM.x[3][i] > 0.2 ? 1 : 0), SYSTEM.regressors(3))
                .named("sure"));
        String message = assertThrows(
                        NoPosteriorException.class,
                        () -> Model.of(equations).sample(Sampling.defaults().prior(Prior.flat())))
                .getMessage();
        assertTrue(message.contains("separation") && message.contains("sure~"), message);
    }

    private static LatentState copy(LatentState from, LatentState to) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        from.write(0, new DataOutputStream(bytes));
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes.toByteArray()));
        to.read(0, in, false);
        assertEquals(-1, in.read());
        return to;
    }

    private static void assertAgree(Moments expected, Moments actual) {
        for (int g = 0; g < expected.groups().length; g++) {
            Moments.Group one = expected.groups()[g];
            Moments.Group other = actual.groups()[g];
            assertEquals(one.weight(), other.weight(), 1e-9);
            assertAgree(one.design(), other.design());
            assertAgree(one.cross(), other.cross());
            assertAgree(one.residual(), other.residual());
        }
    }

    private static void assertAgree(Matrix expected, Matrix actual) {
        for (int c = 0; c < expected.columns; c++) {
            assertArrayEquals(expected.column(c), actual.column(c), 1e-8);
        }
    }
}
