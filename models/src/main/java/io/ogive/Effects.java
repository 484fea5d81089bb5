package io.ogive;

import io.ogive.internal.inference.DeltaMethod;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Averaging;
import io.ogive.internal.predict.Subject;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * Averages of effects over rows, with standard errors by the delta method, which takes the rows as fixed. Immutable.
 *
 * <p>A variable is changed by building the model again with other values in its column, so that its squares,
 * interactions and offsets change with it.
 *
 * {@snippet :
 * Predictions untreated = model(Column.constant(0)).predict(fit);
 * Predictions treated = model(Column.constant(1)).predict(fit);
 * List<Effect> average = Effects.of(fit).change("d", Outcomes.of(untreated, "y"), Outcomes.of(treated, "y"));
 * List<Effect> onTreated = Effects.of(fit)
 *         .weights(d)
 *         .change("d", Outcomes.given(untreated, "y", "d", 1), Outcomes.given(treated, "y", "d", 1));
 * }
 */
public final class Effects {
    /** Two averages that differ by less than this share, in their values and their gradients, are one function of the parameters. */
    private static final double SAME = 1e-6;

    /** Where there is no gradient to tell by, a difference under this share of an average is its rounding. */
    private static final double ROUNDING = 1e-10;

    private final List<String> names;
    private final @Nullable CovarianceForm covariance;
    private final Column weights;

    /**
     * The same outcomes with one variable a little lower and a little higher. They serve only to find each term's slope,
     * so limits stay as they are.
     *
     * @param distance in each row, the higher value less the lower; of a choice, as the case's first row has it
     */
    public record Shift(String variable, Outcomes down, Outcomes up, Column distance) {}

    private Effects(List<String> names, @Nullable CovarianceForm covariance, Column weights) {
        this.names = names;
        this.covariance = covariance;
        this.weights = weights;
    }

    public static Effects of(Result result) {
        return new Effects(result.names(), DeltaMethod.formOf(result), Column.constant(1));
    }

    /** Averages that have no standard errors, and so need no gradients, as those at a posterior's draws. */
    public static Effects withoutErrors() {
        return new Effects(List.of(), null, Column.constant(1));
    }

    /**
     * Takes the covariance of the estimates, and their names in its order. With badly scaled regressors it can lack the digits
     * that a {@link Result} keeps; an effect then has no standard error, and says so.
     */
    public static Effects of(List<String> names, double[][] covariance) {
        if (covariance.length != names.size()
                || Arrays.stream(covariance).anyMatch(row -> row.length != names.size())) {
            throw new BadInputException(
                    "the covariance must be square, with a row for each of " + names.size() + " names");
        }
        return new Effects(List.copyOf(names), CovarianceForm.of(Matrix.ofRows(covariance)), Column.constant(1));
    }

    /**
     * Weights the average, and leaves out the rows of weight zero. By default every row counts once, whatever the model's
     * own weights and conditions.
     */
    public Effects weights(Column weights) {
        return new Effects(names, covariance, weights);
    }

    /** The average derivative of each outcome by each shift's variable, all in one pass. */
    public List<Effect> slopes(Outcomes outcomes, List<Shift> shifts) {
        return averaging(outcomes.subject)
                .slopes(shifts.stream()
                        .map(shift -> new Averaging.Shift(
                                shift.variable, shift.down.subject, shift.up.subject, shift.distance))
                        .toList());
    }

    /** The average difference in each outcome. The two may be of different equations, as a switching model's are. */
    public List<Effect> change(String variable, Outcomes from, Outcomes to) {
        return averaging(to.subject).change(variable, from.subject);
    }

    /** The same from one baseline to each of several others by their labels, such as a factor's levels, in far less time. */
    public List<Effect> changes(Outcomes from, SequencedMap<String, Outcomes> to) {
        return averaging(from.subject)
                .changes(
                        List.copyOf(to.keySet()),
                        from.subject,
                        to.values().stream().map(outcomes -> outcomes.subject).toList());
    }

    /** The average of each outcome itself, which is a predictive margin. Takes what stands for the variable's name. */
    public List<Effect> margins(String label, Outcomes outcomes) {
        return averaging(outcomes.subject).change(label, null);
    }

    /** One average less another of the same fit, named as the second. Its standard error allows for their covariance. */
    public Effect difference(Effect from, Effect to) {
        double estimate = to.estimate() - from.estimate();
        if (covariance == null) {
            boolean rounding = Math.abs(estimate) <= ROUNDING * Math.abs(to.estimate());
            return new Effect(to.outcome(), to.variable(), rounding ? 0 : estimate, Double.NaN, null);
        }
        double[] gradient =
                Vectors.plus(to.gradient().by(names), -1, from.gradient().by(names));
        double scale = from.standardError() + to.standardError();
        if (Double.isNaN(scale)
                || from.gradient().equals(EffectGradient.UNKNOWN)
                || to.gradient().equals(EffectGradient.UNKNOWN)) {
            return new Effect(
                    to.outcome(), to.variable(), estimate, Double.NaN, "one of the two averages has no standard error");
        }
        double error = Math.sqrt(covariance.variance(gradient).orElse(Double.NaN));
        // Otherwise a ratio of two rounding errors would pass for a test, as for a linear model's slope in two groups.
        boolean same = error <= SAME * scale && Math.abs(estimate) <= SAME * (Math.abs(to.estimate()) + scale);
        return new Effect(
                to.outcome(),
                to.variable(),
                same ? 0 : estimate,
                same ? 0 : error,
                Double.isNaN(error) ? "its variance is lost in the rounding of the covariance" : null,
                new EffectGradient(names, same ? new double[gradient.length] : gradient));
    }

    /**
     * Smith Ramírez's (2007) expected treatment effect, the average of γ P(uncensored | treated). It is a slope, and not
     * the difference that treatment makes. The arguments are those of {@link Outcomes#through}.
     *
     * @throws BadInputException for a mixture, or a response that is not measured
     */
    public Effect expectedTreatment(Predictions untreated, Predictions treated, String equation, String probit) {
        Subject subject = treated.forecast.system().expectedTreatment(equation, probit, untreated.forecast.system());
        return averaging(subject).change(probit, null).getFirst();
    }

    private Averaging averaging(Subject subject) {
        return new Averaging(subject, weights, names, covariance);
    }
}
