package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static java.lang.Double.NaN;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LogLinearTest {
    private static final List<String> TWO = List.of("a", "b");
    private static final List<Method> METHODS = List.of(
            Method.AUTO,
            Method.EM,
            Method.ECM,
            Method.MULTICYCLE,
            Method.SQUAREM,
            Method.NEWTON,
            Method.SCORING,
            Method.BHHH,
            Method.SWITCH,
            Method.BLEND);

    /** Table 3 of van Dyk, Meng and Rubin (1995), with the terms in the order of their table 4. */
    private static final LogLinear INFANTS = LogLinear.of(column(3, 176, 4, 293, 17, 197, 2, 23, 10, 150, 5, 90))
            .factor("P", List.of("less", "more"), column(0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1))
            .factor("C", List.of("A", "B"), column(0, 0, 0, 0, 1, 1, 1, 1, NaN, NaN, NaN, NaN))
            .factor("S", List.of("died", "survived"), column(0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1))
            .term("P")
            .term("S")
            .term("C")
            .term("P", "S")
            .term("C", "S")
            .term("P", "C");

    @Test
    void reproducesTable4() {
        double[][] covariance = {
            {0.01383, -0.00182, 0.01026, 0.01225, 0.00902, -0.00119},
            {-0.00182, 0.00860, 0.00312, -0.00232, 0.00247, -0.00034},
            {0.01026, 0.00312, 0.01827, 0.00867, 0.01618, -0.00160},
            {0.01225, -0.00232, 0.00867, 0.01380, 0.00988, 0.00115},
            {0.00902, 0.00247, 0.01618, 0.00988, 0.01760, 0.00053},
            {-0.00119, -0.00034, -0.00160, 0.00115, 0.00053, 0.00342}
        };
        for (Errors errors : List.of(Errors.SECM, Errors.OIM, Errors.LOUIS)) {
            Fit fit = INFANTS.fit(Fitting.defaults().method(Method.ECM).errors(errors));
            assertOk(fit);
            assertEquals(List.of("n~P1", "n~S1", "n~C1", "n~P1:S1", "n~C1:S1", "n~P1:C1"), fit.names());
            assertArrayEquals(
                    new double[] {0.40694, -1.56568, 0.18153, -0.04442, -0.42478, -0.66167},
                    fit.coefficients(),
                    5.1e-6);
            assertArrayEquals(
                    new double[] {0.11761, 0.09274, 0.13516, 0.11749, 0.13267, 0.05847}, fit.standardErrors(), 5.1e-6);
            for (int i = 0; i < covariance.length; i++) {
                assertArrayEquals(covariance[i], fit.covariance()[i], 5.1e-6);
            }
            assertEquals(-1182.878857, fit.logLikelihood(), 1e-6);
            assertEquals(
                    List.of(new EquationSummary(
                            "n", "counts", 970, Map.of("fully classified", 715L, "partly classified", 255L))),
                    fit.equations());
        }
    }

    /** The printed intervals reach two standard errors each way on the logit scale, where ours reach 1.96. */
    @Test
    void reproducesTable5() {
        double[][] printed = {
            {0.0016, 0.0115}, {0.0040, 0.0156}, {0.0180, 0.0391}, {0.0013, 0.0090},
            {0.2244, 0.2876}, {0.3566, 0.4200}, {0.2531, 0.3181}, {0.0205, 0.0457}
        };
        List<Parameter> cells =
                INFANTS.fit(Fitting.defaults().errors(Errors.SECM)).derived();
        assertEquals("p[P=more,C=A,S=died]", cells.get(1).name());
        assertEquals(printed.length, cells.size());
        for (int i = 0; i < printed.length; i++) {
            Parameter cell = cells.get(i);
            assertArrayEquals(printed[i], logitInterval(cell, 2), 5.1e-5, cell.name());
            assertArrayEquals(logitInterval(cell, 1.959963985), new double[] {cell.lower(), cell.upper()}, 1e-9);
        }
    }

    @Test
    void everyMethodReachesOneAnswer() {
        for (Method method : METHODS) {
            assertSameFit(INFANTS.fit(), INFANTS.fit(Fitting.defaults().method(method)));
        }
        LogLinear independent = twoByTwo(5, 9, 14, 3, 6, 2, 7, 11);
        for (Method method : List.of(Method.PECM, Method.ITERATED_NEWTON)) {
            Fit fit = independent.fit(Fitting.defaults().method(method));
            assertOk(fit);
            assertArrayEquals(
                    new double[] {Math.log(25.0 / 14) / 2, Math.log(21.0 / 28) / 2}, fit.coefficients(), 1e-6);
            assertRefused(
                    "these do: auto, em, ecm, multicycle",
                    () -> INFANTS.fit(Fitting.defaults().method(method)));
        }
    }

    /** R's glm(n ~ (A + B + C)^2, poisson) with contr.sum. */
    @Test
    void completeTableMatchesPoissonRegression() {
        double[] estimates = {
            0.2874956770,
            -0.0986596317,
            -0.1363064241,
            -0.4129127452,
            0.5477378859,
            0.1969256324,
            -0.8341503034,
            0.0857469499,
            -0.0319136505,
            -0.1562379300,
            0.1106951376,
            -0.0267588579,
            -0.5442906630,
            0.4395188479,
            -0.3283091070,
            0.0131112487,
            0.0278302956
        };
        double[] errors = {
            0.1122847570, 0.1230375365, 0.1397394644, 0.1518294502, 0.1136561744, 0.0795994158, 0.2230205755,
            0.2043748778, 0.2146606859, 0.2234541414, 0.1575801420, 0.1615378268, 0.1055498930, 0.1141796454,
            0.1459103397, 0.1569184185, 0.1141905853
        };
        double[] counts = {0, 10, 11, 3, 9, 6, 17, 19, 12, 19, 17, 6, 9, 3, 11, 10, 0, 4, 22, 8, 8, 22, 4, 0};
        // One row a case, so that rows repeat and the empty cells have none.
        int[] cases = IntStream.range(0, counts.length)
                .flatMap(cell -> IntStream.range(0, (int) counts[cell]).map(_ -> cell))
                .toArray();
        LogLinear model = LogLinear.of(Column.constant(1))
                .named("y")
                .factor("A", levels(3), codes(cases, 1, 3))
                .factor("B", levels(4), codes(cases, 3, 4))
                .factor("C", levels(2), codes(cases, 12, 2))
                .term("A")
                .term("B")
                .term("C")
                .term("A", "B")
                .term("A", "C")
                .term("B", "C");
        for (Errors kind : List.of(Errors.OIM, Errors.EXPECTED, Errors.SECM)) {
            Fit fit = model.fit(Fitting.defaults().method(Method.ECM).errors(kind));
            assertClose(estimates, errors, fit);
            assertEquals(-674.266937033, fit.logLikelihood(), 1e-8);
            assertEquals(List.of("y~A1:B1", "y~A2:B1", "y~A1:B2"), fit.names().subList(6, 9));
        }
    }

    @Test
    void zeroMarginHasNoMaximum() {
        for (double scale : new double[] {1e-3, 1, 1e9}) {
            LogLinear model = twoByTwo(0, 9 * scale, 14 * scale, 3 * scale, 0, 2 * scale, 0, scale)
                    .term("A", "B");
            for (Method method : METHODS) {
                Fit fit = model.fit(Fitting.defaults().method(method));
                assertEquals(Status.BOUNDARY, fit.status(), method + " " + scale + " " + fit.problem());
                assertNamed("n~A1:B1", fit);
                assertTrue(fit.warnings().getFirst().startsWith("no case has A=a,B=a"));
            }
        }
    }

    /** Haberman's example: every margin is positive, and yet two opposite corners go to zero. */
    @Test
    void emptyCornersHaveNoMaximum() {
        int[] cells = IntStream.range(0, 8).toArray();
        LogLinear model = LogLinear.of(column(0, 5, 7, 3, 9, 4, 6, 0))
                .factor("A", TWO, codes(cells, 1, 2))
                .factor("B", TWO, codes(cells, 2, 2))
                .factor("C", TWO, codes(cells, 4, 2))
                .term("A")
                .term("B")
                .term("C")
                .term("A", "B")
                .term("A", "C")
                .term("B", "C");
        for (Method method : METHODS) {
            Fit fit = model.fit(Fitting.defaults().method(method).maxIterations(300));
            assertEquals(Status.SEPARATION, fit.status(), method + " " + fit.problem());
            assertNamed("n~A1:B1", fit);
        }
    }

    @Test
    void factorsNeverSeenTogetherAreNotIdentified() {
        for (double[] n :
                new double[][] {{6, 2, 7, 11}, {5, 5, 8, 8}, {5, 5, 3, 8}, {61, 23, 700, 110}, {1, 2, 3, 4}}) {
            for (Method method : METHODS) {
                Fit fit = twoByTwo(0, 0, 0, 0, n[0], n[1], n[2], n[3])
                        .term("A", "B")
                        .fit(Fitting.defaults().method(method));
                assertEquals(Status.NOT_IDENTIFIED, fit.status(), method + Arrays.toString(n) + fit.problem());
                assertNamed("n~A1:B1", fit);
            }
        }
    }

    @Test
    void badInputIsNamed() {
        assertRefused(
                "row 2: the count n is -9",
                () -> twoByTwo(5, -9, 1, 1, 1, 1, 1, 1).fit());
        assertRefused(
                "row 3: the count n is missing",
                () -> twoByTwo(5, 9, NaN, 1, 1, 1, 1, 1).fit());
        RowSource file = new RowSource() {
            @Override
            public String locate(long row) {
                return "line " + (row + 2);
            }
        };
        assertRefused(
                "line 2: the count n is infinite",
                () -> twoByTwo(Double.POSITIVE_INFINITY, 1, 1, 1, 1, 1, 1, 1)
                        .source(file)
                        .fit());
        assertRefused("every count in n is zero", () -> twoByTwo(new double[8]).fit());
        assertRefused("n has 2 rows", () -> twoByTwo(1, 2).fit());
        assertRefused("only one level, x", () -> INFANTS.factor("D", List.of("x"), Column.constant(0)));
        assertRefused(
                "row 1: the factor D has the code 2",
                () -> INFANTS.factor("D", TWO, Column.constant(2)).fit());
        assertRefused(
                "has the term P:D but lacks D",
                () -> INFANTS.factor("D", TWO, Column.constant(0))
                        .term("P", "D")
                        .fit());
        assertRefused("needs a factor D", () -> INFANTS.term("D").fit());
        assertRefused("S:P is given twice", () -> INFANTS.term("S", "P").fit());
        assertRefused(
                "8,000,000 cells and 6 coefficients, but the limits are 1,000,000 cells",
                () -> INFANTS.factor("D", levels(1000), Column.constant(0))
                        .factor("E", levels(1000), Column.constant(0))
                        .fit());
    }

    private static void assertNamed(String parameter, Fit fit) {
        assertTrue(
                fit.problem().orElseThrow().contains(parameter), fit.problem().orElseThrow());
        assertTrue(Double.isFinite(fit.logLikelihood()));
        assertTrue(Arrays.stream(fit.coefficients()).allMatch(Double::isFinite));
    }

    private static void assertRefused(String words, Runnable action) {
        String message = String.valueOf(
                assertThrows(BadInputException.class, action::run).getMessage());
        assertTrue(message.contains(words), message);
    }

    private static double[] logitInterval(Parameter cell, double errors) {
        double p = cell.estimate();
        double logit = Math.log(p / (1 - p));
        double reach = errors * cell.standardError() / (p * (1 - p));
        return new double[] {1 / (1 + Math.exp(reach - logit)), 1 / (1 + Math.exp(-reach - logit))};
    }

    /** Independence, for four full counts, two by A alone and two by B alone. */
    private static LogLinear twoByTwo(double... counts) {
        return LogLinear.of(column(counts))
                .factor("A", TWO, column(0, 1, 0, 1, 0, 1, NaN, NaN))
                .factor("B", TWO, column(0, 0, 1, 1, NaN, NaN, 0, 1))
                .term("A")
                .term("B");
    }

    private static Column codes(int[] cells, int stride, int levels) {
        return column(Arrays.stream(cells)
                .mapToDouble(cell -> Math.floorMod(cell / stride, levels))
                .toArray());
    }

    private static List<String> levels(int count) {
        return IntStream.range(0, count).mapToObj(Integer::toString).toList();
    }

    private static Column column(double... values) {
        return Column.of(values);
    }
}
