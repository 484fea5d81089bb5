package io.ogive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Matrix;
import io.ogive.testing.Data;
import io.ogive.testing.Latents;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A timestamp and its square give the effects and tests of the same model with the timestamp centred. */
class BadScalingTest {
    private static final Data DATA = Data.simulate(8, 800, 1, 0.3, 0.5, 0.4);
    private static final double EPOCH = 1.7e9;

    /** The second regressor is set to a value, or left as it is for NaN. */
    private static Equation model(double origin, double second) {
        double[] time = DATA.byRow(i -> origin + Math.rint(3e4 * DATA.x()[i][0]));
        Regressors x = Regressors.intercept()
                .with("t", Column.of(time))
                .with("square", Column.of(DATA.byRow(i -> time[i] * time[i])))
                .with("z", Column.of(DATA.byRow(i -> Double.isNaN(second) ? DATA.x()[i][1] : second)));
        return Tobit.of(Column.of(DATA.y()), x).lower(0);
    }

    private static Effect effect(double origin, Result result, Effects effects) {
        return effects.change(
                        "z",
                        Outcomes.of(model(origin, 0).predict(result), "y"),
                        Outcomes.of(model(origin, 1).predict(result), "y"))
                .getFirst();
    }

    static Stream<Function<Equation, Result>> estimators() {
        return Stream.of(
                Equation::fit,
                model -> model.fit(Fitting.defaults().errors(Errors.ROBUST)),
                model -> model.sample(Sampling.defaults().draws(200)));
    }

    @ParameterizedTest
    @MethodSource("estimators")
    void anEffectKeepsItsStandardError(Function<Equation, Result> estimator) {
        Result centred = estimator.apply(model(0, Double.NaN));
        Result raw = estimator.apply(model(EPOCH, Double.NaN));
        Effect expected = effect(0, centred, Effects.of(centred));
        Effect actual = effect(EPOCH, raw, Effects.of(raw));
        assertNull(actual.problem());
        assertEquals(expected.standardError(), actual.standardError(), 1e-3 * expected.standardError());
    }

    @Test
    void theCovarianceAloneSaysThatItHasLostTheDigits() {
        Fit raw = model(EPOCH, Double.NaN).fit();
        Effect effect = effect(EPOCH, raw, Effects.of(raw.names(), raw.covariance()));
        assertEquals(effect(EPOCH, raw, Effects.of(raw)).estimate(), effect.estimate());
        assertEquals(Double.NaN, effect.standardError());
        assertTrue(effect.problem().contains("rounding"), effect.problem());
    }

    @Test
    void aJointTestKeepsItsStatistic() {
        String[] none = {"y~(Intercept) = 0", "y~t = 0", "y~square = 0"};
        double expected = Hypotheses.wald(model(0, Double.NaN).fit(), none).statistic();
        assertEquals(
                expected, Hypotheses.wald(model(EPOCH, Double.NaN).fit(), none).statistic(), 1e-3 * expected);
    }

    /** Shares that sum to 1, and fewer clusters than parameters, make a covariance singular. */
    @Test
    void theRootTimesItsTransposeIsTheCovariance() {
        Latents rows = Latents.simulate(2, 400);
        Data data = rows.equations().getFirst();
        for (Result result : List.<Result>of(
                rows.selection().fit(),
                rows.selection().fit(Fitting.defaults().method(Method.TWOSTEP)),
                rows.selection().sample(Sampling.defaults().draws(50)),
                rows.selection().clusters(Column.of(data.byRow(i -> i % 4))).fit(),
                Linear.of(Column.of(data.byRow(i -> data.y()[i] + 6 * (i % 2))), Regressors.of(data.x()))
                        .classes(2)
                        .fit())) {
            Matrix root = Matrix.ofRows(result.covarianceRoot().orElseThrow());
            assertEquals(root.rows, root.columns);
            double[][] product = root.times(root.transpose()).toRows();
            for (int i = 0; i < product.length; i++) {
                assertArrayEquals(result.covariance()[i], product[i], 1e-12);
            }
        }
    }
}
