package io.ogive.internal.predict;

import io.ogive.Effect;
import io.ogive.EffectGradient;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One variable's effects on each outcome, summed over weighted rows, with their gradients by the parameters. */
final class Totals {
    private static final String LOST = "its variance is lost in the rounding of the covariance;"
            + " with clustered errors, single clusters may determine it. Else centre the regressors, or fit again if an earlier version saved the model";

    /** A standard error below this share of its effect is the rounding of a gradient. */
    private static final double NO_VARIANCE = 1e-10;

    final double[][] gradients;

    private final String variable;
    private final List<String> outcomes;
    private final List<String> parameters;
    private final double[] sums;
    private @Nullable String problem;

    Totals(String variable, Subject subject) {
        this.variable = variable;
        outcomes = subject.target.names();
        parameters = subject.estimates.names;
        sums = new double[outcomes.size()];
        gradients = new double[outcomes.size()][subject.estimates.values.length];
    }

    void add(int outcome, double[] byRow, Counted rows) {
        double sum = Vectors.dot(byRow, rows.weights);
        sums[outcome] += sum;
        for (int i = 0; problem == null && !Double.isFinite(sum) && i < byRow.length; i++) {
            if (!Double.isFinite(byRow[i])) {
                problem = "a term or its slope is undefined in some row (" + rows.locate(i) + ")";
            }
        }
    }

    /** Notes whether the difference between two targets needs a coefficient that the fit dropped. */
    void compare(Target first, Target second, Counted rows) {
        problem = problem == null ? rows.undetermined(first, second) : problem;
        problem = problem == null ? rows.undetermined(second, first) : problem;
        String needed = problem == null ? rows.neededCoefficient(first, second) : null;
        if (needed != null) {
            problem = "it needs " + needed + ", which was dropped as collinear";
        }
    }

    /** The averages, with the errors √(g'Vg) of the delta method. */
    List<Effect> effects(double weight, CovarianceForm covariance) {
        if (weight == 0) {
            throw new BadInputException("no row has weight, so there is nothing to average");
        }
        List<Effect> effects = new ArrayList<>();
        for (int o = 0; o < sums.length; o++) {
            double[] g = Arrays.stream(gradients[o]).map(sum -> sum / weight).toArray();
            OptionalDouble variance = covariance.variance(g);
            double error = Math.sqrt(variance.orElse(Double.NaN));
            boolean none = error < NO_VARIANCE * Math.abs(sums[o] / weight);
            error = none ? Double.NaN : error;
            effects.add(
                    problem == null
                            ? new Effect(
                                    outcomes.get(o),
                                    variable,
                                    sums[o] / weight,
                                    error,
                                    none
                                            ? "it depends only on parameters that have no standard error"
                                            : variance.isEmpty() ? LOST : null,
                                    new EffectGradient(parameters, g))
                            : new Effect(outcomes.get(o), variable, Double.NaN, Double.NaN, problem));
        }
        return effects;
    }
}
