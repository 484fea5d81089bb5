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

    /** The outcomes with their first derivatives, or for slopes their first and second. It changes no argument. */
    default Expansion expand(
            double[] theta, List<Shape> shapes, double[][] eta, double[][] sides, Boxes boxes, boolean forSlopes) {
        return new DifferencedExpansion(this, theta, shapes, eta, sides, boxes, forSlopes);
    }

    /** The rows that a thread takes at a time. */
    default int chunkRows() {
        return Boxes.ROWS;
    }

    /** The kernel that suits so many rows. */
    default Boxes boxes(long rows) {
        return new Boxes(rows * names().size());
    }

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

    default double[][] predictors(double[] theta, long from, int n) {
        return indexes().stream().map(index -> index.values(theta, from, n)).toArray(double[][]::new);
    }

    default double[][] evaluate(double[] theta, long from, int n, Boxes boxes) {
        return evaluate(theta, predictors(theta, from, n), readSides(from, n), boxes);
    }
}
