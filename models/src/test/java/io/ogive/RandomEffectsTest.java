package io.ogive;

import static io.ogive.testing.Checks.assertOk;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.Kernel;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Panels;
import io.ogive.testing.Panels.Shown;
import io.ogive.testing.Panels.Structure;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Fits with random effects, against likelihoods that are written out, closed forms and invariances. */
class RandomEffectsTest {
    private static final String SD = "sd(y~(Intercept)|a)";

    static Stream<Arguments> grid() {
        return Arrays.stream(Shown.values())
                .flatMap(shown -> Arrays.stream(Structure.values())
                        .flatMap(structure -> IntStream.range(0, 4)
                                .mapToObj(bits -> Arguments.of(shown, structure, bits % 2 == 1, bits > 1))));
    }

    @ParameterizedTest
    @MethodSource("grid")
    void aFitIsTheMaximumOfTheLikelihood(Shown shown, Structure structure, boolean weighted, boolean offset) {
        Panels data = new Panels(shown, structure, weighted, offset);
        Fit fit = data.model().fit();
        Panels.assertNearMaximum(data.logLikelihood(fit.names()), fit, weighted && offset ? 2 : 1);
    }

    @Test
    void aPanelSelectionModelIsTheMaximumOfItsLikelihood() {
        int rows = 300;
        Random random = new Random(4);
        double[][] d = new double[5][rows];
        double[] u = new double[2];
        for (int i = 0; i < rows; i++) {
            u = i % 6 == 0 ? new double[] {random.nextGaussian(), random.nextGaussian()} : u;
            double e = random.nextGaussian();
            d[0][i] = Math.floorDiv(i, 6);
            d[1][i] = random.nextGaussian();
            d[2][i] = 0.3 + d[1][i] + 1.1 * u[0] + e > 0 ? 1 : 0;
            d[3][i] = 1 + 0.3 * u[0] + 0.6 * u[1] + 0.4 * e + 0.9 * random.nextGaussian();
            // The outcome's own id is missing where it does not apply.
            d[4][i] = d[2][i] == 1 ? d[0][i] : Double.NaN;
        }
        Fit fit = Model.of(
                        Probit.of(
                                        Column.of(d[2]),
                                        Regressors.intercept()
                                                .with("z", Column.of(d[1]))
                                                .random(RandomEffects.of("id", Column.of(d[0]))))
                                .named("s"),
                        Linear.of(
                                        Column.of(d[3]),
                                        Regressors.intercept().random(RandomEffects.of("id", Column.of(d[4]))))
                                .where(Column.of(d[2])))
                .fit();
        assertEquals(
                List.of(
                        "s~(Intercept)",
                        "s~z",
                        "y~(Intercept)",
                        "sigma(y)",
                        "rho(s,y)",
                        "sd(s~(Intercept)|id)",
                        "sd(y~(Intercept)|id)",
                        "cor(s~(Intercept),y~(Intercept)|id)"),
                fit.names());
        Panels.assertNearMaximum(
                t -> IntStream.range(0, rows / 6)
                        .mapToDouble(unit -> Panels.logMean(v -> Panels.logMean(w -> {
                            double sum = 0;
                            for (int i = 6 * unit; i < 6 * unit + 6; i++) {
                                double index = t[0] + t[1] * d[1][i] + t[5] * v;
                                double z = (d[3][i] - t[2] - t[6] * (t[7] * v + Math.sqrt(1 - t[7] * t[7]) * w)) / t[3];
                                double given = (index + t[4] * z) / Math.sqrt(1 - t[4] * t[4]);
                                sum += d[2][i] == 0
                                        ? Panels.logMass(index, Double.POSITIVE_INFINITY)
                                        : Panels.logDensity(z)
                                                - Math.log(t[3])
                                                + Panels.logMass(-given, Double.POSITIVE_INFINITY);
                            }
                            return sum;
                        })))
                        .sum(),
                fit,
                3);
    }

    /** With n rows, a level's effect given the data is its mean residual times nτ²/(nτ² + σ²), with that times σ²/n as variance. */
    @Test
    void aLinearModelsLevelsAreShrunkenMeans() {
        Panels data = new Panels(Shown.LINEAR, Structure.INTERCEPT, false, false);
        Fit fit = data.model().fit();
        double[] t = fit.coefficients();
        LevelEffects effects = fit.levelEffects().getFirst();
        assertEquals(16, effects.size());
        for (int level = 0; level < 16; level++) {
            double value = effects.level(level);
            DoubleSummaryStatistics residuals = IntStream.range(0, Panels.ROWS)
                    .filter(i -> data.a[i] == value)
                    .mapToDouble(i -> data.latent[i] - t[0] - t[1] * data.x[i])
                    .summaryStatistics();
            double n = (double) residuals.getCount();
            double share = n * t[3] * t[3] / (n * t[3] * t[3] + t[2] * t[2]);
            assertEquals(share * residuals.getAverage(), effects.estimate(level), 1e-9);
            assertEquals(t[2] * Math.sqrt(share / n), effects.standardError(level), 1e-9);
        }
        Parameter icc = fit.derived().getFirst();
        assertEquals("icc(y|a)", icc.name());
        assertEquals(t[3] * t[3] / (t[3] * t[3] + t[2] * t[2]), icc.estimate(), 1e-12);
    }

    /** At fixed parameters a linear model's effects are normal, with the precision Z'Z/σ² + D⁻¹. */
    @ParameterizedTest
    @EnumSource(names = {"SLOPE", "NESTED", "CROSSED"})
    void severalEffectsHaveTheirNormalPosterior(Structure structure) {
        Panels data = new Panels(Shown.LINEAR, structure, false, false);
        Fit fit = data.model().fit();
        double[] t = fit.coefficients();
        List<LevelEffects> effects = fit.levelEffects();
        boolean slope = structure == Structure.SLOPE;
        int size = 16 + effects.getLast().size();
        Matrix prior = new Matrix(size, size);
        for (int i = 0; i < size; i++) {
            prior.set(i, i, Math.pow(t[i < 16 ? 3 : 4], 2));
            if (slope && i >= 16) {
                prior.setSymmetric(i, i - 16, t[3] * t[4] * t[5]);
            }
        }
        Matrix precision = Cholesky.require(prior).inverse();
        double[] pull = new double[size];
        for (int i = 0; i < Panels.ROWS; i++) {
            double[] z = new double[size];
            z[(int) data.a[i]] = 1;
            z[16 + effects.getLast().indexOf(slope ? data.a[i] : data.b[i])] = slope ? data.x[i] : 1;
            precision.addOuterProduct(1 / (t[2] * t[2]), z);
            pull = Vectors.plus(pull, (data.latent[i] - t[0] - t[1] * data.x[i]) / (t[2] * t[2]), z);
        }
        Matrix covariance = Cholesky.require(precision).inverse();
        for (int i = 0; i < size; i++) {
            LevelEffects own = effects.get(i < 16 ? 0 : 1);
            assertEquals(covariance.times(pull)[i], own.estimate(i < 16 ? i : i - 16), 1e-7);
            assertEquals(Math.sqrt(covariance.get(i, i)), own.standardError(i < 16 ? i : i - 16), 1e-7);
        }
    }

    @Test
    void aSamplingWeightCountsAWholeGroup() {
        Panels data = new Panels(Shown.TOBIT, Structure.INTERCEPT, false, false);
        Fit weighted = data.model()
                .samplingWeights(Panels.map(data.a, level -> level < 5 ? 2 : 1))
                .fit();
        int[] rows = IntStream.concat(
                        IntStream.range(0, Panels.ROWS),
                        IntStream.range(0, Panels.ROWS).filter(i -> data.a[i] < 5))
                .toArray();
        double[] ids = Vectors.select(data.a, rows);
        Arrays.setAll(ids, i -> ids[i] + (i < Panels.ROWS ? 0 : 100));
        Fit repeated = Panels.equation(
                        Shown.TOBIT,
                        Vectors.select(data.latent, rows),
                        Regressors.intercept()
                                .with("x", Column.of(Vectors.select(data.x, rows)))
                                .random(RandomEffects.of("a", Column.of(ids))))
                .fit();
        assertEquals(Errors.ROBUST, weighted.errors());
        assertArrayEquals(repeated.coefficients(), weighted.coefficients(), 1e-4);
        assertEquals(repeated.logLikelihood(), weighted.logLikelihood(), 1e-4);
    }

    @Test
    void rowsPastTheMemoryBudgetGiveTheSameBits() {
        Model model = new Panels(Shown.TOBIT, Structure.NESTED, true, true).model();
        MemoryBudget none = MemoryBudget.of(0);
        assertArrayEquals(
                model.fit().coefficients(),
                model.fit(Fitting.defaults().memory(none)).coefficients());
        Sampling brief = Sampling.defaults().chains(2).warmup(5).draws(10);
        assertArrayEquals(
                model.sample(brief).coefficients(),
                model.sample(brief.memory(none)).coefficients());
    }

    @Test
    void robustErrorsAreClusteredByGroup() {
        Panels data = new Panels(Shown.PROBIT, Structure.NESTED, false, false);
        Fit robust = data.model().fit(Fitting.defaults().errors(Errors.ROBUST));
        Fit clustered = data.model().clusters(Column.of(data.a)).fit();
        assertOk(robust);
        assertArrayEquals(clustered.standardErrors(), robust.standardErrors(), 1e-8);
    }

    @ParameterizedTest
    @EnumSource(names = {"INTERCEPT", "CROSSED"})
    void aFixedCoefficientIsAnOffset(Structure structure) {
        Panels data = new Panels(Shown.PROBIT, structure, false, false);
        Fit fit = data.model().constrain("x = 0.4").fit();
        assertOk(fit);
        assertEquals(0.4, fit.parameter("y~x").estimate());
        ToDoubleFunction<double[]> logLikelihood = data.logLikelihood(fit.names());
        assertEquals(logLikelihood.applyAsDouble(fit.coefficients()), fit.logLikelihood(), 1e-3);
        double[] along = new double[fit.names().size()];
        along[0] = 0.1;
        along[fit.names().indexOf(SD)] = 0.1;
        assertEquals(0, FiniteDifferences.slope(logLikelihood, fit.coefficients(), along), 3e-3);
    }

    @ParameterizedTest
    @EnumSource(names = {"SLOPE", "CROSSED"})
    void aFitFromItsOwnEstimatesStaysThere(Structure structure) {
        Model model = new Panels(Shown.TOBIT, structure, false, false).model();
        Fit fit = model.fit();
        Fit again = model.fit(Fitting.defaults()
                .start(fit.parameters().stream().collect(Collectors.toMap(Parameter::name, Parameter::estimate))));
        assertEquals(fit.logLikelihood(), again.history().getFirst().logLikelihood(), 0.01);
        assertArrayEquals(fit.coefficients(), again.coefficients(), 1e-3);
    }

    /** Past the dense limit, the Schur complement is taken as diagonal. */
    @Test
    void twoFactorsOfThousandsOfLevelsRecoverTheirVariances() {
        int rows = 30_000;
        Random random = new Random(9);
        double[] first =
                DoubleStream.generate(random::nextGaussian).limit(4_000).toArray();
        double[] second =
                DoubleStream.generate(random::nextGaussian).limit(3_200).toArray();
        double[] a = random.ints(rows, 0, first.length).asDoubleStream().toArray();
        double[] b = random.ints(rows, 0, second.length).asDoubleStream().toArray();
        double[] y = new double[rows];
        Arrays.setAll(y, i -> 0.8 * first[(int) a[i]] + 0.5 * second[(int) b[i]] + random.nextGaussian());
        Fit fit = Linear.of(
                        Column.of(y),
                        Regressors.intercept()
                                .random(RandomEffects.of("a", Column.of(a)))
                                .random(RandomEffects.of("b", Column.of(b))))
                .fit(Fitting.defaults().kernel(Kernel.SCALAR));
        assertOk(fit);
        double[] truth = {0, 1, 0.8, 0.5};
        for (int p = 1; p < truth.length; p++) {
            assertEquals(truth[p], fit.coefficients()[p], 3 * fit.standardErrors()[p]);
        }
        assertEquals(Warning.Code.APPROXIMATION, fit.codedWarnings().getFirst().code());
    }
}
