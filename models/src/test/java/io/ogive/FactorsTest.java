package io.ogive;

import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import io.ogive.testing.Checks;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Mixed;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class FactorsTest {
    private static final Fitting ONE = Fitting.defaults().factors(1);
    private static final Fitting TWO = Fitting.defaults().factors(2);

    /** The first equation loads too weakly to anchor a factor, and the third is nearly parallel to the second. */
    private static final double[][] LOADINGS = {{0.1, 0.05}, {-0.8, 0}, {-0.7, 0.1}, {0.3, -0.7}, {0.2, 0.7}, {0.5, 0.5}
    };

    /** Linear equations with σ = 2, whose errors have two factors. */
    private static Mixed twoFactors(int rows) {
        Mixed data =
                Mixed.of(1, rows, Collections.nCopies(LOADINGS.length, LINEAR).toArray(Mixed.Kind[]::new));
        Random random = new Random(2);
        for (int i = 0; i < rows; i++) {
            double[] factors = {random.nextGaussian(), random.nextGaussian()};
            for (int j = 0; j < LOADINGS.length; j++) {
                double unique = Math.sqrt(1 - Vectors.dot(LOADINGS[j], LOADINGS[j])) * random.nextGaussian();
                data.latent[j][i] = data.x[j][i] + data.offset[j][i] + 2 * (Vectors.dot(LOADINGS[j], factors) + unique);
            }
        }
        return data;
    }

    @Test
    void oneFactorOfMixedEquationsIsTheMaximumOfTheTextbookLikelihood() {
        Mixed data = Mixed.of(3, 150, PROBIT, LINEAR, ORDERED, LINEAR).selected(3, 1);
        assertMaximum(data, data.model().fit(ONE), 1);
    }

    @Test
    void twoFactorsAreAnchoredByTheFirstEquationsThatLoadWell() {
        Mixed data = twoFactors(250);
        Fit fit = data.model().fit(TWO);
        assertTrue(fit.parameter("loading(y1,1)").estimate() > 0);
        assertEquals(0, fit.parameter("loading(y1,2)").estimate());
        assertEquals(Double.NaN, fit.parameter("loading(y1,2)").standardError());
        assertTrue(fit.parameter("loading(y3,2)").estimate() > 0);
        assertMaximum(data, fit, 2);
    }

    @Test
    void constraintsOnCoefficientsAndSigmasHold() {
        Mixed data = Mixed.of(4, 200, LINEAR, TOBIT, LINEAR, LINEAR);
        Fit free = data.model().fit(ONE);
        Fit fit = data.model().constrain("y0~x = 0.7", "sigma(y2) = 1").fit(ONE);
        assertEquals(0.7, fit.parameter("y0~x").estimate());
        assertEquals(1, fit.parameter("sigma(y2)").estimate());
        assertMaximum(data, fit, 1);
        assertEquals(2, Hypotheses.likelihoodRatio(fit, free).degreesOfFreedom());
    }

    /** Along each axis of the free parameters' covariance the slope is 0 and the curvature -1, and the errors of ρ follow. */
    private static void assertMaximum(Mixed data, Fit fit, int factors) {
        Checks.assertOk(fit);
        List<String> names = fit.names();
        int[] free = IntStream.range(0, names.size())
                .filter(p -> !names.get(p).startsWith("rho") && fit.standardErrors()[p] > 0)
                .toArray();
        assertEquals(free.length, fit.freeParameters());
        UnaryOperator<double[]> all = point -> {
            Map<String, Double> named = byName(fit);
            IntStream.range(0, free.length).forEach(p -> named.put(names.get(free[p]), point[p]));
            return names.stream()
                    .mapToDouble(name -> name.startsWith("rho") ? implied(name, named, factors) : named.get(name))
                    .toArray();
        };
        ToDoubleFunction<double[]> full = data.logLikelihood(names);
        ToDoubleFunction<double[]> substituted = point -> full.applyAsDouble(all.apply(point));
        double[] at = Vectors.select(fit.coefficients(), free);
        assertArrayEquals(all.apply(at), fit.coefficients(), 1e-12);
        assertEquals(substituted.applyAsDouble(at), fit.logLikelihood(), 1e-7);
        double[][] axes = Checks.choleskyColumns(
                Matrix.ofRows(fit.covariance()).select(free, free).toRows());
        double[] variances = new double[names.size()];
        for (int a = 0; a < free.length; a++) {
            assertEquals(0, FiniteDifferences.slope(substituted, at, axes[a]), 1e-5);
            assertEquals(-1, FiniteDifferences.curvature(substituted, at, axes[a], axes[a]), 1e-3);
            if (a > 0) {
                assertEquals(0, FiniteDifferences.curvature(substituted, at, axes[a], axes[a - 1]), 1e-3);
            }
            for (int p = 0; p < variances.length; p++) {
                int entry = p;
                variances[p] += Math.pow(FiniteDifferences.slope(point -> all.apply(point)[entry], at, axes[a]), 2);
            }
        }
        assertArrayEquals(
                Arrays.stream(variances).map(Math::sqrt).toArray(), Vectors.zeroForNaN(fit.standardErrors()), 1e-6);
    }

    private static double implied(String rho, Map<String, Double> named, int factors) {
        List<String> pair = List.of(rho.substring(4, rho.length() - 1).split(",", -1));
        return IntStream.rangeClosed(1, factors)
                .mapToDouble(k -> pair.stream()
                        .mapToDouble(y ->
                                named.get("loading(" + y + "," + k + ")") / named.getOrDefault("sigma(" + y + ")", 1.0))
                        .reduce(1, (a, b) -> a * b))
                .sum();
    }

    private static Map<String, Double> byName(Fit fit) {
        Map<String, Double> named = new HashMap<>();
        fit.parameters().forEach(parameter -> named.put(parameter.name(), parameter.estimate()));
        return named;
    }

    @Test
    void neitherTheStartNorTheMethodChangesTheRotation() {
        Model model = twoFactors(250).model();
        Fit fit = model.fit(TWO);
        Map<String, Double> mirrored = byName(fit);
        mirrored.replaceAll((name, value) -> name.startsWith("loading") ? -value : value);
        for (Fitting options : List.of(TWO.start(Map.of()), TWO.start(mirrored), TWO.method(Method.BHHH))) {
            Fit other = model.fit(options);
            Checks.assertOk(other);
            assertArrayEquals(fit.coefficients(), other.coefficients(), 1e-5);
        }
        assertTrue(model.fit(TWO.start(mirrored)).iterations() <= 1);
    }

    @Test
    void oneFactorOfThreeEquationsIsTheFreeCovariance() {
        Model model = Mixed.of(5, 300, TOBIT, PROBIT, LINEAR).model().clusters(cycle(300, 60));
        Fit free = model.fit();
        Fit fit = model.fit(ONE);
        int size = free.names().size();
        assertEquals(size, fit.freeParameters());
        assertArrayEquals(free.coefficients(), Arrays.copyOf(fit.coefficients(), size), 1e-6);
        assertArrayEquals(free.standardErrors(), Arrays.copyOf(fit.standardErrors(), size), 1e-6);
        assertEquals(firstMean(model, free), firstMean(model, fit), 1e-6);
    }

    private static double firstMean(Model model, Fit fit) {
        double[] mean = new double[1];
        model.predict(fit).columns().get("mean(y0)").read(0, 1, mean);
        return mean[0];
    }

    private static Column cycle(int rows, int length) {
        return Column.of(IntStream.range(0, rows).mapToDouble(i -> i % length).toArray());
    }

    @Test
    void aHeywoodCaseIsABoundary() {
        // With ρ₁₂ = 0, the first loading's square ρ₀₁ρ₀₂/ρ₁₂ would be far above 1.
        Mixed data = new Mixed(6, 300, new double[3], LINEAR, LINEAR, LINEAR);
        Arrays.setAll(
                data.latent[0],
                i -> data.latent[0][i] + data.latent[1][i] + data.latent[2][i] - 0.7 * (data.x[1][i] + data.x[2][i]));
        Fit fit = data.model().fit(ONE);
        assertEquals(Status.BOUNDARY, fit.status());
        assertTrue(fit.problem().orElseThrow().contains("unique variance of y0 "), fit.problem()::toString);
        assertEquals(
                fit.parameter("sigma(y0)").estimate(),
                fit.parameter("loading(y0,1)").estimate(),
                1e-5);
    }

    @Test
    void theLikelihoodRatioCountsTheFreeLoadings() {
        Model model = twoFactors(250).model();
        Fit free = model.fit();
        Fit two = model.fit(TWO);
        // Lawley and Maxwell's ((d - K)² - (d + K))/2.
        assertEquals(4, Hypotheses.likelihoodRatio(two, free).degreesOfFreedom());
        assertRefused("between numbers of factors", () -> Hypotheses.likelihoodRatio(model.fit(ONE), two));
        assertRefused("needs free correlations", () -> Hypotheses.independence(two));
    }

    @Test
    void whatFactorsCannotDoIsRefused() {
        Model four = Mixed.of(7, 100, LINEAR, LINEAR, LINEAR, LINEAR).model();
        assertRefused("at most 1 factor, not 2", () -> four.fit(TWO));
        assertRefused(
                "three or more equations",
                () -> Mixed.of(7, 100, LINEAR).model().fit(ONE));
        assertRefused("has rho(y0,y1)", () -> four.constrain("rho(y0,y1) = 0").fit(ONE));
        assertRefused(
                "has loading(y0,1)", () -> four.constrain("loading(y0,1) = 0").fit(ONE));
        assertRefused("these do: auto, newton, bhhh", () -> four.fit(ONE.method(Method.EM)));
        assertRefused("without classes", () -> four.classes(2).fit(ONE));
    }

    private static void assertRefused(String part, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(part), message);
    }
}
