package io.ogive.internal.predict;

import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Predictions of a row as functions of a few linear predictors and other parameters, with the bounds that each must keep. */
abstract class Quantities {
    final List<String> names = new ArrayList<>();

    /** The latent variables that the predictions depend on. */
    final RowArguments arguments;

    /** What a row's predictions are functions of, as in {@link Target}. */
    interface RowArguments {
        List<Index> indexes();

        List<Target.Shape> shapes(double[] theta);

        double[] units(int index, double[] theta, double[][] eta);

        double[][] readSides(long from, int n);

        static RowArguments of(Target target) {
            return new RowArguments() {
                @Override
                public List<Index> indexes() {
                    return target.indexes();
                }

                @Override
                public List<Target.Shape> shapes(double[] theta) {
                    return target.shapes(theta);
                }

                @Override
                public double[] units(int index, double[] theta, double[][] eta) {
                    return target.units(index, theta, eta);
                }

                @Override
                public double[][] readSides(long from, int n) {
                    return target.readSides(from, n);
                }
            };
        }
    }

    /**
     * One prediction in some rows.
     *
     * @param complement of a probability, 1 less it, with digits of its own where that is small; null for any other
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Quantity(double[] value, double @Nullable [] complement) {}

    Quantities(RowArguments arguments) {
        this.arguments = arguments;
    }

    /** One for each name. */
    abstract List<Quantity> evaluate(double[] theta, double[][] eta, double[][] sides);

    /**
     * Moves the predictors and limits so that means are near zero, where their differences keep their digits. Returns what
     * each row's means have lost by it.
     */
    double[] recentre(double[][] eta, double[][] sides) {
        return new double[eta[0].length];
    }

    /** The least that a prediction can be in a row, if it is no probability. */
    double least(double[][] sides, int row) {
        return Double.NEGATIVE_INFINITY;
    }

    double most(double[][] sides, int row) {
        return Double.POSITIVE_INFINITY;
    }

    final double[][] predictors(double[] theta, long from, int n) {
        return arguments.indexes().stream()
                .map(index -> index.values(theta, from, n))
                .toArray(double[][]::new);
    }

    /** The probabilities of outcomes of which exactly one happens. */
    static List<Quantity> partition(double[][] probabilities) {
        int n = probabilities[0].length;
        double[][] others = new double[probabilities.length][];
        double[] sum = new double[n];
        for (int o = 0; o < others.length; o++) {
            others[o] = sum;
            sum = Vectors.plus(sum, 1, probabilities[o]);
        }
        sum = new double[n];
        Quantity[] all = new Quantity[others.length];
        for (int o = others.length - 1; o >= 0; o--) {
            all[o] = new Quantity(probabilities[o], Vectors.plus(others[o], 1, sum));
            sum = Vectors.plus(sum, 1, probabilities[o]);
        }
        return List.of(all);
    }

    static double[] byRow(int n, IntToDoubleFunction value) {
        double[] values = new double[n];
        Arrays.setAll(values, value);
        return values;
    }
}
