package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.runtime.Pace;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Effects against a simulation that shares no code with them, and their errors against finite differences. */
class EffectsTest {
    private static final double[] X = {-0.8, 0.3, 1.1};
    private static final double[] WEIGHTS = {1, 3, 2};
    private static final Column UNREAD = Column.constant(Double.NaN);
    private static final double SMALL = 1e-5;
    private static final double LOWER = 0;
    private static final double UPPER = 2.5;

    private static final Map<String, Double> TREATMENT = new TreeMap<>(Map.of(
            "d~(Intercept)",
            0.2,
            "d~x",
            0.9,
            "y~(Intercept)",
            0.1,
            "y~x",
            0.6,
            "y~x2",
            -0.3,
            "y~d",
            0.8,
            "y~d:x",
            0.4,
            "sigma(y)",
            1.3,
            "rho(d,y)",
            0.6));

    private static Column x(double shift, DoubleUnaryOperator term) {
        return Column.of(
                Arrays.stream(X).map(x -> term.applyAsDouble(x + shift)).toArray());
    }

    private static Predictions treatment(Map<String, Double> values, double shift, int d) {
        Regressors z = Regressors.intercept().with("x", x(shift, x -> x));
        Regressors terms = z.with("x2", x(shift, x -> x * x))
                .with("d", Column.constant(d))
                .with("d:x", x(shift, x -> d * x))
                .offset(x(shift, x -> 0.1 * x));
        return Model.of(
                        Probit.of(UNREAD, z).named("d"),
                        Tobit.of(UNREAD, terms).lower(LOWER).upper(UPPER))
                .predict(values);
    }

    /** One row of that model, written out. */
    private record Person(double x, double u, double v) {
        boolean treated() {
            return 0.2 + 0.9 * x + u > 0;
        }

        double y(int d) {
            double latent = 0.1 + 0.7 * x - 0.3 * x * x + d * (0.8 + 0.4 * x) + 1.3 * (0.6 * u + 0.8 * v);
            return Math.clamp(latent, LOWER, UPPER);
        }

        double inside(int d) {
            return y(d) > LOWER && y(d) < UPPER ? 1 : 0;
        }

        int d() {
            return treated() ? 1 : 0;
        }
    }

    /** The weighted average over rows of a mean over people, among whom NaN marks those who do not count. */
    private static double simulated(double shift, ToDoubleFunction<Person> outcome) {
        SplittableRandom random = new SplittableRandom(11);
        double total = 0;
        for (int row = 0; row < X.length; row++) {
            double sum = 0;
            int count = 0;
            for (int draw = 0; draw < 500_000; draw++) {
                double y =
                        outcome.applyAsDouble(new Person(X[row] + shift, random.nextGaussian(), random.nextGaussian()));
                sum += Double.isNaN(y) ? 0 : y;
                count += Double.isNaN(y) ? 0 : 1;
            }
            total += WEIGHTS[row] * sum / count;
        }
        return total / Arrays.stream(WEIGHTS).sum();
    }

    /** With common random numbers, its noise is about 0.002 and its bias under 0.001. */
    private static void assertSlope(Effect effect, ToDoubleFunction<Person> outcome) {
        double slope = (simulated(0.05, outcome) - simulated(-0.05, outcome)) / 0.1;
        assertEquals(slope, effect.estimate(), 0.01, effect.outcome());
    }

    private static List<Effect> slopes(Effects effects, Function<Double, Outcomes> view) {
        return effects.slopes(
                view.apply(0.0),
                List.of(new Effects.Shift("x", view.apply(-SMALL), view.apply(SMALL), Column.constant(2 * SMALL))));
    }

    /** Returns the effects, once each error is that of a gradient by finite differences. */
    private static List<Effect> checked(
            Map<String, Double> values, Column weights, BiFunction<Effects, Map<String, Double>, List<Effect>> find) {
        List<String> names = List.copyOf(new TreeMap<>(values).reversed().keySet());
        int size = names.size();
        double[][] covariance = new double[size][size];
        for (int p = 0; p < size; p++) {
            for (int q = 0; q < size; q++) {
                boolean free =
                        !names.get(p).startsWith("share") && !names.get(q).startsWith("share");
                covariance[p][q] = free ? 0.01 * (p + 1) * (q + 1) * Math.pow(0.5, Math.abs(p - q)) : 0;
            }
        }
        // Two shares move against each other.
        List<double[]> directions = new ArrayList<>();
        int first = names.indexOf("share[1]");
        int second = names.indexOf("share[2]");
        for (int p = 0; p < size; p++) {
            directions.add(new double[size]);
            directions.getLast()[p] = p == second ? 0 : 1;
        }
        if (first >= 0) {
            directions.get(first)[second] = -1;
            covariance[first][first] = 0.5;
            covariance[second][second] = 0.5;
            covariance[first][second] = -0.5;
            covariance[second][first] = -0.5;
        }
        Effects effects = Effects.of(names, covariance).weights(weights);
        List<Effect> found = find.apply(effects, values);
        double[][] gradients = new double[found.size()][size];
        for (int p = 0; p < size; p++) {
            for (int sign : new int[] {-1, 1}) {
                Map<String, Double> moved = new HashMap<>(values);
                for (int q = 0; q < size; q++) {
                    moved.merge(names.get(q), sign * 5e-4 * directions.get(p)[q], Double::sum);
                }
                List<Effect> there = find.apply(effects, moved);
                for (int o = 0; o < found.size(); o++) {
                    gradients[o][p] += sign * there.get(o).estimate() / 1e-3;
                }
            }
        }
        for (int o = 0; o < found.size(); o++) {
            double[] g = gradients[o];
            double error = Math.sqrt(IntStream.range(0, size * size)
                    .mapToDouble(i -> g[i / size] * covariance[i / size][i % size] * g[i % size])
                    .sum());
            assertEquals(
                    error,
                    found.get(o).standardError(),
                    1e-5 * error,
                    found.get(o).outcome());
        }
        return found;
    }

    private static List<Effect> checked(BiFunction<Effects, Map<String, Double>, List<Effect>> find) {
        return checked(TREATMENT, Column.of(WEIGHTS), find);
    }

    @Test
    void slopesFollowSquaresInteractionsAndOffsets() {
        List<Effect> found = checked((effects, at) -> slopes(effects, h -> Outcomes.of(treatment(at, h, 1), "y")));
        assertSlope(found.get(0), person -> person.y(1));
        assertSlope(found.get(1), person -> person.inside(1));
        assertSlope(found.get(2), person -> person.inside(1) == 1 ? person.y(1) : Double.NaN);
    }

    @Test
    void slopesGivenSelectionActThroughBothEquations() {
        List<Effect> found =
                checked((effects, at) -> slopes(effects, h -> Outcomes.given(treatment(at, h, 0), "y", "d", 1)));
        assertSlope(found.get(0), person -> person.treated() ? person.y(0) : Double.NaN);
        assertSlope(found.get(1), person -> person.treated() ? person.inside(0) : Double.NaN);
        assertSlope(found.get(2), person -> person.treated() && person.inside(0) == 1 ? person.y(0) : Double.NaN);
    }

    @Test
    void slopesFollowAnEndogenousRegressor() {
        List<Effect> found = checked((effects, at) ->
                slopes(effects, h -> Outcomes.through(treatment(at, h, 0), treatment(at, h, 1), "y", "d")));
        assertSlope(found.get(0), person -> person.y(person.d()));
        assertSlope(found.get(1), person -> person.inside(person.d()));
        assertSlope(found.get(2), person -> person.inside(person.d()) == 1 ? person.y(person.d()) : Double.NaN);
    }

    @Test
    void treatmentEffectsAreThoseOfSimulatedPeople() {
        List<Effect> average = checked((effects, at) ->
                effects.change("d", Outcomes.of(treatment(at, 0, 0), "y"), Outcomes.of(treatment(at, 0, 1), "y")));
        assertEquals(simulated(0, p -> p.y(1) - p.y(0)), average.getFirst().estimate(), 0.002);
        List<Effect> onTreated = checked((effects, at) -> effects.change(
                "d",
                Outcomes.given(treatment(at, 0, 0), "y", "d", 1),
                Outcomes.given(treatment(at, 0, 1), "y", "d", 1)));
        assertEquals(
                simulated(0, p -> p.treated() ? p.y(1) - p.y(0) : Double.NaN),
                onTreated.getFirst().estimate(),
                0.002);
        List<Effect> expected = checked((effects, at) ->
                List.of(effects.expectedTreatment(treatment(at, 0, 0), treatment(at, 0, 1), "y", "d")));
        assertEquals(
                simulated(0, p -> p.treated() ? (0.8 + 0.4 * p.x) * p.inside(1) : Double.NaN),
                expected.getFirst().estimate(),
                0.002);
    }

    /** The slope of the predictions, which their own tests compare with draws. */
    private static void assertSlopesOfPredictions(
            Map<String, Double> values, BiFunction<Map<String, Double>, Regressors, Predictions> model) {
        assertSlopes(values, (at, h) -> model.apply(at, Regressors.intercept().with("x", x(h, Math::exp))));
    }

    private static double average(Predictions predictions, String outcome) {
        double[] rows = new double[X.length];
        predictions.columns().getOrDefault(outcome, UNREAD).read(0, X.length, rows);
        return Arrays.stream(rows).average().orElseThrow();
    }

    /** The same for a model at any shift of x, and also for the change that a long shift makes. */
    private static void assertSlopes(
            Map<String, Double> values, BiFunction<Map<String, Double>, Double, Predictions> shifted) {
        for (Effect effect : checked(
                values,
                Column.constant(2),
                (effects, at) -> effects.change(
                        "x", Outcomes.of(shifted.apply(at, 0.0), "y"), Outcomes.of(shifted.apply(at, 0.5), "y")))) {
            double change = average(shifted.apply(values, 0.5), effect.outcome())
                    - average(shifted.apply(values, 0.0), effect.outcome());
            assertEquals(change, effect.estimate(), 1e-12, effect.outcome());
        }
        for (Effect effect : checked(
                values,
                Column.constant(2),
                (effects, at) -> slopes(effects, h -> Outcomes.of(shifted.apply(at, h), "y")))) {
            double slope = 0;
            for (int sign : new int[] {-1, 1}) {
                slope += sign * average(shifted.apply(values, sign * SMALL), effect.outcome()) / (2 * SMALL);
            }
            assertEquals(slope, effect.estimate(), 1e-7, effect.outcome());
        }
    }

    @Test
    void everyKindOfResponseHasTheSlopesOfItsPredictions() {
        assertSlopesOfPredictions(
                Map.of("y~x", 0.5, "cut(y,1)", 0.1, "cut(y,2)", 0.9),
                (at, x) -> Model.of(OrderedProbit.of(UNREAD, x)).predict(at));
        assertSlopesOfPredictions(
                Map.of("y~x", 0.5, "y~(Intercept)", -1.0),
                (at, x) -> Model.of(ExponentialDuration.of(UNREAD, UNREAD, x)).predict(at));
        assertSlopesOfPredictions(
                Map.of("y~x", 0.5, "sigma(y)", 2.0),
                (at, x) -> Model.of(TruncatedRegression.of(UNREAD, x).upper(1)).predict(at));
        assertSlopesOfPredictions(
                Map.of(
                        "y~x[1]",
                        0.5,
                        "y~x[2]",
                        -1.0,
                        "sigma(y)[1]",
                        2.0,
                        "sigma(y)[2]",
                        0.7,
                        "share[1]",
                        0.6,
                        "share[2]",
                        0.4),
                (at, x) -> Tobit.of(UNREAD, x).lower(0).classes(2).predict(at));
    }

    @Test
    void closedFormsHoldWhereTheVariableAlsoMovesTheVariance() {
        Function<Double, Regressors> scaled =
                h -> Regressors.intercept().with("x", x(h, x -> x)).het("x", x(h, Math::exp));
        Function<Double, Regressors> grouped = h ->
                scaled.apply(h).random(RandomEffects.of("a", Column.constant(1)).with("x", x(h, x -> x)));
        Map<String, Double> common = Map.of(
                "y~x",
                0.5,
                "het(y)~x",
                0.2,
                "sd(y~(Intercept)|a)",
                0.8,
                "sd(y~x|a)",
                0.6,
                "cor(y~(Intercept),y~x|a)",
                -0.4);
        Map<String, Double> measured = new HashMap<>(common);
        measured.put("sigma(y)", 1.3);
        Map<String, Double> ordered = new HashMap<>(common);
        ordered.putAll(Map.of("cut(y,1)", -0.6, "cut(y,2)", 0.1, "cut(y,3)", 1.2));
        assertSlopes(
                common, (at, h) -> Model.of(Probit.of(UNREAD, grouped.apply(h))).predict(at));
        assertSlopes(
                ordered,
                (at, h) -> Model.of(OrderedProbit.of(UNREAD, grouped.apply(h))).predict(at));
        // One row has both limits, one has a lower one alone, and one has none.
        Column lower = Column.of(new double[] {-1, 0.5, Double.NEGATIVE_INFINITY});
        Column upper = Column.of(new double[] {0.7, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY});
        assertSlopes(
                measured,
                (at, h) -> Model.of(
                                Tobit.of(UNREAD, grouped.apply(h)).lower(lower).upper(upper))
                        .predict(at));
        for (double limit : new double[] {0.3, -15, -60}) {
            assertSlopes(
                    Map.of("y~x", 0.5, "het(y)~x", 0.2, "sigma(y)", 0.8),
                    (at, h) -> Model.of(TruncatedRegression.of(UNREAD, scaled.apply(h))
                                    .upper(limit))
                            .predict(at));
        }
    }

    /** One case, in which the second alternative's regressor is shifted. */
    private static Predictions choice(int count, Map<String, Double> values, double shift) {
        double[] places = IntStream.range(0, count).asDoubleStream().toArray();
        double[] x = Arrays.stream(places)
                .map(j -> Math.sin(3 * j) + (j == 1 ? shift : 0))
                .toArray();
        return MultinomialProbit.of(
                        UNREAD,
                        Column.constant(7),
                        Column.of(places),
                        List.of("a", "b", "c", "d", "e", "f").subList(0, count))
                .generic(Regressors.intercept().with("x", Column.of(x)))
                .predict(values);
    }

    @Test
    void aChoiceAmongAnyNumberHasTheSlopesAndChangesOfItsPredictions() {
        for (int count : new int[] {2, 4, 6}) {
            Map<String, Double> values = new HashMap<>(Map.of("choice~x", -0.7, "choice~(Intercept)[b]", 0.3));
            for (char j = 'c'; j < 'a' + count; j++) {
                values.put("sigma(choice[" + j + "])", 0.6 + 0.2 * (j - 'a'));
                for (char i = 'b'; i < j; i++) {
                    values.put("rho(choice[" + i + "],choice[" + j + "])", Math.pow(0.5, j - i));
                }
            }
            double[][] rows = new double[3][count];
            double[] shifts = {-SMALL, SMALL, 1};
            for (int s = 0; s < shifts.length; s++) {
                choice(count, values, shifts[s])
                        .columns()
                        .getOrDefault("prob(choice)", UNREAD)
                        .read(0, count, rows[s]);
            }
            List<Effect> slopes = checked(
                    values,
                    Column.constant(1),
                    (effects, at) -> slopes(effects, h -> Outcomes.of(choice(count, at, h), "choice")));
            List<Effect> changes = checked(
                    values,
                    Column.constant(1),
                    (effects, at) -> effects.change(
                            "x",
                            Outcomes.of(choice(count, at, SMALL), "choice"),
                            Outcomes.of(choice(count, at, 1), "choice")));
            for (int j = 0; j < count; j++) {
                // With six, the two sides are simulations of different integrals.
                assertEquals(
                        (rows[1][j] - rows[0][j]) / (2 * SMALL), slopes.get(j).estimate(), count < 6 ? 1e-8 : 1e-4);
                assertEquals(rows[2][j] - rows[1][j], changes.get(j).estimate(), 1e-12);
            }
        }
    }

    @Test
    void noBitDependsOnTheThreadsAndColumnsAreReadByTheCallerAlone() {
        int size = 5_000;
        Thread caller = Thread.currentThread();
        Map<String, Double> values = Map.of("y~x", 0.5, "sigma(y)", 1.3);
        Function<Double, Outcomes> view = h -> Outcomes.of(
                Model.of(Tobit.of(UNREAD, Regressors.intercept().with("x", new Column() {
                                    @Override
                                    public long size() {
                                        return size;
                                    }

                                    @Override
                                    public void read(long from, int count, double[] into) {
                                        assertEquals(caller, Thread.currentThread());
                                        for (int i = 0; i < count; i++) {
                                            into[i] = Math.sin((double) (from + i) + h);
                                        }
                                    }
                                }))
                                .lower(0))
                        .predict(values),
                "y");
        Effects effects = Effects.of(List.of("y~x", "sigma(y)"), new double[][] {{0.1, 0.02}, {0.02, 0.2}});
        SequencedMap<String, Outcomes> levels = new LinkedHashMap<>();
        IntStream.range(1, 70).forEach(level -> levels.put("level " + level, view.apply(0.01 * level)));
        List<List<Effect>> found = new ArrayList<>();
        for (int threads : new int[] {1, 4}) {
            List<Long> reached = new ArrayList<>();
            Pace pace = new Pace(threads, (_, done, _) -> reached.add(done));
            found.add(new ArrayList<>(pace.run(() -> slopes(effects, view))));
            assertEquals(
                    IntStream.rangeClosed(1, 10)
                            .mapToObj(chunk -> Math.min(size, 512L * chunk))
                            .toList(),
                    reached);
            found.getLast().addAll(pace.run(() -> effects.changes(view.apply(0.0), levels)));
        }
        assertEquals(found.getFirst(), found.getLast());
        Effect alone =
                effects.change("level 69", view.apply(0.0), view.apply(0.69)).getLast();
        assertEquals(alone.variable(), found.getLast().getLast().variable());
        assertEquals(alone.estimate(), found.getLast().getLast().estimate(), 1e-13);
        assertEquals(alone.standardError(), found.getLast().getLast().standardError(), 1e-13);
    }

    @Test
    void aChoicesErrorsAreThoseOfFiniteDifferencesAndItsEffectsCancel() {
        Map<String, Double> values = Map.of(
                "choice~x",
                -0.7,
                "choice~(Intercept)[b]",
                0.3,
                "sigma(choice[c])",
                1.4,
                "rho(choice[b],choice[c])",
                0.3);
        List<Effect> found = checked(
                values,
                Column.constant(1),
                (effects, at) -> slopes(
                        effects,
                        h -> Outcomes.of(
                                MultinomialProbit.of(
                                                UNREAD,
                                                Column.constant(7),
                                                Column.of(new double[] {0, 1, 2}),
                                                List.of("a", "b", "c"))
                                        .generic(Regressors.intercept().with("x", Column.of(new double[] {
                                            X[0], X[1] + h, X[2]
                                        })))
                                        .predict(at),
                                "choice")));
        assertEquals(0, found.stream().mapToDouble(Effect::estimate).sum(), 1e-8);
        assertTrue(found.get(1).estimate() < -0.1);
    }

    @Test
    void aLinearSlopeIsItsCoefficientHoweverFarTheMeanIsFromZero() {
        Map<String, Double> values = Map.of("y~(Intercept)", 1e9, "y~x", 3.0, "sigma(y)", 1e-3);
        Effects effects = Effects.of(
                List.of("y~x", "y~(Intercept)", "sigma(y)"), new double[][] {{4e-8, 0, 0}, {0, 1e-8, 0}, {0, 0, 1e-8}});
        Effect effect = slopes(
                        effects,
                        h -> Outcomes.of(
                                Model.of(Linear.of(
                                                UNREAD, Regressors.intercept().with("x", x(h, x -> x))))
                                        .predict(values),
                                "y"))
                .getFirst();
        assertEquals(3, effect.estimate(), 1e-9);
        assertEquals(2e-4, effect.standardError(), 1e-12);
    }

    @Test
    void whatIsUndefinedSaysWhy() {
        Map<String, Double> dropped = new TreeMap<>(TREATMENT);
        dropped.remove("y~x2");
        Effects effects = Effects.of(List.copyOf(TREATMENT.keySet()), new double[TREATMENT.size()][TREATMENT.size()]);
        Effect effect =
                slopes(effects, h -> Outcomes.of(treatment(dropped, h, 1), "y")).getFirst();
        assertEquals("it needs y~x2, which was dropped as collinear", effect.problem());
        assertEquals(Double.NaN, effect.estimate());
        Outcomes whole = Outcomes.of(treatment(TREATMENT, 0, 1), "y");
        assertThrows(
                BadInputException.class, () -> effects.change("d", Outcomes.of(treatment(dropped, 0, 0), "y"), whole));
        assertThrows(
                BadInputException.class,
                () -> effects.weights(Column.constant(0)).change("d", whole, whole));
    }
}
