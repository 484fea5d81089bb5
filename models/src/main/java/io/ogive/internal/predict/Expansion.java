package io.ogive.internal.predict;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Target.Shape;
import java.util.Arrays;
import java.util.List;

/**
 * Outcomes in some rows, with their derivatives by each argument: first the linear predictors, then the shapes. These are
 * central differences in a few arguments. The chain rule carries them to the coefficients, however many those are.
 */
final class Expansion {
    /** In an argument's units. It leaves errors near 1e-8 in first and second derivatives alike. */
    private static final double STEP = 0x1p-12;

    /** The number of linear predictors. */
    final int indexes;

    final int arguments;

    /** For each linear predictor, its columns. */
    final double[][][] x;

    /** By outcome and row. */
    final double[][] value;

    /** By argument, outcome and row. */
    final double[][][] slope;

    private final Target target;
    private final double[] theta;
    private final Boxes boxes;
    private final List<Shape> shapes;
    private final double[][] eta;
    private final double[][] sides;

    /** By argument and row. */
    private final double[][] steps;

    /** By argument, outcome and row, the second difference. */
    private final double[][][] bend;

    /** If centred, {@link #value} is off by a constant, but rounding spoils no derivative of a mean that is far from 0. */
    Expansion(Subject subject, Counted rows, Boxes boxes, boolean centred) {
        target = subject.target;
        theta = subject.estimates.values;
        this.boxes = boxes;
        shapes = target.shapes(theta);
        indexes = target.indexes().size();
        arguments = indexes + shapes.size();
        x = target.indexes().stream().map(rows::read).toArray(double[][][]::new);
        eta = new double[indexes][];
        Arrays.setAll(eta, j -> target.indexes().get(j).values(theta, x[j]));
        sides = rows.sides(target);
        if (centred) {
            target.centre(eta, sides);
        }
        steps = new double[arguments][rows.weights.length];
        for (int a = 0; a < arguments; a++) {
            if (a < indexes) {
                steps[a] = Vectors.times(STEP, target.units(a, theta, eta));
            } else {
                Arrays.fill(steps[a], STEP * shapes.get(a - indexes).unit());
            }
        }
        value = moved(0);
        slope = new double[arguments][value.length][rows.weights.length];
        bend = new double[arguments][value.length][rows.weights.length];
        for (int a = 0; a < arguments; a++) {
            double[][] up = moved(1, a);
            double[][] down = moved(-1, a);
            for (int o = 0; o < value.length; o++) {
                for (int row = 0; row < value[o].length; row++) {
                    slope[a][o][row] = (up[o][row] - down[o][row]) / (2 * steps[a][row]);
                    bend[a][o][row] = (up[o][row] - value[o][row]) + (down[o][row] - value[o][row]);
                }
            }
        }
    }

    /** The second derivatives, by linear predictor, argument, outcome and row. A mixed one takes two more points. */
    double[][][][] curvature() {
        double[][][][] second = new double[indexes][arguments][][];
        for (int j = 0; j < indexes; j++) {
            for (int a = 0; a < arguments; a++) {
                second[j][a] = a < j ? second[a][j] : second(j, a);
            }
        }
        return second;
    }

    private double[][] second(int j, int a) {
        double[][] up = a == j ? value : moved(1, j, a);
        double[][] down = a == j ? value : moved(-1, j, a);
        double[][] second = new double[value.length][value[0].length];
        for (int o = 0; o < value.length; o++) {
            for (int row = 0; row < value[o].length; row++) {
                double diagonal = (up[o][row] - value[o][row]) + (down[o][row] - value[o][row]);
                double mixed = a == j ? bend[j][o][row] : (diagonal - bend[j][o][row] - bend[a][o][row]) / 2;
                second[o][row] = mixed / steps[j][row] / steps[a][row];
            }
        }
        return second;
    }

    private double[][] moved(int sign, int... which) {
        double[][] predictors = eta.clone();
        double[] parameters = theta.clone();
        for (int a : which) {

            if (a < indexes) {
                predictors[a] = Vectors.plus(eta[a], sign, steps[a]);
            } else {
                parameters[shapes.get(a - indexes).position()] += sign * steps[a][0];
            }
        }
        return target.evaluate(parameters, predictors, sides, boxes);
    }

    /** Adds to a gradient the sum over rows of a derivative by one argument, carried to the parameters behind it. */
    void chain(int argument, double[] byRow, double[] gradient) {
        if (argument < indexes) {
            chain(argument, byRow, x[argument], gradient);
        } else {
            gradient[shapes.get(argument - indexes).position()] +=
                    Arrays.stream(byRow).sum();
        }
    }

    /** The same for a linear predictor, with other columns in place of its own. */
    void chain(int index, double[] byRow, double[][] columns, double[] gradient) {
        List<Integer> positions = target.indexes().get(index).positions;
        for (int c = 0; c < positions.size(); c++) {
            gradient[positions.get(c)] += Vectors.dot(byRow, columns[c]);
        }
    }
}
