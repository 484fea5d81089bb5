package io.ogive;

import static io.ogive.testing.Checks.assertMaximum;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Choices;
import io.ogive.testing.Choices.Row;
import io.ogive.testing.Naive;
import io.ogive.testing.Travel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class MultinomialProbitTest {
    private static final Choices THREE = Choices.simulate(1, 400, 3, 0.4);
    private static final Fit AUTO = THREE.model().fit();

    /** The values are from the likelihood written out in R, with a numerical maximum and Hessian. */
    @Test
    void travelModesMatchAnIndependentFitWithEitherBase() {
        Fit fit = Travel.model("air", "bus", "car", "train").fit();
        assertOk(fit);
        assertEquals(
                List.of(
                        "choice~gcost",
                        "choice~wait",
                        "choice~(Intercept)[bus]",
                        "choice~(Intercept)[car]",
                        "choice~(Intercept)[train]",
                        "choice~income[bus]",
                        "choice~income[car]",
                        "choice~income[train]",
                        "sigma(choice[car])",
                        "sigma(choice[train])",
                        "rho(choice[bus],choice[car])",
                        "rho(choice[bus],choice[train])",
                        "rho(choice[car],choice[train])"),
                fit.names());
        double[][] expected = {
            {-0.007683953233, 0.002145893754},
            {-0.02966811314, 0.007541330313},
            {-0.04500353822, 0.3760056346},
            {-1.442053982, 0.6394047881},
            {0.442082693, 0.3106747695},
            {-0.01003531622, 0.006356734094},
            {-0.003866325681, 0.006145295868},
            {-0.02298010579, 0.00789528989},
            {0.9682188587, 0.184674675},
            {1.112532491, 0.2086770026},
            {0.8952695081, 0.06099807343},
            {0.890915003, 0.0702325495},
            {0.789488049, 0.120078749}
        };
        for (int p = 0; p < expected.length; p++) {
            assertEquals(
                    expected[p][0],
                    fit.coefficients()[p],
                    1e-3 * expected[p][1],
                    fit.names().get(p));
            assertEquals(
                    expected[p][1],
                    fit.standardErrors()[p],
                    1e-3 * expected[p][1],
                    fit.names().get(p));
        }
        assertEquals(-190.092502216088, fit.logLikelihood(), 1e-6);
        assertEquals(210, fit.observations());
        assertEquals(
                List.of(new EquationSummary(
                        "choice", "multinomial probit", 210, Map.of("air", 58L, "bus", 30L, "car", 59L, "train", 63L))),
                fit.equations());
        assertEquals(
                fit.logLikelihood(),
                Travel.model("train", "car", "air", "bus").fit().logLikelihood(),
                1e-7);
    }

    /** This also checks the score and the information, against differences of the independent likelihood. */
    @Test
    void differingChoiceSetsMaximiseTheTextbookLikelihood() {
        assertMaximum(textbook(THREE, Row::x, _ -> 0), AUTO);
        assertEquals(List.of(), AUTO.warnings());
    }

    @Test
    void anOffsetEntersEachUtility() {
        ToDoubleFunction<Row> offset = row -> 0.2 * Math.sin(row.id() + 2 * row.alternative());
        assertMaximum(
                textbook(THREE, Row::x, offset),
                THREE.model().generic(THREE.x().offset(THREE.column(offset))).fit());
    }

    @Test
    void aRegressorMayBeCollinearInOneEquationAlone() {
        Choices full = Choices.simulate(2, 400, 3, 0);
        ToDoubleFunction<Row> x = row -> switch (row.alternative()) {
            case 0 -> 0;
            case 1 -> 0.3 - 0.5 * row.z();
            default -> row.x();
        };
        // The correlation is weakly identified here, so only the value is compared, at a given point.
        Fit fit = full.model()
                .generic(Regressors.intercept().with("x", full.column(x)))
                .fit(Fitting.defaults().method(Method.EM).maxIterations(5));
        assertEquals(textbook(full, x, _ -> 0).applyAsDouble(fit.coefficients()), fit.logLikelihood(), 1e-7);
        assertEquals(List.of(), fit.warnings());
    }

    @Test
    void emClimbsToTheSameMaximum() {
        for (Method method : List.of(Method.EM, Method.ECM)) {
            Fit em = THREE.model().fit(Fitting.defaults().method(method));
            assertSameFit(AUTO, em);
            for (int i = 1; i < em.history().size(); i++) {
                assertTrue(em.history().get(i).logLikelihood()
                        >= em.history().get(i - 1).logLikelihood() - 1e-10);
            }
        }
    }

    @Test
    void secmGivesTheObservedInformation() {
        Fit secm = THREE.model().fit(Fitting.defaults().errors(Errors.SECM));
        assertOk(secm);
        for (int p = 0; p < AUTO.names().size(); p++) {
            assertEquals(1, secm.standardErrors()[p] / AUTO.standardErrors()[p], 1e-3);
        }
    }

    @Test
    void monteCarloEmEndsNearTheMaximum() {
        Fit mcem = THREE.model().fit(Fitting.defaults().method(Method.MCEM));
        assertOk(mcem);
        for (int p = 0; p < AUTO.names().size(); p++) {
            assertEquals(AUTO.coefficients()[p], mcem.coefficients()[p], 0.25 * AUTO.standardErrors()[p]);
        }
    }

    @Test
    void rowOrderAndBaseDoNotMatter() {
        List<Row> rows = new ArrayList<>(THREE.rows());
        Collections.shuffle(rows, new Random(3));
        assertArrayEquals(
                AUTO.coefficients(), new Choices(3, rows).model().fit().coefficients());
        Choices four = Choices.simulate(4, 300, 4, 0.6);
        List<Row> turned = four.rows().stream()
                .map(row -> new Row(row.id(), (row.alternative() + 1) % 4, row.chosen(), row.x(), row.z()))
                .toList();
        Fit fit = four.model().fit();
        assertOk(fit);
        assertEquals(fit.logLikelihood(), new Choices(4, turned).model().fit().logLikelihood(), 1e-7);
    }

    @Test
    void aDistantOriginChangesOnlyTheIntercepts() {
        Fit fit = THREE.model()
                .generic(Regressors.intercept().with("x", THREE.column(row -> 1e6 + row.x())))
                .byCase(Regressors.intercept().with("z", THREE.column(row -> 1e8 + row.z())))
                .fit();
        assertOk(fit);
        for (String name : List.of("choice~x", "choice~z[b]", "choice~z[c]")) {
            assertEquals(AUTO.parameter(name).estimate(), fit.parameter(name).estimate(), 1e-5);
        }
    }

    @Test
    void aStartIsReadInTheUsersUnits() {
        Fit fit = THREE.model().fit(Fitting.defaults().start(estimates(AUTO)));
        assertEquals(AUTO.logLikelihood(), fit.history().getFirst().logLikelihood(), 1e-9);
    }

    @Test
    void weightsCountCasesAndCopiesInAClusterAddNothing() {
        List<Row> rows = new ArrayList<>();
        for (Row row : THREE.rows()) {
            for (int copy = 0; copy < row.id() % 3; copy++) {
                rows.add(new Row(row.id() + 1000 * copy, row.alternative(), row.chosen(), row.x(), row.z()));
            }
        }
        Choices copies = new Choices(3, rows);
        Column weights = THREE.column(row -> row.id() % 3);
        Fit weighted = THREE.model().frequencyWeights(weights).fit();
        assertSameFit(copies.model().fit(), weighted);
        assertEquals(400, weighted.observations());
        assertSameFit(
                copies.model().clusters(copies.column(row -> row.id() % 1000)).fit(),
                THREE.model().samplingWeights(weights).fit());
    }

    @Test
    void twoAlternativesAreTheBinaryProbit() {
        Choices two = Choices.simulate(5, 300, 2, 0);
        double[] y = new double[300];
        double[][] x = new double[300][];
        for (int i = 0; i < y.length; i++) {
            Row second = two.rows().get(2 * i + 1);
            y[i] = second.chosen();
            x[i] = new double[] {second.x() - two.rows().get(2 * i).x(), 1, second.z()};
        }
        Fit fit = two.model().fit();
        assertSameFit(
                Probit.of(Column.of(y), Regressors.of(x).withoutIntercept()).fit(), fit);
        assertEquals(List.of("choice~x", "choice~(Intercept)[b]", "choice~z[b]"), fit.names());
    }

    @Test
    void fiveAlternativesRecoverTheTruth() {
        MultinomialProbit model = Choices.simulate(6, 1000, 5, 0.3).model();
        Fitting options = Fitting.defaults().simulations(64);
        Fit fit = model.fit(options);
        Fit outer = model.fit(options.errors(Errors.OPG).start(estimates(fit)));
        assertOk(fit);
        assertTrue(fit.logLikelihoodError() > 0);
        double[] truth = {-1, 0.1, 0.2, 0.3, 0.4, 0.2, 0.4, 0.6, 0.8, 1, 1, 1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
        for (int p = 0; p < truth.length; p++) {
            assertEquals(
                    truth[p],
                    fit.coefficients()[p],
                    3 * fit.standardErrors()[p],
                    fit.names().get(p));
            // The model is true, so the two estimators of the information differ by sampling error alone.
            assertEquals(1, outer.standardErrors()[p] / fit.standardErrors()[p], 0.15);
        }
    }

    private static Map<String, Double> estimates(Fit fit) {
        return fit.parameters().stream().collect(Collectors.toMap(Parameter::name, Parameter::estimate));
    }

    /** The likelihood of three alternatives, from the differences between the chosen utility and the others on offer. */
    private static ToDoubleFunction<double[]> textbook(
            Choices data, ToDoubleFunction<Row> x, ToDoubleFunction<Row> offset) {
        Map<Integer, List<Row>> cases = data.rows().stream().collect(Collectors.groupingBy(Row::id));
        return t -> {
            double[][] omega = {{0, 0, 0}, {0, 1, t[5] * t[6]}, {0, t[5] * t[6], t[5] * t[5]}};
            ToDoubleFunction<Row> utility = row -> t[0] * x.applyAsDouble(row)
                    + offset.applyAsDouble(row)
                    + (row.alternative() == 0 ? 0 : t[row.alternative()] + t[2 + row.alternative()] * row.z());
            double sum = 0;
            for (List<Row> offered : cases.values()) {
                Row best = offered.stream()
                        .filter(row -> row.chosen() == 1)
                        .findFirst()
                        .orElseThrow();
                List<Row> rest =
                        offered.stream().filter(row -> row.chosen() == 0).toList();
                int c = best.alternative();
                int i = rest.getFirst().alternative();
                int j = rest.getLast().alternative();
                double first = Math.sqrt(omega[c][c] - 2 * omega[c][i] + omega[i][i]);
                double second = Math.sqrt(omega[c][c] - 2 * omega[c][j] + omega[j][j]);
                double h = (utility.applyAsDouble(best) - utility.applyAsDouble(rest.getFirst())) / first;
                double k = (utility.applyAsDouble(best) - utility.applyAsDouble(rest.getLast())) / second;
                double r = (omega[c][c] - omega[c][i] - omega[c][j] + omega[i][j]) / (first * second);
                sum += Math.log(i == j ? Naive.NORMAL.cumulativeProbability(h) : bivariate(h, k, r));
            }
            return sum;
        };
    }

    /** Φ₂ as the integral of its density over the arcsine of the correlation, by Simpson's rule. */
    private static double bivariate(double h, double k, double r) {
        int steps = 120;
        double step = Math.asin(r) / steps;
        double sum = 0;
        for (int s = 0; s <= steps; s++) {
            double sine = Math.sin(s * step);
            int weight = s == 0 || s == steps ? 1 : 2 + 2 * (s % 2);
            sum += weight * Math.exp(-(h * h - 2 * h * k * sine + k * k) / (2 * (1 - sine * sine)));
        }
        return Naive.NORMAL.cumulativeProbability(h) * Naive.NORMAL.cumulativeProbability(k)
                + sum * step / (6 * Math.PI);
    }
}
