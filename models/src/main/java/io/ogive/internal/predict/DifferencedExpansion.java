package io.ogive.internal.predict;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Target.Shape;
import java.util.Arrays;
import java.util.List;

/** The {@link Expansion} of any outcomes, by central differences. */
final class DifferencedExpansion implements Expansion {
    /** In an argument's units. It leaves errors near 1e-8 in first and second derivatives alike. */
    private static final double STEP = 0x1p-12;

    private final Target target;
    private final double[] theta;
    private final Boxes boxes;
    private final List<Shape> shapes;
    private final int indexes;
    private final double[][] eta;
    private final double[][] sides;

    /** By argument and row. */
    private final double[][] steps;

    /** By outcome and row. */
    private final double[][] value;

    /** By argument, outcome and row: the derivative, and the second difference. */
    private final double[][][] slope;

    private final double[][][] bend;

    /** By linear predictor and argument, the second derivatives that were asked for so far. */
    private final double[][][][] second;

    /** For slopes the rows are centred, so that rounding spoils no derivative of a mean that is far from 0. */
    DifferencedExpansion(
            Target target,
            double[] theta,
            List<Shape> shapes,
            double[][] predictors,
            double[][] limits,
            Boxes boxes,
            boolean forSlopes) {
        this.target = target;
        this.theta = theta;
        this.boxes = boxes;
        this.shapes = shapes;
        indexes = predictors.length;
        int arguments = indexes + shapes.size();
        int n = predictors[0].length;
        eta = Arrays.stream(predictors).map(double[]::clone).toArray(double[][]::new);
        sides = Arrays.stream(limits).map(double[]::clone).toArray(double[][]::new);
        if (forSlopes) {
            target.centre(eta, sides);
        }
        steps = new double[arguments][n];
        for (int a = 0; a < arguments; a++) {
            if (a < indexes) {
                steps[a] = Vectors.times(STEP, target.units(a, theta, eta));
            } else {
                Arrays.fill(steps[a], STEP * shapes.get(a - indexes).unit());
            }
        }
        value = moved(0);
        slope = new double[arguments][value.length][n];
        bend = new double[arguments][value.length][n];
        second = new double[indexes][arguments][][];
        for (int a = 0; a < arguments; a++) {
            double[][] up = moved(1, a);
            double[][] down = moved(-1, a);
            for (int o = 0; o < value.length; o++) {
                for (int row = 0; row < n; row++) {
                    slope[a][o][row] = (up[o][row] - down[o][row]) / (2 * steps[a][row]);
                    bend[a][o][row] = (up[o][row] - value[o][row]) + (down[o][row] - value[o][row]);
                }
            }
        }
    }

    @Override
    public double[] value(int outcome) {
        return value[outcome];
    }

    @Override
    public double[] slope(int argument, int outcome) {
        return slope[argument][outcome];
    }

    @Override
    public double[] curvature(int index, int argument, int outcome) {
        int j = Math.min(index, argument);
        int a = Math.max(index, argument);
        if (second[j][a] == null) {
            second[j][a] = second(j, a);
        }
        return second[j][a][outcome];
    }

    /** A mixed derivative takes two more points. */
    private double[][] second(int j, int a) {
        double[][] up = a == j ? value : moved(1, j, a);
        double[][] down = a == j ? value : moved(-1, j, a);
        double[][] result = new double[value.length][value[0].length];
        for (int o = 0; o < value.length; o++) {
            for (int row = 0; row < value[o].length; row++) {
                double diagonal = (up[o][row] - value[o][row]) + (down[o][row] - value[o][row]);
                double mixed = a == j ? bend[j][o][row] : (diagonal - bend[j][o][row] - bend[a][o][row]) / 2;
                result[o][row] = mixed / steps[j][row] / steps[a][row];
            }
        }
        return result;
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
}
