package io.ogive.internal.predict;

import io.ogive.Column;
import java.util.Arrays;
import java.util.List;

/** The logs of some outcomes, whose slopes are elasticities. They are undefined where an outcome is not positive. */
record LoggedOutcomes(Target levels) implements Target {
    @Override
    public List<String> names() {
        return levels.names();
    }

    @Override
    public List<Index> indexes() {
        return levels.indexes();
    }

    @Override
    public double[] units(int index, double[] theta, double[][] eta) {
        return levels.units(index, theta, eta);
    }

    @Override
    public List<Shape> shapes(double[] theta) {
        return levels.shapes(theta);
    }

    @Override
    public List<Column> sides() {
        return levels.sides();
    }

    @Override
    public double[][] evaluate(double[] theta, double[][] eta, double[][] sides, Boxes boxes) {
        return Arrays.stream(levels.evaluate(theta, eta, sides, boxes))
                .map(outcome -> Arrays.stream(outcome)
                        .map(y -> y > 0 ? StrictMath.log(y) : Double.NaN)
                        .toArray())
                .toArray(double[][]::new);
    }
}
