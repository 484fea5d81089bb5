package io.ogive.internal.sampling;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.EquationSpecs;
import io.ogive.Fitting;
import io.ogive.IntervalRegression;
import io.ogive.Linear;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Sampler;
import io.ogive.Tobit;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.sampling.Truth.Latent;
import io.ogive.testing.Choices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The models whose samplers are calibrated, each as a way to draw its data. */
enum Scenario {
    PROBIT,
    TOBIT,
    INTERVAL,
    ORDERED,
    SELECTION,
    /** An ordered response with an offset, and a linear one that is seen at its middle level and above. */
    ORDERED_SELECTION,
    /** An ordered treatment, and a Tobit outcome with two limits. */
    TREATMENT,
    /** The second has an offset, and so no scale move. */
    TWO_PROBITS,
    FOUR_PROBITS,
    /** Two outcomes that never meet: a Tobit where a probit's response is 0, and an interval where it is 1. */
    SWITCHING,
    /** An ordered, a Tobit, an interval and a linear response. */
    MIXED,
    /** Three alternatives. A third of the cases lack one, which may be the base. */
    MULTINOMIAL;

    private static final Fitting COARSE = Fitting.defaults().simulations(32);

    /** Rows, and the model that they make once packed. */
    record Drawn(ModelSpec spec, Function<PackedData, ModelPlan> model) {}

    boolean admits(Sampler sampler) {
        return switch (sampler) {
            case GIBBS -> this != SWITCHING && this != MIXED;
            case HAMILTONIAN, INDEPENDENCE ->
                !List.of(FOUR_PROBITS, SWITCHING, MIXED).contains(this);
            case SUBSAMPLED ->
                List.of(PROBIT, TOBIT, INTERVAL, ORDERED, SELECTION, ORDERED_SELECTION)
                        .contains(this);
            case AUTO -> !List.of(PROBIT, TOBIT, INTERVAL).contains(this);
        };
    }

    /** Any weight but 1 misdescribes the data. */
    Drawn draw(Truth truth, double weight) {
        if (this == MULTINOMIAL) {
            SharedSpec shared = EquationSpecs.of(choices(truth).model().frequencyWeights(Column.constant(weight)));
            return new Drawn(shared.model(), data -> ModelPlan.of(data, shared, COARSE));
        }
        return new Drawn(
                EquationSpecs.of(equations(truth), weight == 1 ? null : Column.constant(weight)),
                data -> ModelPlan.of(data, COARSE));
    }

    private List<Equation> equations(Truth truth) {
        return switch (this) {
            case PROBIT -> List.of(probit("y", truth.latent("y", true, 1, truth.normals())));
            case TOBIT -> List.of(tobit(truth.latent("y", true, truth.sigma("y"), truth.normals())));
            case INTERVAL -> List.of(interval(truth.latent("y", true, truth.sigma("y"), truth.normals())));
            case ORDERED -> {
                Latent y = truth.latent("y", false, 1, truth.normals());
                yield List.of(OrderedProbit.of(Column.of(y.levels(truth.cuts("y", 3))), y.x()));
            }
            case SELECTION -> {
                double[][] errors = truth.errors("d", "y");
                Latent d = truth.latent("d", true, 1, errors[0]);
                Latent y = truth.latent("y", true, truth.sigma("y"), errors[1]);
                yield List.of(probit("d", d), Linear.of(Column.of(y.y()), y.x()).where(Column.of(d.levels(0))));
            }
            case ORDERED_SELECTION -> {
                double[][] errors = truth.errors("d", "y");
                double[] offset = truth.normals();
                Latent d = truth.latent("d", false, 1, errors[0]);
                double[] levels = d.plus(1, offset, d.x()).levels(truth.cuts("d", 2));
                Latent y = truth.latent("y", true, truth.sigma("y"), errors[1]);
                yield List.of(
                        OrderedProbit.of(Column.of(levels), d.x().offset(Column.of(offset)))
                                .named("d"),
                        Linear.of(Column.of(y.y()), y.x())
                                .where(Column.of(
                                        Arrays.stream(levels).map(Math::signum).toArray())));
            }
            case TREATMENT -> {
                double[][] errors = truth.errors("d", "y");
                Latent d = truth.latent("d", false, 1, errors[0]);
                double[] dose = d.levels(truth.cuts("d", 2));
                Latent y = truth.latent("y", true, truth.sigma("y"), errors[1]);
                yield List.of(
                        OrderedProbit.of(Column.of(dose), d.x()).named("d"),
                        tobit(y.plus(truth.coefficient("y~d"), dose, y.x().with("d", Column.of(dose)))));
            }
            case TWO_PROBITS -> {
                double[][] errors = truth.errors("a", "b");
                Latent b = truth.latent("b", true, 1, errors[1]);
                double[] offset = truth.normals();
                yield List.of(
                        probit("a", truth.latent("a", true, 1, errors[0])),
                        probit("b", b.plus(1, offset, b.x().offset(Column.of(offset)))));
            }
            case FOUR_PROBITS -> {
                String[] names = {"a", "b", "c", "d"};
                double[][] errors = truth.errors(names);
                yield IntStream.range(0, names.length)
                        .mapToObj(j -> probit(names[j], truth.latent(names[j], true, 1, errors[j])))
                        .toList();
            }
            case SWITCHING -> {
                double[][] errors = truth.errors("d", "y");
                double[] other = truth.errorsBeside(errors[0], "d", "w");
                Latent d = truth.latent("d", true, 1, errors[0]);
                yield List.of(
                        probit("d", d),
                        tobit(truth.latent("y", true, truth.sigma("y"), errors[1]))
                                .where(column(d, v -> v > 0 ? 0 : 1)),
                        interval(truth.latent("w", true, truth.sigma("w"), other))
                                .named("w")
                                .where(Column.of(d.levels(0))));
            }
            case MIXED -> {
                double[][] errors = truth.errors("d", "y", "w", "v");
                Latent d = truth.latent("d", false, 1, errors[0]);
                Latent v = truth.latent("v", true, truth.sigma("v"), errors[3]);
                yield List.of(
                        OrderedProbit.of(Column.of(d.levels(truth.cuts("d", 3))), d.x())
                                .named("d"),
                        tobit(truth.latent("y", true, truth.sigma("y"), errors[1])),
                        interval(truth.latent("w", true, truth.sigma("w"), errors[2]))
                                .named("w"),
                        Linear.of(Column.of(v.y()), v.x()).named("v"));
            }
            case MULTINOMIAL -> throw new IllegalStateException("a choice is not a list of equations");
        };
    }

    private static Choices choices(Truth truth) {
        double[][] errors = truth.errors("choice[b]", "choice[c]");
        double[] sds = {1, truth.sigma("choice[c]")};
        List<Choices.Row> rows = new ArrayList<>();
        for (int id = 0; id < Truth.ROWS; id++) {
            int absent = id % 9;
            double z = truth.random.nextGaussian();
            double[] x = new double[3];
            double[] utility = new double[3];
            int best = absent == 0 ? 1 : 0;
            for (int j = 0; j < 3; j++) {
                x[j] = truth.random.nextGaussian();
                utility[j] = truth.coefficient("choice~x") * x[j];
                if (j > 0) {
                    String which = j == 1 ? "[b]" : "[c]";
                    utility[j] += truth.coefficient("choice~(Intercept)" + which)
                            + truth.coefficient("choice~z" + which) * z
                            + sds[j - 1] * errors[j - 1][id];
                }
                best = j != absent && utility[j] > utility[best] ? j : best;
            }
            for (int j = 0; j < 3; j++) {
                if (j != absent) {
                    rows.add(new Choices.Row(id, j, j == best ? 1 : 0, x[j], z));
                }
            }
        }
        return new Choices(3, rows);
    }

    private static Equation probit(String name, Latent latent) {
        return Probit.of(Column.of(latent.levels(0)), latent.x()).named(name);
    }

    private static Equation tobit(Latent latent) {
        return Tobit.of(column(latent, v -> Math.clamp(v, 0, 2)), latent.x())
                .lower(0)
                .upper(2);
    }

    private static Equation interval(Latent y) {
        return IntervalRegression.of(
                column(y, v -> v < -1 ? Double.NaN : Math.min(2, Math.floor(v))),
                column(y, v -> v >= 2 ? Double.NaN : Math.max(-1, Math.floor(v) + 1)),
                y.x());
    }

    private static Column column(Latent latent, DoubleUnaryOperator seen) {
        return Column.of(Arrays.stream(latent.y()).map(seen).toArray());
    }
}
