package io.ogive.internal.predict;

import io.ogive.Column;
import java.util.Arrays;
import java.util.List;

/** Some outcomes of a row, as functions of a few linear predictors and of the parameters that are not coefficients. */
interface Target {

    List<String> names();

    List<Index> indexes();

    /** The scale of an index in each row, on which the outcomes change markedly. */
    default double[] units(int index, double[] theta, double[][] eta) {
        double[] ones = new double[eta[0].length];
        Arrays.fill(ones, 1);
        return ones;
    }

    /** The parameters that act other than through an index, each with the scale on which it may move. */
    List<Shape> shapes(double[] theta);

    /** Other columns that the outcomes depend on, such as limits. */
    List<Column> sides();

    /** For each name, the outcome in each row; NaN where a predictor is. */
    double[][] evaluate(double[] theta, double[][] eta, double[][] sides, Boxes boxes);

    /** Moves the predictors and limits together toward zero, which changes each outcome by a constant for the row. */
    default void centre(double[][] eta, double[][] sides) {}

    record Shape(int position, double unit) {}

    default double[][] readSides(long from, int n) {
        List<Column> sides = sides();
        double[][] values = new double[sides.size()][n];
        for (int s = 0; s < values.length; s++) {
            sides.get(s).read(from, n, values[s]);
        }
        return values;
    }

    default double[][] evaluate(double[] theta, long from, int n, Boxes boxes) {
        double[][] eta =
                indexes().stream().map(index -> index.values(theta, from, n)).toArray(double[][]::new);
        return evaluate(theta, eta, readSides(from, n), boxes);
    }
}
