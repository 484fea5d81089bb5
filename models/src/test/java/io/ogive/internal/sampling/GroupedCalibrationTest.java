package io.ogive.internal.sampling;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.EquationSpecs;
import io.ogive.OrderedProbit;
import io.ogive.Precision;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.Sampling;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.grouped.EffectSums;
import io.ogive.internal.grouped.RandomSource;
import io.ogive.internal.grouped.RowSweeper;
import io.ogive.internal.grouped.SweepRows;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Panels;
import io.ogive.testing.Panels.Shown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The joint-distribution test of {@link JointDistribution} for the sampler with random effects. Parameters, effects and errors come
 * from the prior, so a chain that starts at them must keep the mean of each parameter, of some effects, and of their squares.
 */
class GroupedCalibrationTest {
    private static final double LIMIT = 4;
    private static final int REPLICATIONS = 250;
    private static final int ITERATIONS = 12;
    private static final int ROWS = Truth.ROWS;

    /** Six levels in runs, and four across them. */
    private static final double[] A =
            IntStream.range(0, ROWS).mapToDouble(i -> Math.floorDiv(i, 4)).toArray();

    private static final double[] B =
            IntStream.range(0, ROWS).mapToDouble(i -> (i + i / 7) % 4).toArray();

    enum Case {
        LINEAR_SLOPES,
        PROBIT,
        PROBIT_CROSSED,
        PROBIT_SLOPES_CROSSED,
        TOBIT_CROSSED,
        INTERVAL,
        ORDERED_SLOPES,
        SELECTION;

        boolean has(String word) {
            return name().contains(word);
        }
    }

    /** One draw from the prior, with the effects by the names of their standard deviations. */
    private static final class Replication {
        final Truth truth;
        final Map<String, double[]> effects = new HashMap<>();
        final List<Equation> equations = new ArrayList<>();

        Replication(Case kind, Random random) {
            truth = new Truth(random);
            if (kind == Case.SELECTION) {
                double[][] errors = truth.errors("s", "y");
                drawEffects("a", "s~(Intercept)", "y~(Intercept)");
                Truth.Latent s = grouped("s", truth.latent("s", true, 1, errors[0]), kind);
                Truth.Latent y = grouped("y", truth.latent("y", true, truth.sigma("y"), errors[1]), kind);
                equations.add(Panels.equation(Shown.PROBIT, s.y(), s.x()).named("s"));
                equations.add(Panels.equation(Shown.TOBIT, y.y(), y.x()).where(Column.of(s.levels(0))));
                return;
            }
            Shown shown = Arrays.stream(Shown.values())
                    .filter(each -> kind.has(each.name()))
                    .findFirst()
                    .orElseThrow();
            drawEffects(
                    "a", kind.has("SLOPES") ? new String[] {"y~(Intercept)", "y~w"} : new String[] {"y~(Intercept)"});
            if (kind.has("CROSSED")) {
                drawEffects("b", "y~(Intercept)");
            }
            boolean ordered = shown == Shown.ORDERED;
            double sigma = ordered || shown == Shown.PROBIT ? 1 : truth.sigma("y");
            Truth.Latent y = grouped("y", truth.latent("y", !ordered, sigma, truth.normals()), kind);
            equations.add(
                    ordered
                            ? OrderedProbit.of(Column.of(y.levels(truth.cuts("y", 3))), y.x())
                            : Panels.equation(shown, y.y(), y.x()));
        }

        private void drawEffects(String factor, String... names) {
            Truth own = new Truth(truth.random);
            double[][] standard = own.errors(names);
            for (int c = 0; c < names.length; c++) {
                String name = "sd(" + names[c] + "|" + factor + ")";
                truth.values.put(name, own.sigma(names[c]));
                effects.put(name, Vectors.times(own.sigma(names[c]), standard[c]));
            }
            if (names.length > 1) {
                String pair = names[0] + "," + names[1];
                truth.values.put("cor(" + pair + "|" + factor + ")", own.values.get("rho(" + pair + ")"));
            }
        }

        private Truth.Latent grouped(String name, Truth.Latent fixed, Case kind) {
            double[] y = fixed.y().clone();
            double[] w = Arrays.stream(truth.normals()).map(z -> 0.5 + 1.4 * z).toArray();
            for (int i = 0; i < ROWS; i++) {
                y[i] += effects.get("sd(" + name + "~(Intercept)|a)")[(int) A[i]]
                        + (kind.has("SLOPES") ? effects.get("sd(y~w|a)")[(int) A[i]] * w[i] : 0)
                        + (kind.has("CROSSED") ? effects.get("sd(y~(Intercept)|b)")[(int) B[i]] : 0);
            }
            RandomEffects first = RandomEffects.of("a", Column.of(A));
            Regressors x = fixed.x().random(kind.has("SLOPES") ? first.with("w", Column.of(w)) : first);
            return new Truth.Latent(y, kind.has("CROSSED") ? x.random(RandomEffects.of("b", Column.of(B))) : x);
        }
    }

    /** For each function, its mean change in standard errors. */
    private static double[] scores(Case kind, Precision precision, PriorSpec told, double weight) {
        Random random = new Random(kind.name().hashCode());
        List<double[]> changes = new ArrayList<>();
        while (changes.size() < REPLICATIONS) {
            Replication drawn = new Replication(kind, random);
            ModelSpec spec = EquationSpecs.of(drawn.equations, weight == 1 ? null : Column.constant(weight));
            RandomSource source = new RandomSource(spec);
            try (PackedData data = PackedData.open(spec, Kernel.SCALAR, 1, 1)) {
                GroupedSampling sampling = new GroupedSampling(
                        source, data, told, Sampling.defaults().chains(1));
                boolean floats = precision == Precision.AUTO && SweepRows.suitsFloats(data);
                if (sampling.problem.design.size() == drawn.truth.values.size()) {
                    changes.add(change(drawn, sampling, new SweepRows(sampling.problem.design, floats)));
                }
            } catch (BadInputException unusable) {
                // Leaving out a data set for what it holds changes no posterior.
            }
        }
        return IntStream.range(0, changes.getFirst().length)
                .mapToObj(f -> changes.stream().mapToDouble(change -> change[f]).toArray())
                .mapToDouble(values -> Chains.mean(values) / Math.sqrt(Chains.variance(values) / values.length))
                .toArray();
    }

    private static double[] change(Replication drawn, GroupedSampling sampling, SweepRows rows) {
        Parameterization names = sampling.problem.parameterization();
        double[] truth = sampling.problem.startAt(
                names.names().stream().mapToDouble(drawn.truth.values::get).toArray());
        GroupedTransition transition = sampling.transition(rows, SweepSchedule.fixed(2));
        GroupedState state = transition.states.getFirst();
        state.setTheta(truth, sampling.terms);
        for (int e = 0; e < rows.effects.size(); e++) {
            EffectSums effect = rows.effects.get(e);
            double[] own = drawn.effects.get(
                    names.names().get(sampling.problem.parameterization().sdEntry(effect.factor, effect.component)));
            Arrays.setAll(state.effects()[e], level -> own[level] / effect.factor.unit(effect.component));
        }
        if (state.errors().length > 0) {
            // The errors are a draw given the rest once their own chain has run a while.
            RowSweeper sweeper = new RowSweeper(rows);
            for (int turn = 0; turn < 200; turn++) {
                RowSweeper.Turn own = GroupedSweep.turn(rows, state, state.errors(), turn % 2);
                sweeper.draw(own, drawn.truth.random.nextLong(), -1, new double[0], null);
                sweeper.finish(own, new double[rows.grams[turn % 2].rows], -1, new double[0]);
            }
        }
        double[] before = functions(names, truth, state);
        double[] sum = new double[before.length];
        ChainState chain = new ChainState(0, drawn.truth.random.nextLong(), truth.length, truth.length, 0, ITERATIONS);
        for (; chain.done < ITERATIONS; chain.done++) {
            transition.advance(List.of(chain));
            sum = Vectors.plus(sum, 1.0 / ITERATIONS, Vectors.minus(functions(names, chain.theta, state), before));
        }
        return sum;
    }

    /** Effects have Cauchy tails, which their arctangents do not. */
    private static double[] functions(Parameterization names, double[] theta, GroupedState state) {
        double[] values = names.values(theta);
        return DoubleStream.concat(
                        IntStream.range(0, values.length)
                                .mapToDouble(p -> names.entries().get(p).range() == ParameterId.Range.POSITIVE
                                        ? Math.log(values[p])
                                        : values[p]),
                        Arrays.stream(state.effects()).mapToDouble(effects -> Math.atan(effects[0])))
                .flatMap(value -> DoubleStream.of(value, value * value))
                .toArray();
    }

    @ParameterizedTest
    @EnumSource
    void keepsTheJointDistribution(Case kind) {
        double[] scores = scores(kind, Precision.AUTO, Truth.PRIOR, 1);
        assertTrue(Vectors.maxAbs(scores) < LIMIT, Arrays.toString(scores));
    }

    @ParameterizedTest
    @EnumSource(names = {"ORDERED_SLOPES", "TOBIT_CROSSED"})
    void keepsItInDoubles(Case kind) {
        double[] scores = scores(kind, Precision.DOUBLE, Truth.PRIOR, 1);
        assertTrue(Vectors.maxAbs(scores) < LIMIT, Arrays.toString(scores));
    }

    @Test
    void countingEachRowTwiceIsCaught() {
        assertTrue(Vectors.maxAbs(scores(Case.PROBIT_CROSSED, Precision.AUTO, Truth.PRIOR, 2)) > LIMIT);
    }

    @Test
    void aMissingJacobianOfTheEffectsCorrelationIsCaught() {
        assertTrue(Vectors.maxAbs(scores(Case.LINEAR_SLOPES, Precision.AUTO, Truth.PRIOR.withLkj(1), 1)) > LIMIT);
    }
}
