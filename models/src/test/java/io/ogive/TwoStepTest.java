package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertProblem;
import static io.ogive.testing.Naive.NORMAL;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Naive;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Heckman's two steps against the formulas written out, against repeated samples, and on data that defeat them. */
class TwoStepTest {
    private static final Fitting TWO_STEP = Fitting.defaults().method(Method.TWOSTEP);

    /** d is 1 where 0.3 + 0.5x + z + u > 0, and y = 1 + 2x + 3e and w = -x + f, with corr(u, e) = ρ. */
    private static final class Sample {
        final double[][] z;
        final double[][] x;
        final double[] d;
        final double[] y;
        final double[] w;

        Sample(long seed, int rows, double rho) {
            Random random = new Random(seed);
            z = new double[rows][];
            x = new double[rows][];
            d = new double[rows];
            y = new double[rows];
            w = new double[rows];
            for (int i = 0; i < rows; i++) {
                x[i] = new double[] {random.nextGaussian()};
                z[i] = new double[] {x[i][0], random.nextGaussian()};
                double u = random.nextGaussian();
                double v = random.nextGaussian();
                d[i] = 0.3 + 0.5 * z[i][0] + z[i][1] + u > 0 ? 1 : 0;
                y[i] = 1 + 2 * x[i][0] + 3 * (rho * u + Math.sqrt(1 - rho * rho) * v);
                w[i] = -x[i][0] - 0.6 * u + 0.64 * v + 0.48 * random.nextGaussian();
            }
        }

        Column column(IntToDoubleFunction value) {
            return Column.of(IntStream.range(0, d.length).mapToDouble(value).toArray());
        }

        Probit probit() {
            return Probit.of(d, z);
        }

        Equation at(int level, double[] response) {
            return Linear.of(response, x).where(column(i -> d[i] == level ? 1 : 0));
        }

        Model model() {
            return Heckman.of(probit(), Linear.of(y, x));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, SCALAR, 0.6, 1500", "0, SCALAR, -0.7, 1500", "1, VECTOR, 0.6, 1500", "1, SCALAR, 1, 60"})
    void agreesWithTheFormulasWrittenOut(int level, Kernel kernel, double rho, int rows) {
        Sample s = rho < 1 ? new Sample(1, rows, rho) : impliesTooLargeRho(rows);
        Fit probit = s.probit().fit();
        int[] seen = IntStream.range(0, rows).filter(i -> s.d[i] == level).toArray();
        int n = seen.length;
        Matrix w = new Matrix(3, n);
        Matrix z = new Matrix(3, n);
        Matrix deltaW = new Matrix(3, n);
        double[] y = Vectors.select(s.y, seen);
        double meanDelta = 0;
        for (int r = 0; r < n; r++) {
            double[] row = s.z[seen[r]];
            double index = Naive.predictor(probit.coefficients(), row);
            double m = NORMAL.density(index) / (NORMAL.cumulativeProbability(index) - 1 + level);
            w.setColumn(r, new double[] {1, row[0], m});
            z.setColumn(r, new double[] {1, row[0], row[1]});
            deltaW.setColumn(r, Vectors.times(m * (m + index), w.column(r)));
            meanDelta += m * (m + index) / n;
        }
        Matrix gram = w.times(w.transpose());
        Matrix bread = gram.solve(Matrix.identity(3));
        double[] b = bread.times(w.times(y));
        double[] e = Vectors.minus(y, w.transpose().times(b));
        double sigma = Math.sqrt(Vectors.dot(e, e) / n + b[2] * b[2] * meanDelta);
        double used = Math.max(sigma, Math.abs(b[2]));
        Matrix f = deltaW.times(z.transpose());
        Matrix first = Matrix.ofRows(probit.covariance());
        Matrix correction = f.sandwich(first).plus(-1, deltaW.times(w.transpose()));
        Matrix second =
                bread.sandwich(gram.plus(Math.pow(b[2] / used, 2), correction)).times(used * used);
        Matrix between = bread.times(f).times(first).times(b[2]);

        Fit fit = Model.of(s.probit().named("d"), s.at(level, s.y)).fit(TWO_STEP.kernel(kernel));
        assertOk(fit);
        assertEquals("lambda(y)", fit.names().getLast());
        assertArrayEquals(probit.coefficients(), Arrays.copyOf(fit.coefficients(), 3), 1e-7);
        assertArrayEquals(b, Arrays.copyOfRange(fit.coefficients(), 3, 6), 1e-6);
        for (int i = 0; i < 3; i++) {
            for (int j = 0; j < 3; j++) {
                assertEquals(first.get(i, j), fit.covariance()[i][j], 1e-7);
                assertEquals(second.get(i, j), fit.covariance()[3 + i][3 + j], 1e-6);
                assertEquals(between.get(i, j), fit.covariance()[3 + i][j], 1e-7);
            }
        }
        assertEquals(
                List.of("sigma(y)", "rho(d,y)"),
                fit.derived().stream().map(Parameter::name).toList());
        assertEquals(sigma, fit.derived().getFirst().estimate(), 1e-6);
        assertEquals(b[2] / sigma, fit.derived().getLast().estimate(), 1e-6);
        assertEquals(Double.NaN, fit.derived().getLast().standardError());
        assertEquals(rho == 1, fit.warnings().toString().contains("outside [-1, 1]"));
    }

    private static Sample impliesTooLargeRho(int rows) {
        return IntStream.range(0, 50)
                .mapToObj(seed -> new Sample(seed, rows, 1))
                .filter(s -> s.model().fit(TWO_STEP).derived().getLast().estimate() > 1)
                .findFirst()
                .orElseThrow();
    }

    /** Two outcomes share most rows, and a third has the other regime. Each figure may miss by four of its errors. */
    @Test
    void intervalsCoverAndTheWholeCovarianceMatchesRepeatedSamples() {
        int count = 600;
        double[] truth = {0.3, 0.5, 1, 1, 2, 0, -1, 1, 2, 2.4, -0.6, 2.4};
        double[] covered = new double[truth.length];
        Matrix actual = new Matrix(truth.length, truth.length);
        Matrix claimed = actual.copy();
        for (int seed = 0; seed < count; seed++) {
            Sample s = new Sample(1_000 + seed, 1_000, 0.8);
            Equation partial = Linear.of(s.w, s.x).where(s.column(i -> i % 5 == 0 ? 0 : s.d[i]));
            Fit fit = Model.of(
                            s.probit().named("d"),
                            s.at(1, s.y),
                            partial.named("w"),
                            s.at(0, s.y).named("y0"))
                    .fit(TWO_STEP);
            assertOk(fit);
            actual.addOuterProduct(1.0 / count, Vectors.minus(fit.coefficients(), truth));
            claimed = claimed.plus(1.0 / count, Matrix.ofRows(fit.covariance()));
            for (int p = 0; p < truth.length; p++) {
                Parameter parameter = fit.parameters().get(p);
                covered[p] += parameter.lower() < truth[p] && truth[p] < parameter.upper() ? 1.0 / count : 0;
            }
        }
        for (int p = 0; p < truth.length; p++) {
            assertEquals(0.95, covered[p], 4 * Math.sqrt(0.95 * 0.05 / count), "coverage " + p);
            for (int q = 0; q <= p; q++) {
                double variance = claimed.get(p, p) * claimed.get(q, q) + Math.pow(claimed.get(p, q), 2);
                assertEquals(claimed.get(p, q), actual.get(p, q), 4 * Math.sqrt(variance / count), p + ", " + q);
            }
        }
    }

    @Test
    void frequencyWeightsAreRepeatedRows() {
        Sample s = new Sample(2, 300, 0.5);
        int[] repeated = IntStream.range(0, 300)
                .flatMap(i -> IntStream.range(0, i % 4).map(_ -> i))
                .toArray();
        double[][] z = Arrays.stream(repeated).mapToObj(i -> s.z[i]).toArray(double[][]::new);
        double[][] x = Arrays.stream(repeated).mapToObj(i -> s.x[i]).toArray(double[][]::new);
        Fit expected = Heckman.of(
                        Probit.of(Vectors.select(s.d, repeated), z), Linear.of(Vectors.select(s.y, repeated), x))
                .fit(TWO_STEP);
        Fit weighted = s.model().frequencyWeights(s.column(i -> i % 4)).fit(TWO_STEP);
        assertClose(expected.coefficients(), expected.standardErrors(), weighted);
        assertEquals(repeated.length, weighted.observations());
    }

    @Test
    void orderOffsetsAndStartsChangeNothing() {
        Sample s = new Sample(3, 300, 0.5);
        Fit expected = s.model().fit(TWO_STEP);
        Equation shifted = Linear.of(
                s.column(i -> s.y[i] + 1e4 * s.w[i]), Regressors.of(s.x).offset(s.column(i -> 1e4 * s.w[i])));
        Fit fit = Model.of(shifted.where(Column.of(s.d)), s.probit().named("d"))
                .fit(TWO_STEP.start(Map.of("d~x1", -3.0, "lambda(y)", 5.0)));
        int[] order = {3, 4, 0, 1, 2, 5};
        assertClose(
                Vectors.select(expected.coefficients(), order), Vectors.select(expected.standardErrors(), order), fit);
    }

    @Test
    void aStartIsReadAsUnderAnyOtherMethod() {
        Model model = new Sample(3, 300, 0.5).model();
        Fit expected = model.fit(TWO_STEP);
        assertClose(
                expected.coefficients(),
                expected.standardErrors(),
                model.fit(TWO_STEP.start(Map.of("d~x1", Double.NaN))));
        Fitting endless = Fitting.defaults().start(Map.of("d~x1", Double.POSITIVE_INFINITY));
        assertEquals(refusal(model, endless), refusal(model, endless.method(Method.TWOSTEP)));
    }

    @Test
    void anOutcomeMayHaveNoRegressors() {
        Sample s = new Sample(4, 2_000, 0.5);
        Equation noise = Linear.of(
                s.column(i -> s.w[i] + s.x[i][0]), Regressors.intercept().withoutIntercept());
        Parameter lambda = Heckman.of(s.probit(), noise).fit(TWO_STEP).parameter("lambda(y)");
        assertEquals(-0.6, lambda.estimate(), 4 * lambda.standardError());
    }

    @Test
    void dataThatDefeatAStepEndWithItsStatus() {
        Sample s = new Sample(5, 200, 0.5);
        Equation outcome = Linear.of(s.y, s.x);
        Regressors telling = Regressors.of(s.z).with("tell", s.column(i -> i % 9 == 0 ? s.d[i] : 0));
        assertProblem(
                Status.SEPARATION,
                "d~tell",
                Heckman.of(Probit.of(Column.of(s.d), telling), outcome).fit(TWO_STEP));
        Column split = s.column(i -> s.z[i][1] > 0 ? 1 : 0);
        assertEquals(
                Status.SEPARATION,
                Heckman.of(Probit.of(split, Regressors.of(s.z)), outcome)
                        .fit(TWO_STEP)
                        .status());

        Regressors dummy = Regressors.intercept().with("group", split);
        Fit collinear = Heckman.of(Probit.of(Column.of(s.d), dummy), Linear.of(Column.of(s.y), dummy))
                .fit(TWO_STEP);
        assertEquals(Status.NOT_IDENTIFIED, collinear.status());
        assertTrue(collinear.problem().orElseThrow().endsWith("lambda(y)"));
        assertEquals(Double.NaN, collinear.parameter("lambda(y)").standardError());

        Equation exact = Linear.of(s.column(i -> 1 + 2 * s.x[i][0]), Regressors.of(s.x));
        assertProblem(Status.BOUNDARY, "sigma(y)", Heckman.of(s.probit(), exact).fit(TWO_STEP));
        assertEquals(
                Status.NOT_CONVERGED,
                s.model().fit(TWO_STEP.start(Map.of()).maxIterations(1)).status());
    }

    @Test
    void whatDoesNotApplyIsRefusedByName() {
        Sample s = new Sample(6, 200, 0.5);
        assertTrue(refusal(s.model(), TWO_STEP.errors(Errors.ROBUST)).startsWith("robust standard errors do not"));
        assertTrue(refusal(s.model().clusters(s.column(i -> i % 40)), TWO_STEP).startsWith("clusters do not"));
        assertTrue(
                refusal(s.model().samplingWeights(Column.constant(2)), TWO_STEP).startsWith("sampling weights"));
        assertTrue(refusal(s.model(), TWO_STEP.start(Map.of("d~x9", 1.0))).contains("d~x9"));
        assertTrue(refusal(s.model(), Fitting.defaults().method(Method.FAIR)).contains("twostep"));
        for (Model other : List.of(
                Model.of(s.probit()),
                TreatmentEffects.of(s.probit(), Linear.of(s.y, s.x)),
                Heckman.of(s.probit(), Tobit.of(s.y, s.x).lower(0)),
                Model.of(s.probit().where(s.column(i -> i % 2)).named("d"), s.at(1, s.y)))) {
            String message = refusal(other, TWO_STEP);
            assertTrue(message.startsWith("method twostep does not apply to this model; these do: auto, em"), message);
            assertFalse(message.substring(message.indexOf(':')).contains("twostep"), message);
        }
    }

    private static String refusal(Model model, Fitting options) {
        return String.valueOf(
                assertThrows(BadInputException.class, () -> model.fit(options)).getMessage());
    }
}
