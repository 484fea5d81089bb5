package io.ogive;

import static io.ogive.testing.Draws.assertSameDistribution;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Latents;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Gibbs sweeps in floats give the posterior of those in doubles, where single precision has most to lose. */
class PrecisionTest {
    private static final Sampling GIBBS = Sampling.defaults()
            .sampler(Sampler.GIBBS)
            .kernel(Kernel.VECTOR)
            .threads(1)
            .warmup(300)
            .draws(3_000);

    static Stream<Named<Model>> models() {
        Data base = Data.simulate(3, 1_500, 1, 0.2, 0.7, -0.4);
        Column stamp = Column.of(base.byRow(i -> 1.7e9 + 1e6 * base.x()[i][0]));
        Regressors awkward = Regressors.intercept()
                .with("stamp", stamp)
                .with("square", Column.of(base.byRow(i -> Math.pow(1.7e9 + 1e6 * base.x()[i][0], 2))))
                .with("tiny", Column.of(base.byRow(i -> 1e-12 * base.x()[i][1])));
        // The regressor explains all but a part in 1e8, which a float's 24 bits could not hold beside it.
        double[] precise = base.byRow(i -> 1e8 * Math.rint(base.x()[i][0]) + base.y()[i]);
        Regressors steps = Regressors.intercept().with("step", Column.of(base.byRow(i -> Math.rint(base.x()[i][0]))));
        Latents few = Latents.simulate(6, 200);
        Latents many = Latents.simulate(4, 3_000);
        return Stream.of(
                Named.of(
                        "timestamps and their squares",
                        Model.of(Probit.of(Column.of(base.byRow(i -> base.y()[i] > 0 ? 1 : 0)), awkward))),
                Named.of(
                        "a Tobit on the same",
                        Model.of(Tobit.of(Column.of(base.byRow(i -> 1e9 + base.y()[i])), awkward)
                                .lower(1e9))),
                Named.of(
                        "a tiny error",
                        Model.of(Tobit.of(Column.of(precise), steps).lower(0))),
                Named.of("a code for an open end", Model.of(brackets(base))),
                Named.of(
                        "the same among many equations",
                        Model.of(
                                brackets(few.equations().get(3)),
                                few.probit(0, 0),
                                few.probit(1, 0),
                                few.probit(2, 0))),
                Named.of("rare events", Model.of(many.probit(0, 3.2))),
                Named.of("a system", Latents.simulate(5, 400).orderedAndTobit()));
    }

    /** The lowest bracket has -99999999 for its lower end. */
    private static Equation brackets(Data data) {
        return IntervalRegression.of(
                Column.of(data.byRow(i -> data.y()[i] < -1 ? -99_999_999 : Math.floor(data.y()[i]))),
                Column.of(data.byRow(i -> Math.max(-1, Math.floor(data.y()[i]) + 1))),
                Regressors.of(data.x()));
    }

    @ParameterizedTest
    @MethodSource("models")
    void bothPrecisionsHaveOnePosterior(Model model) {
        assertSameDistribution(model.sample(GIBBS.precision(Precision.DOUBLE)), model.sample(GIBBS));
    }
}
