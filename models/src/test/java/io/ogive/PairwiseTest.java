package io.ogive;

import static io.ogive.testing.Mixed.Kind.INTERVAL;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Checks;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Mixed;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PairwiseTest {
    private static final Fitting PAIRWISE = Fitting.defaults().method(Method.PAIRWISE);

    /** Each equation is absent from a third of the rows, at random, so that some rows have a single one. */
    private static Mixed incomplete(int rows) {
        Mixed data = Mixed.of(1, rows, ORDERED, TOBIT, PROBIT, LINEAR, INTERVAL);
        Random random = new Random(2);
        for (double[] applies : data.applies) {
            Arrays.setAll(applies, _ -> random.nextInt(3) == 0 ? 0 : 1);
        }
        Arrays.setAll(data.applies[0], i -> applying(data, i) == 0 ? 1 : data.applies[0][i]);
        return data;
    }

    private static double applying(Mixed data, int row) {
        return Arrays.stream(data.applies).mapToDouble(applies -> applies[row]).sum();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, -0.6, 0.85, -0.96})
    void aSinglePairHasTheFullLikelihood(double rho) {
        Mixed.Kind[] kinds = Mixed.Kind.values();
        double loading = Math.sqrt(Math.abs(rho));
        for (int a = 0; a < kinds.length; a++) {
            for (int b = rho > 0 ? a % 2 : 1 - a % 2; b <= a; b += 2) {
                Mixed data = new Mixed(3, 600, new double[] {loading, rho / loading}, kinds[a], kinds[b]);
                // One row is far out in the tails, and against the correlation.
                data.latent[0][0] += 3;
                data.latent[1][0] -= 3 * Math.signum(rho);
                Fit full = data.model()
                        .fit(Fitting.defaults().method(Method.NEWTON).errors(Errors.ROBUST));
                Fit fit = data.model().fit(PAIRWISE);
                Checks.assertClose(full.coefficients(), full.standardErrors(), fit);
                assertEquals(full.logLikelihood(), fit.history().getLast().logLikelihood(), 1e-7);
            }
        }
    }

    @Test
    void theFitMaximisesTheTextbookSumOverPairs() {
        Mixed data = incomplete(150);
        Fit fit = data.model().fit(PAIRWISE.kernel(Kernel.VECTOR));
        Checks.assertOk(fit);
        assertEquals(List.of(), fit.warnings());
        assertEquals(Double.NaN, fit.logLikelihood());
        ToDoubleFunction<double[]> objective = data.logLikelihood(fit.names(), i -> applying(data, i) == 1 ? 1 : 0);
        for (int b = 0; b < data.applies.length; b++) {
            for (int a = 0; a < b; a++) {
                Mixed pair = incomplete(150);
                for (int j = 0; j < data.applies.length; j++) {
                    pair.applies[j] = j == a || j == b ? pair.applies[j] : new double[pair.rows];
                }
                ToDoubleFunction<double[]> term = pair.logLikelihood(fit.names(), i -> applying(pair, i) == 2 ? 1 : 0);
                ToDoubleFunction<double[]> earlier = objective;
                objective = point -> earlier.applyAsDouble(point) + term.applyAsDouble(point);
            }
        }
        assertEquals(
                objective.applyAsDouble(fit.coefficients()),
                fit.history().getLast().logLikelihood(),
                1e-7);
        Random random = new Random(4);
        for (int trial = 0; trial < 3; trial++) {
            double[] direction = Arrays.stream(fit.standardErrors())
                    .map(error -> 0.2 * error * random.nextGaussian())
                    .toArray();
            assertEquals(0, FiniteDifferences.slope(objective, fit.coefficients(), direction), 1e-5);
        }
    }

    /** The infinitesimal jackknife: a sandwich sums the squared derivatives of the estimate by each cluster's log weight. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSandwichIsTheJackknifeOfTheClusters(boolean withFactor) {
        Fitting options = withFactor ? PAIRWISE.factors(1) : PAIRWISE;
        int clusters = 8;
        double step = 1e-4;
        Mixed data = incomplete(400);
        IntToDoubleFunction weight = i -> 1 + i % 3;
        Fit fit = data.model()
                .samplingWeights(data.column(weight))
                .clusters(data.column(i -> i % clusters))
                .fit(options);
        Checks.assertOk(fit);
        double[] variances = new double[fit.names().size()];
        for (int g = 0; g < clusters; g++) {
            int cluster = g;
            List<double[]> moved = Arrays.stream(new double[] {step, -step})
                    .mapToObj(change ->
                            data.column(i -> weight.applyAsDouble(i) * (i % clusters == cluster ? 1 + change : 1)))
                    .map(weights ->
                            data.model().samplingWeights(weights).fit(options).coefficients())
                    .toList();
            double[] slopes = Vectors.times(0.5 / step, Vectors.minus(moved.get(0), moved.get(1)));
            Arrays.setAll(variances, p -> variances[p] + slopes[p] * slopes[p] * clusters / (clusters - 1));
        }
        assertArrayEquals(Arrays.stream(variances).map(Math::sqrt).toArray(), fit.standardErrors(), 1e-5);
    }

    @Test
    void underSamplingWeightsEachRowIsACluster() {
        Mixed data = incomplete(300);
        Model model = data.model().samplingWeights(data.column(i -> 0.5 + i % 4));
        Fit clustered = model.clusters(data.column(i -> i)).fit(PAIRWISE);
        Checks.assertClose(clustered.coefficients(), clustered.standardErrors(), model.fit(PAIRWISE));
    }

    @Test
    void aFrequencyWeightRepeatsItsRow() {
        Mixed data = Mixed.of(5, 400, ORDERED, TOBIT, PROBIT);
        for (double[][] columns : List.of(data.latent, data.x, data.offset)) {
            Arrays.stream(columns).forEach(column -> System.arraycopy(column, 0, column, 300, 100));
        }
        Fit repeated = data.model().clusters(data.column(i -> i)).fit(PAIRWISE);
        Fit weighted = data.model()
                .frequencyWeights(data.column(i -> i < 100 ? 2 : i < 300 ? 1 : 0))
                .fit(PAIRWISE);
        Checks.assertClose(repeated.coefficients(), repeated.standardErrors(), weighted);
    }

    @Test
    void constraintsHold() {
        Model model = incomplete(400).model();
        Fit free = model.fit(PAIRWISE);
        Fit fit = model.constrain("rho(y0,y1) = " + free.parameter("rho(y0,y1)").estimate())
                .fit(PAIRWISE);
        Checks.assertOk(fit);
        assertArrayEquals(free.coefficients(), fit.coefficients(), 1e-6);
        assertEquals(free.freeParameters() - 1, fit.freeParameters());
    }

    @Test
    void anIndefiniteMatrixIsNamed() {
        // Each row has two of three responses, and each such pair has the correlation -0.8.
        Mixed data = new Mixed(6, 600, new double[4], LINEAR, LINEAR, LINEAR, LINEAR);
        for (int i = 0; i < data.rows; i++) {
            int a = i % 3;
            int b = (i + 1) % 3;
            data.applies[(i + 2) % 3][i] = 0;
            data.latent[b][i] = 0.6 * data.latent[b][i] - 0.8 * (data.latent[a][i] - 0.7 * data.x[a][i]);
        }
        Fit fit = data.model().fit(PAIRWISE);
        assertEquals(Status.BOUNDARY, fit.status());
        assertTrue(
                fit.problem().orElseThrow().contains("y0, y1 and y2 is singular or indefinite"),
                fit.problem()::toString);
        assertEquals(-0.8, fit.parameter("rho(y0,y1)").estimate(), 0.1);
    }

    @Test
    void separationAndAPerfectCorrelationAreNamed() {
        Mixed data = Mixed.of(7, 200, PROBIT, PROBIT, TOBIT);
        data.latent[1] = data.x[1];
        assertEquals(Status.SEPARATION, data.model().fit(PAIRWISE).status());
        for (double[][] columns : List.of(data.latent, data.x, data.offset)) {
            columns[1] = columns[0];
        }
        Checks.assertProblem(Status.BOUNDARY, "rho(y0,y1)", data.model().fit(PAIRWISE));
    }

    @Test
    void selectionOnAMeasuredResponseIsAWarning() {
        Fit fit = Mixed.of(8, 300, LINEAR, TOBIT, PROBIT).selected(1, 1).model().fit(PAIRWISE);
        assertEquals(
                List.of(Warning.Code.INFORMATIVE_ABSENCE),
                fit.codedWarnings().stream().map(Warning::code).toList());
        Mixed byRegressor = Mixed.of(8, 3000, LINEAR, TOBIT, PROBIT);
        Arrays.setAll(byRegressor.applies[1], i -> byRegressor.x[0][i] > 0 ? 1 : 0);
        assertEquals(List.of(), byRegressor.model().fit(PAIRWISE).warnings());
    }

    @Test
    void whatPairsCannotDoIsRefused() {
        Mixed data = Mixed.of(9, 200, PROBIT, LINEAR, LINEAR);
        assertRefused(
                "with the method pairwise; these do: robust", () -> data.model().fit(PAIRWISE.errors(Errors.OIM)));
        assertRefused(
                "does not give",
                () -> Hypotheses.likelihoodRatio(
                        data.model().fit(PAIRWISE), data.model().fit()));
        assertRefused("does not apply", () -> data.model().classes(2).fit(PAIRWISE));
        assertRefused("does not apply", () -> data.equation(0).fit(PAIRWISE));
        Regressors treated = data.regressors(1).with("d", data.column(i -> data.latent[0][i] > 0 ? 1 : 0));
        assertRefused(
                "y1 depend on the response of y0",
                () -> Model.of(data.equation(0), data.equation(1, treated), data.equation(2))
                        .fit(PAIRWISE));
        assertRefused(
                "y2 depend on the response of y0",
                () -> data.selected(2, 1).model().fit(PAIRWISE));
        assertRefused("no het()", () -> data.heteroskedastic(1).model().fit(PAIRWISE));
    }

    private static void assertRefused(String part, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(part), message);
    }
}
