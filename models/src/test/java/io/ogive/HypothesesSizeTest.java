package io.ogive;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Hypotheses.ChiSquare;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How often each test rejects at 5%, by seeded simulation. {@code -Dogive.trials=N} sets the trials and prints the rates. */
class HypothesesSizeTest {
    private static final int ROWS = 300;
    private static final int TRIALS = Integer.getInteger("ogive.trials", 400);
    private static final int POWER_TRIALS = TRIALS / 4;
    private static final Fitting OPTIONS = Fitting.defaults().threads(1);
    private static final double LEVEL = 0.05;

    /** One sample's standard normal columns, and where its results go. */
    private static final class Trial {
        final double[] x;
        final double[] w;
        final double[] z;
        final double[] e;
        final double[] v;
        final BiConsumer<String, ChiSquare> record;

        Trial(Random random, BiConsumer<String, ChiSquare> record) {
            this.record = record;
            x = rows(_ -> random.nextGaussian());
            w = rows(_ -> random.nextGaussian());
            z = rows(i -> 0.6 * x[i] + 0.8 * random.nextGaussian());
            e = rows(_ -> random.nextGaussian());
            v = rows(_ -> random.nextGaussian());
        }

        Regressors narrow() {
            return Regressors.intercept().with("x", Column.of(x)).with("w", Column.of(w));
        }

        Regressors wide() {
            return narrow().with("z", Column.of(z)).with("xw", column(i -> x[i] * w[i]));
        }

        Model model(String kind, Regressors terms, IntToDoubleFunction error) {
            double[] y = rows(i -> 0.3 + x[i] - 0.5 * w[i] + error.applyAsDouble(i));
            return Model.of(
                    kind.equals("tobit")
                            ? Tobit.of(Column.of(y), terms).lower(0)
                            : Probit.of(column(i -> y[i] > 0 ? 1 : 0), terms));
        }

        Model selection(Regressors outcome, double rho) {
            Column seen = column(i -> 0.3 + x[i] + v[i] + e[i] > 0 ? 1 : 0);
            Column y = column(i -> x[i] + rho * e[i] + Math.sqrt(1 - rho * rho) * (z[i] - 0.6 * x[i]) / 0.8);
            return Heckman.of(Probit.of(seen, narrow().with("v", Column.of(v))).named("s"), Linear.of(y, outcome));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"tobit", "probit"})
    void loneEquationsHaveTheRightSize(String kind) {
        assertSizes(rates(kind + " size", TRIALS, trial -> {
            Model model = trial.model(kind, trial.narrow(), i -> trial.e[i]);
            Fit fit = model.fit(OPTIONS);
            coefficientTests(kind, trial, i -> trial.e[i]);
            trial.record.accept("normality", Hypotheses.normality(fit, model, OPTIONS));
            trial.record.accept("constant variance", Hypotheses.constantVariance(fit, model, OPTIONS));
        }));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tobit", "probit"})
    void loneEquationsHavePower(String kind) {
        assertPower(rates(kind + " power", POWER_TRIALS, trial -> {
            coefficientTests(kind, trial, i -> 0.4 * trial.z[i] + trial.e[i]);
            Model skewed =
                    trial.model(kind, trial.narrow(), i -> (trial.e[i] * trial.e[i] + trial.v[i] * trial.v[i]) / 2 - 1);
            trial.record.accept("normality", Hypotheses.normality(skewed.fit(OPTIONS), skewed, OPTIONS));
            Model uneven = trial.model(kind, trial.narrow(), i -> Math.exp(0.4 * trial.x[i]) * trial.e[i]);
            trial.record.accept("constant variance", Hypotheses.constantVariance(uneven.fit(OPTIONS), uneven, OPTIONS));
        }));
    }

    private static void coefficientTests(String kind, Trial trial, IntToDoubleFunction error) {
        Model narrow = trial.model(kind, trial.narrow(), error);
        Model wide = trial.model(kind, trial.wide(), error);
        Fit restricted = narrow.fit(OPTIONS);
        Fit full = wide.fit(OPTIONS);
        trial.record.accept("Wald", Hypotheses.wald(full, "z = xw = 0"));
        trial.record.accept("likelihood ratio", Hypotheses.likelihoodRatio(restricted, full));
        trial.record.accept("omitted", Hypotheses.omitted(restricted, wide, OPTIONS));
        trial.record.accept(
                "robust omitted", Hypotheses.omitted(narrow.fit(OPTIONS.errors(Errors.ROBUST)), wide, OPTIONS));
    }

    @Test
    void clustersMendTheSizeUnderDependence() {
        Map<String, Double> rates = rates("clustered", TRIALS, trial -> {
            Column cluster = column(i -> i % 50);
            IntToDoubleFunction error = i -> Math.sqrt(0.5) * (trial.e[i] + trial.v[i % 50]);
            Model narrow = trial.model("tobit", trial.narrow(), error);
            Model wide = trial.model("tobit", trial.narrow().with("z", column(i -> trial.v[50 + i % 50])), error);
            trial.record.accept("plain", Hypotheses.omitted(narrow.fit(OPTIONS), wide, OPTIONS));
            trial.record.accept(
                    "clustered",
                    Hypotheses.omitted(narrow.clusters(cluster).fit(OPTIONS), wide.clusters(cluster), OPTIONS));
        });
        assertTrue(rates.remove("plain") > 3 * LEVEL);
        assertSizes(rates);
    }

    @Test
    void systemsHaveTheRightSizeAndPower() {
        assertSizes(rates("selection size", TRIALS, trial -> {
            Regressors outcome = Regressors.intercept().with("x", Column.of(trial.x));
            Fit fit = trial.selection(outcome, 0).fit(OPTIONS);
            trial.record.accept("independence", Hypotheses.independence(fit));
            trial.record.accept("omitted", Hypotheses.omitted(fit, trial.selection(trial.narrow(), 0), OPTIONS));
        }));
        assertPower(rates("selection power", POWER_TRIALS, trial -> {
            Fit fit = trial.selection(trial.narrow(), 0.5).fit(OPTIONS);
            // A sample whose correlation runs to its bound has no test, and so rejects nothing.
            if (fit.status() == Status.OK) {
                trial.record.accept("independence", Hypotheses.independence(fit));
            }
        }));
    }

    private static Map<String, Double> rates(String design, int trials, Consumer<Trial> experiment) {
        Random random = new Random(design.hashCode());
        Map<String, Double> rates = new LinkedHashMap<>();
        for (int trial = 0; trial < trials; trial++) {
            experiment.accept(new Trial(
                    random, (name, test) -> rates.merge(name, test.pValue() < LEVEL ? 1.0 / trials : 0, Double::sum)));
        }
        if (System.getProperty("ogive.trials") != null) {
            rates.forEach(
                    (name, rate) -> System.out.printf(Locale.ROOT, "rate: %s, %s: %.1f%%%n", design, name, 100 * rate));
        }
        return rates;
    }

    /** Three errors of the simulation, and one point for what 300 rows leave of the large-sample theory. */
    private static void assertSizes(Map<String, Double> rates) {
        double tolerance = 0.01 + 3 * Math.sqrt(LEVEL * (1 - LEVEL) / TRIALS);
        assertAll(rates.entrySet().stream()
                .map(rate -> () -> assertEquals(LEVEL, rate.getValue(), tolerance, rate.getKey())));
    }

    private static void assertPower(Map<String, Double> rates) {
        assertTrue(!rates.isEmpty() && rates.values().stream().allMatch(rate -> rate > 0.5), rates::toString);
    }

    private static double[] rows(IntToDoubleFunction value) {
        return IntStream.range(0, ROWS).mapToDouble(value).toArray();
    }

    private static Column column(IntToDoubleFunction value) {
        return Column.of(rows(value));
    }
}
