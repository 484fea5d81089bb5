package io.ogive.internal.predict;

import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Quantities.Quantity;
import io.ogive.internal.predict.Target.Shape;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The standard errors of some predictions by the delta method, and their 95% intervals. An interval is symmetric on a scale
 * without bounds: the normal quantile of a probability, and the log of the distance from each bound of a mean.
 */
final class RowIntervals {
    static final List<String> PARTS = List.of("se", "lower", "upper");

    /** In an argument's units. Central differences are then good to about 1e-9. */
    private static final double STEP = 0x1p-15;

    /** A mean between two limits comes from a difference of probabilities, which has no digits this near the upper one. */
    private static final double LEAST_GAP = 1e-9;

    private static final double Z = Gauss.quantile(0.975);

    private final Quantities quantities;
    private final double[] theta;
    private final List<Index> indexes;
    private final List<Shape> shapes;

    /** The parameters that the predictions depend on, in ascending order, and their covariance. */
    private final int[] used;

    private final CovarianceForm covariance;

    RowIntervals(Quantities quantities, double[] theta, CovarianceForm ofAll) {
        this.quantities = quantities;
        this.theta = theta;
        indexes = quantities.arguments.indexes();
        shapes = quantities.arguments.shapes(theta);
        used = IntStream.concat(
                        indexes.stream()
                                .flatMap(index -> index.positions.stream())
                                .mapToInt(Integer::intValue),
                        shapes.stream().mapToInt(Shape::position))
                .distinct()
                .sorted()
                .toArray();
        covariance = ofAll.select(used);
    }

    /** By prediction, each of the {@link #PARTS} and row. All are NaN where a prediction cannot be told from its bound. */
    double[][][] at(long from, int n) {
        double[][] eta = quantities.predictors(theta, from, n);
        double[][] sides = quantities.arguments.readSides(from, n);
        double[] origin = quantities.recentre(eta, sides);
        List<Quantity> values = quantities.evaluate(theta, eta, sides);
        double[][][] slopes = new double[indexes.size() + shapes.size()][][];
        Arrays.setAll(slopes, argument -> slopes(argument, values, eta, sides));
        double[][][] x = indexes.stream().map(index -> index.read(from, n)).toArray(double[][][]::new);
        int[][] places = indexes.stream()
                .map(index -> index.positions.stream().mapToInt(this::place).toArray())
                .toArray(int[][]::new);
        double[][][] parts = new double[values.size()][PARTS.size()][n];
        double[] gradient = new double[used.length];
        for (int o = 0; o < parts.length; o++) {
            for (int row = 0; row < n; row++) {
                Arrays.fill(gradient, 0);
                for (int j = 0; j < places.length; j++) {
                    for (int c = 0; c < places[j].length; c++) {
                        gradient[places[j][c]] += slopes[j][o][row] * x[j][c][row];
                    }
                }
                for (int s = 0; s < shapes.size(); s++) {
                    gradient[place(shapes.get(s).position())] += slopes[places.length + s][o][row];
                }
                double[] interval = interval(values.get(o), length(gradient), sides, origin[row], row);
                for (int part = 0; part < interval.length; part++) {
                    parts[o][part][row] = interval[part];
                }
            }
        }
        return parts;
    }

    private int place(int position) {
        return Arrays.binarySearch(used, position);
    }

    /** √(g'Vg), where the square of a far tail's gradient would underflow. */
    private double length(double[] gradient) {
        if (!Vectors.isFinite(gradient)) {
            return Double.NaN;
        }
        double size = Vectors.maxAbs(gradient);
        return size == 0
                ? 0
                : size
                        * Math.sqrt(covariance
                                .variance(Vectors.times(1 / size, gradient))
                                .orElse(Double.NaN));
    }

    /** By prediction and row, the derivative by a linear predictor or, after those, by a shape. */
    private double[][] slopes(int argument, List<Quantity> values, double[][] eta, double[][] sides) {
        int n = eta[0].length;
        double[] steps = argument < indexes.size()
                ? Vectors.times(STEP, quantities.arguments.units(argument, theta, eta))
                : Quantities.byRow(
                        n, _ -> STEP * shapes.get(argument - indexes.size()).unit());
        List<Quantity> up = moved(argument, 1, steps, eta, sides);
        List<Quantity> down = moved(argument, -1, steps, eta, sides);
        double[][] slopes = new double[values.size()][n];
        for (int o = 0; o < slopes.length; o++) {
            double[] restUp = up.get(o).complement();
            double[] restDown = down.get(o).complement();
            for (int row = 0; row < n; row++) {
                double change =
                        restUp != null && restDown != null && values.get(o).value()[row] > 0.5
                                ? restDown[row] - restUp[row]
                                : up.get(o).value()[row] - down.get(o).value()[row];
                slopes[o][row] = change / (2 * steps[row]);
            }
        }
        return slopes;
    }

    private List<Quantity> moved(int argument, int sign, double[] steps, double[][] eta, double[][] sides) {
        double[][] predictors = eta.clone();
        double[] parameters = theta.clone();
        if (argument < indexes.size()) {
            predictors[argument] = Vectors.plus(eta[argument], sign, steps);
        } else {
            parameters[shapes.get(argument - indexes.size()).position()] += sign * steps[0];
        }
        return quantities.evaluate(parameters, predictors, sides);
    }

    private double[] interval(Quantity quantity, double error, double[][] sides, double origin, int row) {
        double value = quantity.value()[row];
        double[] complement = quantity.complement();
        if (complement != null) {
            double smaller = Math.min(value, complement[row]);
            if (!(smaller >= Double.MIN_NORMAL)) {
                return unknown();
            }
            double quantile = (value > 0.5 ? -1 : 1) * Gauss.quantile(smaller);
            double reach = Z * error / Gauss.density(quantile);
            return new double[] {error, Gauss.cdf(quantile - reach), Gauss.cdf(quantile + reach)};
        }
        double least = quantities.least(sides, row);
        double most = quantities.most(sides, row);
        if (!(value - least >= Double.MIN_NORMAL && most - value >= Double.MIN_NORMAL)
                || (Double.isFinite(most - least) && most - value < LEAST_GAP * (most - least))) {
            return unknown();
        }
        return new double[] {
            error, origin + end(value, least, most, -Z * error), origin + end(value, least, most, Z * error)
        };
    }

    private static double end(double value, double least, double most, double shift) {
        double above = value - least;
        double below = most - value;
        double odds = StrictMath.exp(shift / above + shift / below);
        if (Double.isFinite(least) && Double.isFinite(most)) {
            return Math.min(most, least + (most - least) / (1 + below / (above * odds)));
        }
        return Double.isFinite(least)
                ? least + above * odds
                : Double.isFinite(most) ? most - below / odds : value + shift;
    }

    private static double[] unknown() {
        return new double[] {Double.NaN, Double.NaN, Double.NaN};
    }
}
