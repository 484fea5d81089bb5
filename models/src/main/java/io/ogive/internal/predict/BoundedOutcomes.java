package io.ogive.internal.predict;

import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The probabilities and means of {@link ResponseOutcomes}, with their bounds. */
final class BoundedOutcomes extends Quantities {
    /** 1 - p below this has too few digits for a derivative. */
    private static final double LEAST_DIFFERENCE = 1e-9;

    private final ResponseOutcomes outcomes;
    private final List<Branch> branches;
    private final FittedEquation first;
    private final Boxes boxes;

    BoundedOutcomes(List<Branch> branches, String condition, Boxes boxes) {
        this(new ResponseOutcomes(branches, condition), branches, boxes);
    }

    private BoundedOutcomes(ResponseOutcomes outcomes, List<Branch> branches, Boxes boxes) {
        super(RowArguments.of(outcomes));
        this.outcomes = outcomes;
        this.branches = branches;
        this.boxes = boxes;
        first = branches.getFirst().fitted();
        names.addAll(outcomes.names());
    }

    @Override
    List<Quantity> evaluate(double[] theta, double[][] eta, double[][] sides) {
        double[][] values = outcomes.evaluate(theta, eta, sides, boxes);
        if (first.response.isBinary()) {
            return List.of(new Quantity(values[0], ofZero(values[0], theta, eta, sides)));
        }
        if (first.response.isCategorical()) {
            return partition(values);
        }
        if (!first.isCensored()) {
            return List.of(new Quantity(values[0], null));
        }
        double[] censored = Vectors.plus(tail(true, theta, eta, sides), 1, tail(false, theta, eta, sides));
        return List.of(new Quantity(values[0], null), new Quantity(values[1], censored), new Quantity(values[2], null));
    }

    /** Unless a selector breaks the symmetry, a probit's 0 is its 1 at the opposite index. */
    private double[] ofZero(double[] ofOne, double[] theta, double[][] eta, double[][] sides) {
        if (branches.getFirst().selector() != null) {
            return byRow(ofOne.length, row -> 1 - ofOne[row] < LEAST_DIFFERENCE ? Double.NaN : 1 - ofOne[row]);
        }
        double[][] opposite = eta.clone();
        for (int b = 0; b < branches.size(); b++) {
            opposite[b] = Vectors.times(-1, eta[b]);
        }
        return outcomes.evaluate(theta, opposite, sides, boxes)[0];
    }

    /** The probability of being censored on one side, as that of being uncensored between other limits. */
    private double[] tail(boolean lower, double[] theta, double[][] eta, double[][] sides) {
        double[] low = lower ? sides[2] : sides[1];
        double[] high = lower ? sides[0] : sides[3];
        double[] tail = new double[low.length];
        if (IntStream.range(0, low.length).anyMatch(row -> low[row] < high[row])) {
            double[] between = outcomes.evaluate(theta, eta, new double[][] {low, high, sides[2], sides[3]}, boxes)[1];
            Arrays.setAll(tail, row -> low[row] < high[row] ? between[row] : 0);
        }
        return tail;
    }

    @Override
    double[] recentre(double[][] eta, double[][] sides) {
        if (!first.isMeasured()) {
            return super.recentre(eta, sides);
        }
        double[] origin =
                byRow(eta[0].length, row -> Math.min(Math.max(eta[0][row], least(sides, row)), most(sides, row)));
        for (int b = 0; b < branches.size(); b++) {
            eta[b] = Vectors.plus(eta[b], -1, origin);
        }
        Arrays.setAll(sides, s -> Vectors.plus(sides[s], -1, origin));
        return origin;
    }

    @Override
    double least(double[][] sides, int row) {
        return first.response.isNormal() ? Math.max(sides[0][row], sides[2][row]) : 0;
    }

    @Override
    double most(double[][] sides, int row) {
        return Math.min(sides[1][row], sides[3][row]);
    }
}
