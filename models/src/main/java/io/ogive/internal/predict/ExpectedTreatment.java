package io.ogive.internal.predict;

import io.ogive.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The expected treatment effect of Smith Ramírez (2007): γ P(uncensored | treated), the slope of a treated row's mean
 * times γ. With interactions, γ is the row's own difference between the treated and the untreated predictor.
 */
final class ExpectedTreatment implements Target {
    private final FittedEquation fitted;
    private final ResponseOutcomes treated;
    private final List<Index> indexes;

    ExpectedTreatment(Branch branch, Index untreated) {
        fitted = branch.fitted();
        treated = new ResponseOutcomes(List.of(branch), "");
        indexes = new ArrayList<>(treated.indexes());
        indexes.add(untreated);
    }

    @Override
    public List<String> names() {
        return List.of("mean(" + fitted.name + ")");
    }

    @Override
    public List<Index> indexes() {
        return indexes;
    }

    @Override
    public double[] units(int index, double[] theta, double[][] eta) {
        return treated.units(index == indexes.size() - 1 ? 0 : index, theta, eta);
    }

    @Override
    public List<Shape> shapes(double[] theta) {
        return treated.shapes(theta);
    }

    @Override
    public List<Column> sides() {
        return treated.sides();
    }

    @Override
    public double[][] evaluate(double[] theta, double[][] eta, double[][] sides, Boxes boxes) {
        double[] effect = new double[eta[0].length];
        Arrays.setAll(effect, row -> eta[0][row] - eta[eta.length - 1][row]);
        if (fitted.isCensored()) {
            double[] uncensored = treated.evaluate(theta, eta, sides, boxes)[1];
            Arrays.setAll(effect, row -> effect[row] * uncensored[row]);
        }
        return new double[][] {effect};
    }
}
