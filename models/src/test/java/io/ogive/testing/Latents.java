package io.ogive.testing;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Heckman;
import io.ogive.Linear;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Four latent values for each row, each 0.2 + 0.7x on a regressor of its own, with errors correlated at 0.4. */
public record Latents(List<Data> equations) {

    public static Latents simulate(long seed, int rows) {
        Random random = new Random(seed);
        double[] common = IntStream.range(0, rows)
                .mapToDouble(_ -> Math.sqrt(0.4) * random.nextGaussian())
                .toArray();
        return new Latents(IntStream.range(0, 4)
                .mapToObj(_ -> Data.simulate(random.nextLong(), rows, Math.sqrt(0.6), 0.2, 0.7))
                .map(own -> own.withResponse(i -> own.y()[i] + common[i]))
                .toList());
    }

    public Latents select(int[] rows) {
        return new Latents(equations.stream().map(data -> data.select(rows)).toList());
    }

    public Equation probit(int j, double threshold) {
        Data data = equations.get(j);
        return Probit.of(data.byRow(i -> data.y()[i] > threshold ? 1 : 0), data.x())
                .named("y" + j);
    }

    /** Five levels. */
    public Equation ordered(int j) {
        Data data = equations.get(j);
        return OrderedProbit.of(data.byRow(i -> Math.clamp(Math.floor(1.5 * data.y()[i]), -2, 2)), data.x())
                .named("y" + j);
    }

    public Model selection() {
        Data outcome = equations.get(1);
        return Heckman.of(probit(0, 0), Linear.of(Column.of(outcome.y()), Regressors.of(outcome.x())));
    }

    /** Its rows have two censored values, so a Gibbs chain carries their latent values. */
    public Model orderedAndTobit() {
        return Model.of(
                ordered(0), Tobit.of(equations.get(1).y(), equations.get(1).x()).lower(0));
    }

    public Model fourProbits() {
        return Model.of(probit(0, 0), probit(1, 0), probit(2, 0), probit(3, 0));
    }
}
