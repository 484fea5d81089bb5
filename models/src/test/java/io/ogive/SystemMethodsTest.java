package io.ogive;

import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Matrix;
import io.ogive.testing.Mixed;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every method on a system against the default one, and the published fits. */
class SystemMethodsTest {
    private static final Model MIXED =
            Mixed.of(21, 200, PROBIT, ORDERED, TOBIT).selected(2, 1).model();
    private static final Model TREATMENT = Mixed.of(22, 200, PROBIT, TOBIT).model();

    @ParameterizedTest
    @EnumSource(names = {"EM", "ECM", "MULTICYCLE", "SQUAREM", "NEWTON", "BHHH", "SWITCH", "BLEND"})
    void deterministicMethodsClimbToOneMaximum(Method method) {
        Fit fit = MIXED.fit(Fitting.defaults().method(method));
        assertSameFit(MIXED.fit(), fit);
        for (int i = 1; i < fit.history().size(); i++) {
            assertTrue(
                    fit.history().get(i).logLikelihood()
                            >= fit.history().get(i - 1).logLikelihood() - 1e-9,
                    "step " + i);
        }
    }

    @Test
    void expansionSavesIterations() {
        Mixed system = new Mixed(23, 300, new double[] {0.9, 0.9}, PROBIT, PROBIT);
        // An offset would switch the expansion off.
        Model model = Model.of(
                system.equation(0, Regressors.intercept().with("x", Column.of(system.x[0]))),
                system.equation(1, Regressors.intercept().with("x", Column.of(system.x[1]))));
        int expanded = model.fit(Fitting.defaults().method(Method.EM)).iterations();
        int plain = model.fit(Fitting.defaults().method(Method.ECM)).iterations();
        assertTrue(expanded < plain, expanded + " against " + plain);
    }

    @Test
    void distantStartsReachOneAnswer() {
        Map<String, Double> start = Map.of("y0~x", -5.0, "y1~(Intercept)", 10.0, "sigma(y1)", 0.2, "rho(y0,y1)", -0.95);
        for (Method method : List.of(Method.AUTO, Method.EM)) {
            assertSameFit(
                    TREATMENT.fit(),
                    TREATMENT.fit(Fitting.defaults().method(method).start(start)));
        }
    }

    /** A hundred draws leave at most 0.15 of a standard error of noise here, and the other schedules about 0.03. */
    @ParameterizedTest
    @CsvSource({"SIMEM,0.5", "STEM,0.15", "MCEM,0.1", "MCEM_LINEAR,0.1"})
    void simulatedMethodsAndLouisApproachTheExactAnswer(Method method, double tolerance) {
        Fit exact = TREATMENT.fit();
        Fit fit = TREATMENT.fit(Fitting.defaults().method(method).errors(Errors.LOUIS));
        assertOk(fit);
        for (Parameter expected : exact.parameters()) {
            Parameter actual = fit.parameter(expected.name());
            assertEquals(expected.estimate(), actual.estimate(), tolerance * expected.standardError(), expected.name());
            assertEquals(1, actual.standardError() / expected.standardError(), 0.05, expected.name());
        }
    }

    @Test
    void secmAgreesWithTheObservedInformation() {
        Fit fit = MIXED.fit(Fitting.defaults().errors(Errors.SECM));
        assertOk(fit);
        assertArrayEquals(MIXED.fit().standardErrors(), fit.standardErrors(), 1e-4);
    }

    /** Van Dyk, Meng and Rubin (1995), tables 1 and 2. The selection equation has x2 and x3, not the printed x1 and x3. */
    @Test
    void vanDyksTableTwo() {
        Column x1 = Column.of(new double[] {-1, -1, -1, -1, 0, 0, 0, 0, 1, 1, 1, 1});
        Column x2 = Column.of(new double[] {1, 1, -1, -1, 1, -1, 1, -1, 1, 1, -1, -1});
        Column x3 = Column.of(new double[] {-1, -1, -1, 0, 0, 0, 2, 2, 2, 3, 3, 3});
        Column seen = Column.of(new double[] {0, 0, 0, 1, 1, 1, 0, 1, 1, 1, 1, 1});
        Column y = Column.of(new double[] {
            0, 0, 0, -0.1966688, 0.5583971, -0.7892194, 0, -0.4309087, 1.2447119, 1.369626, -0.4198308, -0.3999554
        });
        Regressors none = Regressors.intercept().withoutIntercept();
        Fit fit = Model.of(
                        Linear.of(y, none.with("x1", x1).with("x2", x2)).where(seen),
                        Probit.of(seen, none.with("x2", x2).with("x3", x3)).named("s"))
                .fit(Fitting.defaults().method(Method.ECM).errors(Errors.SECM).start(Map.of()));
        assertOk(fit);
        assertArrayEquals(new double[] {0.2643, 0.6248, -0.5263, 0.5274, 0.3377, 0.4818}, fit.coefficients(), 5e-5);
        assertArrayEquals(
                new double[] {0.0229, 0.0147, 0.2609, 0.1614, 0.0072, 0.2918},
                Matrix.ofRows(fit.covariance()).diagonal(),
                1e-4);
    }

    /** The expected values are from the likelihood written out in R. The lower maximum is the one in textbooks. */
    @Test
    void mrozHasTwoMaxima() throws IOException {
        List<List<String>> lines;
        try (InputStream in = getClass().getResourceAsStream("/mroz.csv")) {
            lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> List.of(
                            line.replace("yes", "1").replace(",no", ",0").split(",", -1)))
                    .toList();
        }
        Column works = column(lines, "lfp");
        Model model = Model.of(
                Probit.of(works, terms(lines, "age", "age^2", "fincome", "kids", "education"))
                        .named("lfp"),
                Linear.of(column(lines, "wage"), terms(lines, "experience", "experience^2", "education", "city"))
                        .named("wage")
                        .where(works));
        // Weights deepen the valley between the maxima, which the profile must still cross.
        assertEquals(
                3 * -1479.653923,
                model.frequencyWeights(Column.constant(3)).fit().logLikelihood(),
                1e-4);
        Fit fit = model.fit();
        assertOk(fit);
        assertEquals(-1479.653923, fit.logLikelihood(), 1e-5);
        assertEquals(0.9930819, fit.parameter("rho(lfp,wage)").estimate(), 1e-6);
        assertTrue(
                fit.warnings().toString().contains("another maximum, with log-likelihood -1581.258"),
                fit.warnings().toString());
    }

    /** On these simulated rows the likelihood factors into that of y3 and that of two probits given y3. */
    @Test
    void threeEquationsEndAtTheBoundaryOfTheirFactor() throws IOException {
        List<List<String>> lines;
        try (InputStream in = getClass().getResourceAsStream("/three-at-boundary.csv")) {
            lines = new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> List.of(line.split(",", -1)))
                    .toList();
        }
        Column d = column(lines, "d");
        Column y = column(lines, "y");
        Equation third = Linear.of(column(lines, "y3"), terms(lines, "x")).named("y3");
        Fit pair = Model.of(
                        Probit.of(d, terms(lines, "x", "z", "y3")).named("d"), Probit.of(y, terms(lines, "x", "y3")))
                .fit();
        Fit all = Model.of(Probit.of(d, terms(lines, "x", "z")).named("d"), Probit.of(y, terms(lines, "x")), third)
                .fit();
        assertEquals(Status.BOUNDARY, pair.status());
        assertEquals(Status.BOUNDARY, all.status());
        assertEquals(pair.logLikelihood() + third.fit().logLikelihood(), all.logLikelihood(), 0.01);
    }

    private static Regressors terms(List<List<String>> lines, String... terms) {
        Regressors regressors = Regressors.intercept();
        for (String term : terms) {
            regressors = regressors.with(term, column(lines, term));
        }
        return regressors;
    }

    private static Column column(List<List<String>> lines, String term) {
        int index = lines.getFirst().indexOf(term.replace("^2", ""));
        return Column.of(lines.stream()
                .skip(1)
                .mapToDouble(cells -> cells.get(index).isEmpty() ? Double.NaN : Double.parseDouble(cells.get(index)))
                .map(value -> term.endsWith("^2") ? value * value : value)
                .toArray());
    }
}
