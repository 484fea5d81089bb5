package io.ogive.testing;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.IntervalRegression;
import io.ogive.Linear;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Rows in the levels of some crossed factors, whose latent variable is x/2 - z/2, the effects and a standard normal error. */
public final class Leveled {
    /** What the rows show of it. */
    public enum Shown {
        LINEAR,
        PROBIT,
        TOBIT,
        INTERVAL,
        ORDERED
    }

    public final int rows;
    public final double[] x;
    public final double[] z;
    public final double[] latent;

    /** By factor and row. The first factor's levels are of one size. */
    public final int[][] levels;

    public Leveled(long seed, int rows, int... sizes) {
        this.rows = rows;
        Random random = new Random(seed);
        x = IntStream.range(0, rows).mapToDouble(_ -> random.nextGaussian()).toArray();
        z = IntStream.range(0, rows).mapToDouble(_ -> random.nextGaussian()).toArray();
        latent =
                IntStream.range(0, rows).mapToDouble(_ -> random.nextGaussian()).toArray();
        levels = new int[sizes.length][rows];
        for (int f = 0; f < sizes.length; f++) {
            double[] effects = random.doubles(sizes[f], -0.4, 0.4).toArray();
            for (int i = 0; i < rows; i++) {
                levels[f][i] = f == 0 ? i % sizes[f] : random.nextInt(sizes[f]);
                x[i] += effects[levels[f][i]];
                latent[i] += effects[levels[f][i]];
            }
        }
        for (int i = 0; i < rows; i++) {
            latent[i] += (x[i] - z[i]) / 2;
        }
    }

    public Column column(IntToDoubleFunction byRow) {
        return Column.of(IntStream.range(0, rows).mapToDouble(byRow).toArray());
    }

    public Column factor(int f) {
        return column(i -> levels[f][i]);
    }

    public Column dummy(int f, int level) {
        return column(i -> levels[f][i] == level ? 1 : 0);
    }

    public Regressors slopes() {
        return Regressors.intercept().with("x", Column.of(x)).with("z", Column.of(z));
    }

    /** A measured response is 10 plus three times the latent variable. */
    public Equation equation(Shown shown, Regressors right) {
        return switch (shown) {
            case LINEAR -> Linear.of(column(i -> 10 + 3 * latent[i]), right);
            case PROBIT -> Probit.of(column(i -> latent[i] > 0 ? 1 : 0), right);
            case TOBIT -> Tobit.of(column(i -> 10 + 3 * latent[i]), right).lower(9);
            case INTERVAL ->
                IntervalRegression.of(
                        column(i -> latent[i] < -1 ? Double.NaN : 10 + 3 * Math.floor(latent[i])),
                        column(i -> 13 + 3 * Math.floor(Math.max(latent[i], -2))),
                        right);
            case ORDERED -> OrderedProbit.of(column(i -> Math.clamp(Math.floor(latent[i]), -2, 1)), right);
        };
    }
}
