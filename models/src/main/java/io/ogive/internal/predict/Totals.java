package io.ogive.internal.predict;

import io.ogive.Effect;
import io.ogive.EffectGradient;
import io.ogive.internal.linalg.CovarianceForm;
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

    final double[] sums;

    /** By outcome and parameter; with no parameters if they are not wanted. */
    final double[][] gradients;

    final boolean hasGradients;

    private final List<String> outcomes;
    private final List<String> parameters;
    private @Nullable String problem;

    /** The first row of a chunk in which something is not finite. */
    private int undefined = Integer.MAX_VALUE;

    Totals(Subject subject, boolean hasGradients) {
        this.hasGradients = hasGradients;
        outcomes = subject.target.names();
        parameters = subject.estimates.names;
        sums = new double[outcomes.size()];
        gradients = new double[outcomes.size()][hasGradients ? subject.estimates.values.length : 0];
    }

    void add(int outcome, double[] byRow, double[] weights) {
        double sum = RowSums.dot(byRow, weights);
        sums[outcome] += sum;
        for (int i = 0; !Double.isFinite(sum) && i < Math.min(undefined, byRow.length); i++) {
            if (!Double.isFinite(byRow[i]) || !Double.isFinite(weights[i])) {
                undefined = i;
            }
        }
    }

    /** Adds a multiple of other totals of the same chunk. */
    void add(double factor, Totals other) {
        undefined = Math.min(undefined, other.undefined);
        RowSums.add(factor, other.sums, sums);
        for (int o = 0; o < sums.length; o++) {
            RowSums.add(factor, other.gradients[o], gradients[o]);
        }
    }

    /** Adds the totals of the next chunk. */
    void take(Totals chunk, Counted rows) {
        add(1, chunk);
        problem = problem == null ? chunk.problem : problem;
        if (problem == null && chunk.undefined < Integer.MAX_VALUE) {
            problem = "a term or its slope is undefined in some row (" + rows.locate(chunk.undefined) + ")";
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
    List<Effect> effects(String variable, double weight, @Nullable CovarianceForm covariance) {
        if (weight == 0) {
            throw new BadInputException("no row has weight, so there is nothing to average");
        }
        List<Effect> effects = new ArrayList<>();
        for (int o = 0; o < sums.length; o++) {
            if (covariance == null) {
                double average = problem == null ? sums[o] / weight : Double.NaN;
                effects.add(new Effect(outcomes.get(o), variable, average, Double.NaN, problem));
                continue;
            }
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
