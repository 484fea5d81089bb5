package io.ogive;

import io.ogive.internal.inference.Intervals;
import io.ogive.internal.plan.ParameterId;
import org.jspecify.annotations.Nullable;

/**
 * An average effect, with its standard error by the delta method.
 *
 * @param outcome named as in {@link Predictions}
 * @param problem why the effect or its standard error is undefined, and so NaN; else null
 */
public record Effect(
        String outcome,
        String variable,
        double estimate,
        double standardError,
        @Nullable String problem,
        EffectGradient gradient) {

    /** One whose gradient is unknown, so that a {@linkplain Effects#difference difference} from it has no standard error. */
    public Effect(String outcome, String variable, double estimate, double standardError, @Nullable String problem) {
        this(outcome, variable, estimate, standardError, problem, EffectGradient.UNKNOWN);
    }

    /** The effect with its interval and test, named by its variable. */
    public Parameter parameter() {
        return Intervals.of(new ParameterId.Named(variable, ParameterId.Range.REAL), estimate, standardError);
    }
}
