package io.ogive.workflow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Effect;
import io.ogive.Fit;
import io.ogive.Group;
import io.ogive.Linear;
import io.ogive.Model;
import io.ogive.Predictions;
import io.ogive.Probit;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.Status;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Predictions and effects for known, typical and average groups, against their closed forms. */
class GroupedPredictionTest {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final Panel PANEL = new Panel();
    private static final FittedModel TOBIT = PANEL.fit("tobit(y, lower=0) ~ x + (1 + x | name)");
    private static final List<LevelEffect> LEVELS = TOBIT.levelEffects();

    /** The Tobit's mean, at the parameters in the fit's order. */
    private static double mean(double[] theta, Group group, int level, double x) {
        double index = theta[0] + theta[1] * x;
        double variance = theta[2] * theta[2];
        if (group == Group.KNOWN) {
            index += LEVELS.stream()
                    .filter(effect -> effect.level().equals("unit " + level))
                    .mapToDouble(effect -> effect.estimate() * (effect.term().equals("x") ? x : 1))
                    .sum();
        } else if (group == Group.AVERAGE) {
            variance += theta[3] * theta[3] + 2 * theta[5] * theta[3] * theta[4] * x + theta[4] * theta[4] * x * x;
        }
        double sd = Math.sqrt(variance);
        return index * NORMAL.cumulativeProbability(index / sd) + sd * NORMAL.density(index / sd);
    }

    @ParameterizedTest
    @EnumSource
    void predictionsAndTheScorerHaveTheGroupsMean(Group group) {
        assertEquals(Status.OK, TOBIT.fit().status());
        Data data = group == Group.KNOWN ? PANEL.data() : Data.columns(Map.of("x", PANEL.x));
        double[] means = TOBIT.predict(data, group).column("mean(y)");
        FormulaScorer scorer = TOBIT.scorer(group);
        assertEquals(group == Group.KNOWN ? List.of("x", "name") : List.of("x"), scorer.inputs());
        for (int row = 0; row < Panel.ROWS; row++) {
            double expected = mean(TOBIT.fit().coefficients(), group, Panel.group(row), PANEL.x[row]);
            assertEquals(expected, means[row], 1e-10);
            assertEquals(
                    expected,
                    scorer.score(Map.of("x", PANEL.x[row], "name", "unit " + Panel.group(row)))
                            .get("mean(y)"),
                    1e-10);
        }
    }

    @Test
    void aNewOrMissingLevelGetsTheAverageAndIsCounted() {
        PredictedColumns predicted = TOBIT.predict(
                Data.columns(Map.of("x", new double[] {2, 2, 2}, "name", new String[] {"unit 3", "stranger", null})));
        double[] theta = TOBIT.fit().coefficients();
        double average = mean(theta, Group.AVERAGE, 0, 2);
        assertArrayEquals(
                new double[] {mean(theta, Group.KNOWN, 3, 2), average, average}, predicted.column("mean(y)"), 1e-10);
        assertTrue(predicted.warnings().toString().contains("in 2 of 3 rows, name is missing or has a level"));
        assertEquals(
                average,
                TOBIT.scorer().score(Map.of("x", 2, "name", "stranger")).get("mean(y)"),
                1e-10);
    }

    @ParameterizedTest
    @EnumSource
    void aSlopeAndItsErrorAllowForTheRandomSlope(Group group) {
        ToDoubleFunction<double[]> slope = theta -> IntStream.range(0, Panel.ROWS)
                .mapToDouble(row -> (mean(theta, group, Panel.group(row), PANEL.x[row] + 1e-4)
                                - mean(theta, group, Panel.group(row), PANEL.x[row] - 1e-4))
                        / 2e-4)
                .average()
                .orElseThrow();
        AverageEffects effects = group == Group.AVERAGE
                ? TOBIT.effects(Data.columns(Map.of("x", PANEL.x, "y", PANEL.y)))
                : TOBIT.effects(PANEL.data(), group);
        Effect effect = effects.of("marginal").getFirst();
        assertEquals(slope.applyAsDouble(TOBIT.fit().coefficients()), effect.estimate(), 1e-7);
        assertEquals(deltaError(TOBIT.fit(), slope), effect.standardError(), 1e-6);
    }

    private static double deltaError(Fit fit, ToDoubleFunction<double[]> function) {
        double[] gradient = new double[fit.names().size()];
        for (int p = 0; p < gradient.length; p++) {
            double[] up = fit.coefficients();
            double[] down = fit.coefficients();
            up[p] += 1e-4;
            down[p] -= 1e-4;
            gradient[p] = (function.applyAsDouble(up) - function.applyAsDouble(down)) / 2e-4;
        }
        double[][] covariance = fit.covariance();
        return Math.sqrt(IntStream.range(0, gradient.length)
                .mapToDouble(p -> IntStream.range(0, gradient.length)
                        .mapToDouble(q -> gradient[p] * covariance[p][q] * gradient[q])
                        .sum())
                .sum());
    }

    /** Dummies give the same model, and carry the effects' dependence on the slope in their covariance. */
    @ParameterizedTest
    @ValueSource(strings = {"tobit(y, lower=-1)", "probit(y > 1)", "ordered(cut(y, c(-Inf, 0, 1, Inf)))"})
    void absorbedEffectsPredictAsDummiesDo(String response) {
        Panel panel = new Panel()
                .put("a", row -> "a" + Math.min(Panel.group(row) / 4, 7))
                .put("t", row -> row / 80);
        panel.put("far", row -> 50 + panel.x[row]);
        FittedModel absorbed = panel.fit(response + " ~ far + absorb(a + t)");
        FittedModel dummies = panel.fit(response + " ~ far + a + factor(t)");
        PredictedColumns expected = dummies.predict(panel.data());
        String outcome = expected.names().get(1);
        assertArrayEquals(
                expected.column(outcome), absorbed.predict(panel.data()).column(outcome), 1e-5);

        Effect exact = dummies.effects(panel.data(), "far").of("marginal").getFirst();
        Effect effect = absorbed.effects(panel.data()).of("marginal").getFirst();
        assertEquals(exact.estimate(), effect.estimate(), 1e-6);
        // What is left out is the noise of the effects themselves.
        assertEquals(1, effect.standardError() / exact.standardError(), 0.1);

        double mean = Arrays.stream(absorbed.predict(panel.data()).column("linear(y)"))
                .average()
                .orElseThrow();
        double far = 50 + Arrays.stream(panel.x).average().orElseThrow();
        PredictedColumns fresh =
                absorbed.predict(Data.columns(Map.of("far", List.of(far), "a", List.of("new"), "t", List.of(9))));
        assertEquals(mean, fresh.column("linear(y)")[0], 1e-9);
        assertEquals(
                mean, absorbed.scorer(Group.TYPICAL).score(Map.of("far", far)).get("linear(y)"), 1e-9);
        assertTrue(
                fresh.warnings().toString().contains("in 1 of 1 rows, a is missing or has a level with no estimate"));
    }

    /** A probit and a linear equation with correlated effects, at stated values. */
    private static Predictions selection(double[] x, double[] levels) {
        Column column = Column.of(x);
        RandomEffects intercepts = RandomEffects.of("g", Column.of(levels));
        Map<String, Double> values =
                new HashMap<>(Map.of("d~(Intercept)", 0.3, "y~x", 0.7, "sigma(y)", 1.5, "rho(d,y)", -0.4));
        values.putAll(Map.of(
                "sd(d~(Intercept)|g)",
                0.8,
                "sd(y~(Intercept)|g)",
                2.0,
                "sd(y~x|g)",
                0.5,
                "cor(d~(Intercept),y~(Intercept)|g)",
                0.6,
                "cor(d~(Intercept),y~x|g)",
                -0.2,
                "cor(y~(Intercept),y~x|g)",
                0.1));
        return Model.of(
                        Probit.of(Column.constant(0), Regressors.intercept().random(intercepts))
                                .named("d"),
                        Linear.of(
                                Column.constant(0),
                                Regressors.intercept().with("x", column).random(intercepts.with("x", column))))
                .predict(values);
    }

    private static double[] read(Column column) {
        double[] values = new double[(int) column.size()];
        column.read(0, values.length, values);
        return values;
    }

    @Test
    void selectionActsThroughTheErrorsAndTheEffects() {
        double[] x = {-2, 0, 0, 3};
        double sd = Math.hypot(1, 0.8);
        for (int level = 0; level <= 1; level++) {
            double[] means =
                    read(selection(x, new double[4]).given("y", "d", level).get("mean(y|d=" + level + ")"));
            double sign = 2 * level - 1;
            double mills = sign * NORMAL.density(0.3 / sd) / NORMAL.cumulativeProbability(sign * 0.3 / sd);
            for (int row = 0; row < x.length; row++) {
                double covariance = -0.4 * 1.5 + 0.8 * (0.6 * 2 - 0.2 * 0.5 * x[row]);
                assertEquals(0.7 * x[row] + covariance / sd * mills, means[row], 1e-10);
            }
        }
    }

    @Test
    void aLevelsRowsShareItsDrawnEffects() {
        int pairs = 20_000;
        double[] x = new double[2 * pairs];
        Arrays.setAll(x, row -> row % 2 * 2);
        Predictions model = selection(
                x,
                IntStream.range(0, x.length)
                        .map(row -> row / 2)
                        .asDoubleStream()
                        .toArray());
        double[] y = read(model.draw("y", 5));
        double[] d = read(model.drawLatent("d", 5));
        // The tolerances are four standard errors.
        assertEquals(1.5 * 1.5 + 4, meanOver(pairs, i -> y[2 * i] * y[2 * i]), 0.25);
        assertEquals(4 + 0.1 * 2 * 0.5 * 2, meanOver(pairs, i -> y[2 * i] * (y[2 * i + 1] - 1.4)), 0.23);
        assertEquals(0.6 * 0.8 * 2, meanOver(pairs, i -> y[2 * i] * (d[2 * i + 1] - 0.3)), 0.1);
        assertEquals(0, meanOver(pairs - 1, i -> y[2 * i] * y[2 * i + 2]), 0.18);
    }

    private static double meanOver(int count, IntToDoubleFunction term) {
        return IntStream.range(0, count).mapToDouble(term).average().orElseThrow();
    }
}
