package io.ogive.testing;

import io.ogive.Probit;
import io.ogive.Tobit;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A response and its regressors by row. Methods return changed copies. */
@SuppressWarnings("ArrayRecordComponent")
public record Data(double[] y, double[][] x) {

    /** Draws y = x'β + σe with standard normal x and e. The first coefficient is the intercept. */
    public static Data simulate(long seed, int rows, double sigma, double... beta) {
        Random random = new Random(seed);
        double[] y = new double[rows];
        double[][] x = new double[rows][beta.length - 1];
        for (int i = 0; i < rows; i++) {
            Arrays.setAll(x[i], _ -> random.nextGaussian());
            y[i] = Naive.predictor(beta, x[i]) + sigma * random.nextGaussian();
        }
        return new Data(y, x);
    }

    public double[] byRow(IntToDoubleFunction value) {
        return IntStream.range(0, y.length).mapToDouble(value).toArray();
    }

    public Data withResponse(IntToDoubleFunction value) {
        return new Data(byRow(value), x);
    }

    /** Replaces a regressor, or adds one after the last. */
    public Data withColumn(int column, IntToDoubleFunction value) {
        double[][] changed = new double[y.length][];
        for (int i = 0; i < y.length; i++) {
            changed[i] = Arrays.copyOf(x[i], Math.max(x[i].length, column + 1));
            changed[i][column] = value.applyAsDouble(i);
        }
        return new Data(y, changed);
    }

    public Data select(int[] rows) {
        return new Data(
                Arrays.stream(rows).mapToDouble(i -> y[i]).toArray(),
                Arrays.stream(rows).mapToObj(i -> x[i]).toArray(double[][]::new));
    }

    public Data filter(IntPredicate keep) {
        return select(IntStream.range(0, y.length).filter(keep).toArray());
    }

    /** The Tobit model, censored from below at zero. */
    public Tobit tobit() {
        return Tobit.of(y, x).lower(0);
    }

    /** The probit model of whether the response is positive. */
    public Probit probit() {
        return Probit.of(byRow(i -> y[i] > 0 ? 1 : 0), x);
    }
}
