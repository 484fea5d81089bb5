package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Checks;
import io.ogive.testing.Family;
import io.ogive.testing.Family.Row;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Typed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mixtures against their textbook likelihoods. */
class MixtureLikelihoodTest {
    private static final int CLUSTERS = 37;

    @ParameterizedTest
    @CsvSource({
        "LINEAR, 300, 1", "LINEAR, 80, 4", "TOBIT, 400, 1", "TOBIT, 80, 4", "PROBIT, 1500, 1", "PROBIT, 120, 5",
        "ORDERED, 1000, 1", "ORDERED, 120, 4", "EXPONENTIAL, 400, 1", "EXPONENTIAL, 80, 4", "SYSTEM, 300, 1",
                "SYSTEM, 80, 4"
    })
    void theMaximumAndItsErrorsAreTheTextbooks(Family family, int count, int length) {
        Typed data = Typed.simulate(family, count, length).shuffled();
        MixtureFit fit = data.classes(2).starts(4).fit();
        assertOk(fit);
        double[] at = fit.coefficients();
        List<List<Row>> units = data.units();
        ToDoubleFunction<double[]> naive = theta -> units.stream()
                .mapToDouble(unit -> data.logLikelihood(unit, theta))
                .sum();
        assertEquals(naive.applyAsDouble(at), fit.logLikelihood(), 1e-8);

        // Along the columns of a root of the covariance, the Hessian is minus the identity.
        double[][] axes = axes(fit.covariance());
        for (int a = 0; a < axes.length; a++) {
            assertEquals(0, FiniteDifferences.slope(naive, at, axes[a]), 1e-5, "slope " + a);
            for (int b = 0; b <= a; b++) {
                assertEquals(
                        a == b ? -1 : 0, FiniteDifferences.curvature(naive, at, axes[a], axes[b]), 1e-4, a + ", " + b);
            }
        }
        assertEquals(
                fit.parameter("share[1]").standardError(),
                fit.parameter("share[2]").standardError(),
                1e-12);

        double[][] byUnit = new double[count][at.length];
        double[][] byCluster = new double[CLUSTERS][at.length];
        for (List<Row> unit : units) {
            int id = unit.getFirst().unit();
            for (double[] axis : axes) {
                double score = FiniteDifferences.slope(theta -> data.logLikelihood(unit, theta), at, axis);
                for (int p = 0; p < at.length; p++) {
                    byUnit[id][p] += score * axis[p];
                    byCluster[id % CLUSTERS][p] += score * axis[p];
                }
            }
        }
        Map<String, Double> start = new HashMap<>();
        fit.parameters().forEach(parameter -> start.put(parameter.name(), parameter.estimate()));
        Fitting there = Fitting.defaults().start(start);
        assertClose(at, sandwich(byUnit), data.classes(2).fit(there.errors(Errors.ROBUST)));
        Model clustered = data.model().clusters(data.column(row -> row.unit() % CLUSTERS));
        assertClose(at, sandwich(byCluster), data.classes(clustered, 2).fit(there));
    }

    @Test
    void threeTypesOfAPanelTobitAreRecovered() {
        double[][] types = {{1, 1, 1}, {-0.5, 0.5, 0.6}, {2, -1, 1.5}};
        MixtureFit fit = Typed.simulate(Family.TOBIT, 500, 6, types, 0.5, 0.3, 0.2)
                .classes(3)
                .fit();
        assertNear(fit, 1, 1, 1, -0.5, 0.5, 0.6, 2, -1, 1.5, 0.5, 0.3, 0.2);
        assertEquals(500, fit.units());
        assertEquals(20, fit.starts());
        assertTrue(fit.startsAtBest() > 1);
    }

    @Test
    void aLongPanelDoesNotUnderflow() {
        Typed data = Typed.simulate(Family.TOBIT, 12, 2_000, Family.TOBIT.classes(), 0.75, 0.25);
        MixtureFit fit = data.classes(2).starts(3).fit();
        assertNear(fit, 2, 1, 0.7, 0.5, -1, 1, 0.75, 0.25);
        assertEquals(data.logLikelihood(fit.coefficients()), fit.logLikelihood(), 1e-7);
        assertEquals(1, fit.entropy(), 1e-12);
        double share = fit.parameter("share[1]").estimate();
        assertEquals(
                Math.sqrt(share * (1 - share) / 12), fit.parameter("share[1]").standardError(), 1e-7);
    }

    /** So many rows are searched on a subsample, which must keep each unit whole. */
    @Test
    void aLargePanelNeedNotBeSorted() {
        Typed data = Typed.simulate(Family.TOBIT, 8_000, 5);
        MixtureFit fit = data.shuffled().classes(2).fit();
        assertNear(fit, 2, 1, 0.7, 0.5, -1, 1, 0.65, 0.35);
        assertEquals(data.logLikelihood(fit.coefficients()), fit.logLikelihood(), 1e-6);
        assertSameFit(data.classes(2).fit(), fit);
    }

    @Test
    void aNarrowClassIsReal() {
        double[][] classes = {{0, 1, 1}, {0.5, 0.5, 0.01}};
        MixtureFit fit = Typed.simulate(Family.LINEAR, 400, 1, classes, 0.75, 0.25)
                .classes(2)
                .fit();
        assertNear(fit, 0, 1, 1, 0.5, 0.5, 0.01, 0.75, 0.25);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void probabilitiesAndCriteriaFollowBayesRuleOnTheRowsInUse(int length) {
        Typed all = Typed.simulate(Family.TOBIT, 600, length).shuffled();
        List<Row> rows = new ArrayList<>();
        for (Row row : all.rows()) {
            boolean missing = row.unit() % 11 == 0 || row.z() > 1;
            rows.add(missing ? new Row(row.unit(), row.x(), row.z(), Double.NaN, 0) : row);
        }
        Typed data = new Typed(Family.TOBIT, rows);
        Equation tobit = Tobit.of(data.column(Row::y), Regressors.intercept().with("x", data.column(Row::x)))
                .lower(0)
                .where(data.column(row -> Double.isNaN(row.y()) ? 0 : 1));
        MixtureFit fit = data.classes(Model.of(tobit), 2).keepProbabilities().fit();
        assertOk(fit);
        Typed used = new Typed(
                Family.TOBIT,
                rows.stream().filter(row -> !Double.isNaN(row.y())).toList());
        List<List<Row>> units = used.units();
        ClassProbabilities probabilities = fit.probabilities().orElseThrow();
        assertEquals(units.size(), probabilities.units());
        double sum = 0;
        for (int u = 0; u < units.size(); u++) {
            assertEquals(units.get(u).getFirst(), rows.get((int) probabilities.row(u)));
            double[] expected = used.probabilities(units.get(u), fit.coefficients());
            for (int k = 0; k < 2; k++) {
                assertEquals(expected[k], probabilities.get(u, k), 1e-10);
                sum += expected[k] * Math.log(expected[k]);
            }
        }
        double deviance = -2 * used.logLikelihood(fit.coefficients());
        assertEquals(units.size(), fit.units());
        assertEquals(1 + sum / (units.size() * Math.log(2)), fit.entropy(), 1e-10);
        assertEquals(deviance + 2 * 7, fit.aic(), 1e-8);
        assertEquals(deviance + 7 * Math.log(units.size()), fit.bic(), 1e-8);
    }

    @Test
    void schwarzsCriterionFindsTheNumberOfClasses() {
        Typed data = Typed.simulate(Family.LINEAR, 100, 4);
        List<MixtureFit> fits = data.classes(1).starts(4).fitUpTo(3, Fitting.defaults());
        assertEquals(List.of(1, 2, 3), fits.stream().map(MixtureFit::classes).toList());
        assertSameFit(data.model().fit(), fits.getFirst());
        assertTrue(Double.isNaN(fits.getFirst().entropy()));
        assertTrue(fits.get(1).bic() < Math.min(fits.get(0).bic(), fits.get(2).bic()));
    }

    private static void assertNear(Fit fit, double... truth) {
        assertOk(fit);
        assertEquals(truth.length, fit.names().size());
        for (int p = 0; p < truth.length; p++) {
            assertEquals(
                    truth[p],
                    fit.coefficients()[p],
                    3.5 * fit.standardErrors()[p],
                    fit.names().get(p));
        }
    }

    /** The errors from each group's influence on the estimates, times G/(G - 1). */
    private static double[] sandwich(double[][] influences) {
        return IntStream.range(0, influences[0].length)
                .mapToDouble(p -> Math.sqrt(Arrays.stream(influences)
                                .mapToDouble(row -> row[p] * row[p])
                                .sum()
                        * influences.length
                        / (influences.length - 1)))
                .toArray();
    }

    /** The columns of the Cholesky factor but for the last, which is zero because the shares sum to one. */
    private static double[][] axes(double[][] covariance) {
        return Arrays.copyOf(Checks.choleskyColumns(covariance), covariance.length - 1);
    }
}
