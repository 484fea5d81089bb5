package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertOk;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Fair;
import io.ogive.testing.Naive;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Published values, values from R's survreg, glm and lm on Fair's data, and cases worked by hand. */
class KnownAnswersTest {
    private static final Data FAIR = Fair.on("age", "rating");
    private static final Column AFFAIRS = Column.of(FAIR.y());
    private static final Regressors X = Regressors.of(FAIR.x());

    @ParameterizedTest
    @CsvSource({"AUTO, SCALAR", "AUTO, VECTOR", "EM, SCALAR", "EM, VECTOR"})
    void reproducesRuudsTableOne(Method method, Kernel kernel) {
        Fit fit = Fair.on(
                        "gender",
                        "age",
                        "yearsmarried",
                        "children",
                        "religiousness",
                        "education",
                        "occupation",
                        "rating")
                .tobit()
                .fit(Fitting.defaults().method(method).kernel(kernel));
        double[] estimates = {7.6085, 0.94579, -0.19270, 0.53319, 1.0192, -1.6990, 0.025361, 0.21298, -2.2733, 8.2584};
        double[] errors = {3.9060, 1.0629, 0.08097, 0.14661, 1.2796, 0.40548, 0.22767, 0.32116, 0.41541, 0.55458};
        assertOk(fit);
        assertEquals(kernel, fit.backend().kernel());
        assertEquals(-704.731, fit.logLikelihood(), 5e-4);
        // The table has five significant digits, and four in one error.
        for (int p = 0; p < estimates.length; p++) {
            assertEquals(estimates[p], fit.coefficients()[p], 5e-5 * Math.abs(estimates[p]));
            assertEquals(errors[p], fit.standardErrors()[p], Math.max(5e-6, 5e-5 * errors[p]));
        }
        assertEquals(
                Map.of("left-censored", 451L, "uncensored", 150L),
                fit.equations().getFirst().counts());
    }

    @Test
    void leftLimit() {
        agrees(
                FAIR.tobit(),
                -721.793704203,
                of(2.98194985974, 0.0434631048732, -2.67148739246, 8.73403127469),
                of(2.50193613364, 0.0512584048944, 0.426793319783, 0.590623640583));
    }

    @Test
    void rightLimit() {
        agrees(
                Tobit.of(AFFAIRS, X).upper(3),
                -963.662807368,
                of(1.94048675361, 0.00399770883689, -0.349136538015, 1.28116744358),
                of(0.30250821711, 0.00580022495542, 0.0496162754562, 0.0429132886765));
    }

    @Test
    void twoLimits() {
        agrees(
                FAIR.tobit().upper(4),
                -515.360891297,
                of(2.91654590106, 0.038530254969, -2.57956091417, 8.40180933919),
                of(2.4848130041, 0.0504829641769, 0.480705801405, 0.930622496294));
    }

    @Test
    void limitsByRow() {
        Column lower = Column.of(FAIR.byRow(i -> i % 3 == 0 ? Double.NEGATIVE_INFINITY : i % 3 - 1));
        Column upper = Column.of(FAIR.byRow(i -> i % 2 == 0 ? 7 : Double.POSITIVE_INFINITY));
        agrees(
                Tobit.of(AFFAIRS, X).lower(lower).upper(upper),
                -982.617170317,
                of(2.91375402927, 0.0281441600808, -1.13680685947, 4.97846599074),
                of(1.29532479341, 0.0255299327064, 0.21132926304, 0.244681452932));
    }

    @Test
    void offset() {
        agrees(
                Tobit.of(AFFAIRS, X.offset(Column.of(Fair.column("yearsmarried"))))
                        .lower(0),
                -722.657672134,
                of(7.25101855923, -0.40606431703, -2.3929325632, 9.41420901428),
                of(2.78042237686, 0.0581055493918, 0.464161773491, 0.605762427578));
    }

    @Test
    void noIntercept() {
        agrees(
                Tobit.of(AFFAIRS, X.withoutIntercept()).lower(0),
                -722.494614156,
                of(0.0909380261081, -2.34310631706, 8.82787577106),
                of(0.0323384112724, 0.319608611385, 0.593607005069));
    }

    @Test
    void whereIgnoresWhatOtherRowsHold() {
        double[] older = FAIR.byRow(i -> FAIR.x()[i][0] > 30 ? 1 : 0);
        Data holed = FAIR.withResponse(i -> older[i] == 1 ? FAIR.y()[i] : Double.NaN)
                .withColumn(1, i -> FAIR.x()[i][1] / older[i]);
        agrees(
                holed.tobit().where(Column.of(older)),
                -447.25942268,
                of(10.5621212952, -0.119640275964, -2.87615833123, 8.88446673631),
                of(3.91652975594, 0.0849459203057, 0.551008151415, 0.75144865237));
    }

    /** The probit errors are from the observed information at glm's estimate. */
    @Test
    void probit() {
        agrees(
                FAIR.probit(),
                -319.070605792,
                of(0.410180116809, 0.00185143245115, -0.300348152024),
                of(0.311209955752, 0.00621725276741, 0.0510939296281));
    }

    @Test
    void probitWithOffsetAndNoIntercept() {
        double[] years = Fair.column("yearsmarried");
        Regressors x = X.withoutIntercept().offset(Column.of(FAIR.byRow(i -> years[i] / 10)));
        agrees(
                Probit.of(Column.of(FAIR.byRow(i -> Math.signum(FAIR.y()[i]))), x),
                -323.341377033,
                of(-0.029484970783, -0.158634525713),
                of(0.00407553951489, 0.0356617832131));
    }

    @Test
    void linear() {
        agrees(
                Linear.of(AFFAIRS, X),
                -1544.62458084,
                of(4.16971433133, 0.0146484770445, -0.811261035726, 3.16183414072),
                of(0.731644373986, 0.0141801158539, 0.119396451859, 0.0911983226514));
    }

    /** Three ones in four give Φ(β) = 3/4, and the delta method gives the error of β. */
    @Test
    void probitByHand() {
        double beta = Naive.NORMAL.inverseCumulativeProbability(0.75);
        agrees(
                Probit.of(of(1, 0, 1, 1), new double[4][0]),
                3 * Math.log(0.75) + Math.log(0.25),
                of(beta),
                of(Math.sqrt(0.75 * 0.25 / 4) / Naive.NORMAL.density(beta)));
    }

    /** By symmetry the mean is 0, which is the limit of the two censored rows. Each has probability 1/2, whatever σ. */
    @Test
    void tobitByHand() {
        Fit fit = Tobit.of(of(-2, 2, 0, 0), new double[4][0])
                .lower(Column.of(of(-9, -9, 0, -9)))
                .upper(Column.of(of(9, 9, 9, 0)))
                .fit();
        // Each value gives the mean an information of 1/σ², and each censored row 2/(πσ²).
        assertClose(of(0, 2), of(2 / Math.sqrt(2 + 4 / Math.PI), 1), fit);
        assertEquals(-Math.log(8 * Math.PI) - 1 + 2 * Math.log(0.5), fit.logLikelihood(), 1e-12);
    }

    @Test
    void reportsNamesIntervalsAndPValues() {
        Fit fit = Tobit.of(AFFAIRS, Regressors.of(FAIR.x(), "age", "rating"))
                .lower(0)
                .named("affairs")
                .fit();
        assertEquals(List.of("affairs~(Intercept)", "affairs~age", "affairs~rating", "sigma(affairs)"), fit.names());
        Parameter age = fit.parameter("affairs~age");
        assertEquals(0.0434631049 - 1.959963985 * 0.0512584049, age.lower(), 1e-8);
        assertEquals(2 * Naive.NORMAL.survivalProbability(0.0434631049 / 0.0512584049), age.pValue(), 1e-7);
        assertEquals(
                8.73403127 * Math.exp(1.959963985 * 0.59062364 / 8.73403127),
                fit.parameter("sigma(affairs)").upper(),
                1e-6);
    }

    private static void agrees(Equation model, double logLikelihood, double[] estimates, double[] errors) {
        for (Method method : List.of(Method.AUTO, Method.EM)) {
            Fit fit = model.fit(Fitting.defaults().method(method));
            assertClose(estimates, errors, fit);
            assertEquals(logLikelihood, fit.logLikelihood(), 1e-7);
        }
    }

    private static double[] of(double... values) {
        return values;
    }
}
