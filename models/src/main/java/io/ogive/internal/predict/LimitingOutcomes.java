package io.ogive.internal.predict;

import io.ogive.Column;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The outcomes of an equation in which some absorbed effects are infinite. A row of such a level has its outcomes' limits,
 * which no regressor or parameter moves. The last {@link #sides} are the {@link FittedEquation#infinite} columns.
 */
record LimitingOutcomes(Target finite, FittedEquation fitted) implements Target {
    static Target of(Target outcomes, FittedEquation fitted) {
        return fitted.infinite.isEmpty() ? outcomes : new LimitingOutcomes(outcomes, fitted);
    }

    /** Of two {@linkplain io.ogive.LevelEffects#infinity ranks}, that of the level which was dropped first, or else zero. */
    static double leading(double one, double other) {
        return one == 0 || (other != 0 && Math.abs(other) < Math.abs(one)) ? other : one;
    }

    /** The predictor of a row with a leading rank. */
    static double linear(double finite, double rank) {
        return rank == 0 ? finite : finite + rank * Double.POSITIVE_INFINITY;
    }

    /** The limit of one of a row's outcomes, as the predictor goes to the side of its rank. Takes the response's limits. */
    static double limit(FittedEquation fitted, int outcome, double rank, double[][] limits, int row) {
        if (fitted.isMeasured()) {
            // The probability of being uncensored stands between the two means, which both reach the censoring limit.
            return outcome == 1 ? 0 : limits[rank > 0 ? 1 : 0][row];
        }
        if (!fitted.response.reportsCuts()) {
            return rank > 0 ? 1 : 0;
        }
        return outcome == (rank > 0 ? fitted.levels.size() - 1 : 0) ? 1 : 0;
    }

    @Override
    public List<String> names() {
        return finite.names();
    }

    @Override
    public List<Index> indexes() {
        return finite.indexes();
    }

    @Override
    public double[] units(int index, double[] theta, double[][] eta) {
        return finite.units(index, theta, eta);
    }

    @Override
    public List<Shape> shapes(double[] theta) {
        return finite.shapes(theta);
    }

    @Override
    public List<Column> sides() {
        return Stream.concat(finite.sides().stream(), fitted.infinite.stream()).toList();
    }

    private double[][] limits(double[][] sides) {
        return Arrays.copyOf(sides, sides.length - fitted.infinite.size());
    }

    @Override
    public void centre(double[][] eta, double[][] sides) {
        finite.centre(eta, limits(sides));
    }

    @Override
    public double[][] evaluate(double[] theta, double[][] eta, double[][] sides, Boxes boxes) {
        double[][] limits = limits(sides);
        double[][] values = finite.evaluate(theta, eta, limits, boxes);
        for (int row = 0; row < eta[0].length; row++) {
            double rank = 0;
            for (int s = limits.length; s < sides.length; s++) {
                rank = leading(rank, sides[s][row]);
            }
            for (int o = 0; rank != 0 && !Double.isNaN(eta[0][row]) && o < values.length; o++) {
                values[o][row] = limit(fitted, o, rank, limits, row);
            }
        }
        return values;
    }
}
