package io.ogive.internal.rowwise;

import io.ogive.Column;
import io.ogive.Group;
import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.Result;
import io.ogive.internal.predict.Estimates;
import io.ogive.internal.predict.FurtherForecast;
import io.ogive.internal.shard.SpecAccess;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Columns that {@link io.ogive.Predictions} does not have, by name and worked out as one thread reads them. Where intervals
 * are wanted, each prediction {@code p} is followed by {@code se(p)}, {@code lower(p)} and {@code upper(p)}. A method that
 * takes a probit conditions on its level, unless it is null.
 */
public final class FurtherColumns {
    private final FurtherForecast forecast;

    /**
     * Takes 1 class for what is no mixture.
     *
     * @param uncertain a result with the same parameters in the same order, whose covariance gives the intervals; null for none
     */
    public FurtherColumns(Model model, int classes, Result estimates, Group group, @Nullable Result uncertain) {
        forecast = new FurtherForecast(SpecAccess.of(model), classes, Estimates.of(estimates, group), uncertain);
    }

    /** The intervals of a choice's predictions, without the predictions themselves. */
    public static Map<String, Column> intervals(MultinomialProbit choice, Result estimates, Result uncertain) {
        return FurtherForecast.intervals(SpecAccess.of(choice), Estimates.of(estimates), uncertain);
    }

    public Map<String, Column> linear(String equation) {
        return forecast.linear(equation);
    }

    /** An equation's probabilities and means. */
    public Map<String, Column> outcomes(String equation, @Nullable String probit, int level) {
        return forecast.outcomes(equation, probit, level);
    }

    /** None unless the equation is a probit, or censored or truncated. It is not for a mixture. */
    public Map<String, Column> mills(String equation) {
        return forecast.mills(equation);
    }

    /** The joint probabilities of two or three discrete responses, and the conditional ones of two. */
    public Map<String, Column> joint(List<String> equations) {
        return forecast.joint(equations);
    }

    /** The mean of exp(factor y) - less, which is named {@code level(subject)}. */
    public Map<String, Column> level(
            String equation, String subject, double factor, double less, @Nullable String probit, int level) {
        return forecast.level(equation, subject, factor, less, probit, level);
    }

    /** The residual of a response that is a number, and except in a mixture the generalised one. They have no intervals. */
    public Map<String, Column> residuals(String equation, @Nullable String probit, int level) {
        return forecast.residuals(equation, probit, level);
    }
}
