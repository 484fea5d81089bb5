package io.ogive.internal.predict;

import static io.ogive.internal.predict.Estimates.ABSENT;

import io.ogive.Column;
import io.ogive.internal.predict.Boxes.Mass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities and means of a response, averaged over the branches by which it can come about. A branch weighs its
 * class's share times the probability of its selector's level, and in the mean between limits also the probability of lying there.
 */
final class ResponseOutcomes implements Target {
    private static final int LIMITS = 4;

    private final List<Branch> branches;
    private final FittedEquation first;
    private final List<Index> indexes = new ArrayList<>();
    private final List<String> names = new ArrayList<>();

    /** The condition, such as {@code d=1} or nothing, goes into the names. */
    ResponseOutcomes(List<Branch> branches, String condition) {
        this.branches = branches;
        first = branches.getFirst().fitted();
        for (Branch branch : branches) {
            indexes.add(branch.fitted().index);
        }
        for (Branch branch : branches) {
            if (branch.selector() != null && !indexes.contains(branch.selector())) {
                indexes.add(branch.selector());
            }
        }
        String given = condition.isEmpty() ? ")" : "|" + condition + ")";
        for (int level = firstLevel(); level < first.levels.size(); level++) {
            names.add("prob(" + first.name + "=" + first.levels.get(level) + given);
        }
        if (first.levels.isEmpty()) {
            names.add("mean(" + first.name + given);
        }
        if (first.isCensored()) {
            names.add("prob(" + first.name + " uncensored" + given);
            names.add("mean(" + first.name + "|uncensored" + (condition.isEmpty() ? "" : " & " + condition) + ")");
        }
    }

    /** A probit's zeros would only repeat its ones. */
    private int firstLevel() {
        return first.isProbit() ? 1 : 0;
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public List<Index> indexes() {
        return indexes;
    }

    @Override
    public double unit(int index, double[] theta) {
        return index < branches.size() ? branches.get(index).fitted().sd(theta) : 1;
    }

    @Override
    public List<Shape> shapes(double[] theta) {
        Map<Integer, Shape> shapes = new LinkedHashMap<>();
        for (Branch branch : branches) {
            FittedEquation fitted = branch.fitted();
            for (int place : List.of(branch.share(), fitted.sigma, fitted.lambda, branch.rho())) {
                if (place != ABSENT) {
                    double size = Math.abs(theta[place]);
                    shapes.put(place, new Shape(place, place == branch.rho() ? 1 - size : size == 0 ? 1 : size));
                }
            }
            for (int c = 0; c < fitted.cuts.size(); c++) {
                double cut = fitted.cut(theta, c + 1);
                double gap = Math.min(cut - fitted.cut(theta, c), fitted.cut(theta, c + 2) - cut);
                shapes.put(fitted.cuts.get(c), new Shape(fitted.cuts.get(c), Math.min(1, gap)));
            }
        }
        return List.copyOf(shapes.values());
    }

    @Override
    public List<Column> sides() {
        return first.limits();
    }

    @Override
    public void centre(double[][] eta, double[][] sides) {
        double[] origin = eta[0].clone();
        for (int row = 0; first.isMeasured() && row < origin.length; row++) {
            for (int b = 0; b < branches.size(); b++) {
                eta[b][row] -= origin[row];
            }
            for (int s = 0; s < LIMITS; s++) {
                sides[s][row] -= origin[row];
            }
        }
    }

    @Override
    public double[][] evaluate(double[] theta, double[][] eta, double[][] sides, Boxes boxes) {
        int n = eta[0].length;
        Given[] given = new Given[branches.size()];
        Arrays.setAll(given, b -> new Given(b, theta, eta, sides, boxes));
        if (given.length == 1) {
            return given[0].values;
        }
        double[][] values = new double[names.size()][n];
        double[] logWeights = new double[given.length];
        Arrays.setAll(logWeights, b -> StrictMath.log(branches.get(b).weight(theta)));
        double[] weights = new double[given.length];
        int plain = first.isCensored() ? values.length - 1 : values.length;
        for (int row = 0; row < n; row++) {
            for (int o = 0; o < values.length; o++) {
                if (o == 0 || o == plain) {
                    for (int b = 0; b < given.length; b++) {
                        weights[b] = logWeights[b] + given[b].logLevel[row] + (o == 0 ? 0 : given[b].logInside[row]);
                    }
                    normalise(weights);
                }
                for (int b = 0; b < given.length; b++) {
                    values[o][row] += weights[b] * given[b].values[o][row];
                }
            }
        }
        return values;
    }

    /** Turns logs into weights that sum to 1. */
    private static void normalise(double[] logs) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double log : logs) {
            largest = Math.max(largest, log);
        }
        double total = 0;
        for (int b = 0; b < logs.length; b++) {
            logs[b] = logs[b] == largest ? 1 : StrictMath.exp(logs[b] - largest);
            total += logs[b];
        }
        for (int b = 0; b < logs.length; b++) {
            logs[b] /= total;
        }
    }

    /** The outcomes within one branch. */
    private final class Given {
        final double[][] values = new double[names.size()][];
        final double[] logLevel;
        final double[] logInside;

        private final Boxes boxes;
        private final int n;
        private final double[] eta;
        private final double sd;
        private final double rho;
        private final double @Nullable [] floor;

        Given(int b, double[] theta, double[][] predictors, double[][] sides, Boxes boxes) {
            Branch branch = branches.get(b);
            FittedEquation fitted = branch.fitted();
            this.boxes = boxes;
            eta = predictors[b];
            n = eta.length;
            sd = fitted.sd(theta);
            rho = branch.correlation(theta);
            double sign = branch.level() == 1 ? -1 : 1;
            floor = branch.selector() == null
                    ? null
                    : Arrays.stream(predictors[indexes.indexOf(branch.selector())])
                            .map(index -> sign * index)
                            .toArray();
            Mass whole = between(sides[2], sides[3]);
            logLevel = floor == null ? new double[n] : whole.log();
            logInside = new double[n];
            if (!fitted.levels.isEmpty()) {
                for (int level = firstLevel(); level < fitted.levels.size(); level++) {
                    Mass mass = between(filled(fitted.cut(theta, level)), filled(fitted.cut(theta, level + 1)));
                    values[level - firstLevel()] = probability(mass, whole);
                }
            } else if (fitted.isCensored()) {
                censored(sides, whole);
            } else if (fitted.isMeasured()) {
                values[0] = mean(whole);
            } else {
                values[0] =
                        Arrays.stream(eta).map(rate -> StrictMath.exp(-rate)).toArray();
            }
        }

        private void censored(double[][] sides, Mass whole) {
            double[] low = new double[n];
            double[] high = new double[n];
            for (int row = 0; row < n; row++) {
                low[row] = Math.max(sides[0][row], sides[2][row]);
                high[row] = Math.min(sides[1][row], sides[3][row]);
                low[row] = low[row] < high[row] ? low[row] : Double.NaN;
            }
            Mass inside = between(low, high);
            values[1] = probability(inside, whole);
            values[2] = mean(inside);
            // A single tail is what the middle leaves, and needs no box of its own.
            double[] top = new double[n];
            Arrays.setAll(top, row -> low[row] > sides[2][row] ? high[row] : Double.POSITIVE_INFINITY);
            double[] upperTail = probability(between(top, sides[3]), whole);
            values[0] = new double[n];
            for (int row = 0; row < n; row++) {
                logInside[row] = inside.log()[row] - whole.log()[row];
                double outside = 1 - values[1][row];
                double above = low[row] > sides[2][row] ? upperTail[row] : outside;
                values[0][row] = values[1][row] * values[2][row]
                        + (low[row] > sides[2][row] ? (outside - above) * low[row] : 0)
                        + (high[row] < sides[3][row] ? above * high[row] : 0);
            }
        }

        private Mass between(double[] low, double[] high) {
            double[] lower = new double[n];
            double[] upper = new double[n];
            for (int row = 0; row < n; row++) {
                lower[row] = (low[row] - eta[row]) / sd;
                upper[row] = (high[row] - eta[row]) / sd;
            }
            return boxes.range(lower, upper, floor, rho);
        }

        private double[] probability(Mass part, Mass whole) {
            double[] probability = new double[n];
            Arrays.setAll(probability, row -> Math.min(1, StrictMath.exp(part.log()[row] - whole.log()[row])));
            return probability;
        }

        private double[] mean(Mass mass) {
            double[] mean = new double[n];
            Arrays.setAll(
                    mean, row -> Double.isFinite(mass.log()[row]) ? eta[row] + sd * mass.mean()[row] : Double.NaN);
            return mean;
        }

        private double[] filled(double value) {
            double[] filled = new double[n];
            Arrays.fill(filled, value);
            return filled;
        }
    }
}
