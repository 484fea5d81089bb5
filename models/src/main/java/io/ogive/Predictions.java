package io.ogive;

import io.ogive.internal.predict.Estimates;
import io.ogive.internal.predict.Forecast;
import io.ogive.kernel.BadInputException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What a model says of each of its rows, at given values of its parameters. For an equation named {@code y}:
 *
 * <ul>
 *   <li>{@code linear(y)} is the linear predictor, with any offset and the effects of a known {@link Group}; of a duration, the log rate
 *   <li>{@code prob(y=1)} is a probit's probability of 1, and {@code prob(y=low)} an ordered response's probability of each level.
 *       A level that neither a fit nor {@link OrderedProbit#labels} names is {@code #1}, {@code #2} and so on
 *   <li>{@code mean(y)} is the mean of a measured response as it is seen, after censoring and truncation; of an interval
 *       or a duration, the mean of the value itself
 *   <li>{@code prob(y uncensored)} and {@code mean(y|uncensored)} are a Tobit's probability of lying between its limits, and
 *       its mean there
 *   <li>{@code prob(y)} is a multinomial probit's probability that the case chooses the row's alternative
 * </ul>
 *
 * {@snippet :
 * Column mean = model.predict(model.fit()).columns().get("mean(y)");
 * }
 *
 * <p>Responses and weights are never read, so any column may stand for them. Nor is an equation's condition, except that
 * a choice's says what is on offer. A row that lacks a regressor or a limit gets NaN. A response that is a regressor
 * enters as its column has it, as if it had been set from outside. A mixture averages its classes by share, and for a
 * conditional mean by their shares among the rows that meet the condition.
 *
 * <p>A column is worked out from the model's columns whenever it is read. Any number of threads may read at
 * once, if the model's columns allow that. A choice groups its rows once, and works out whole columns when they are asked for.
 */
public final class Predictions {
    final Forecast forecast;

    private final List<String> warnings;

    Predictions(Forecast forecast, Estimates estimates) {
        this.forecast = forecast;
        warnings = estimates.warnings;
    }

    /**
     * The warnings of the result that gave the parameters, led by the reason if a fit cannot be trusted. That reason is also
     * logged, to the {@link System.Logger} named {@code io.ogive}.
     */
    public List<String> warnings() {
        return warnings;
    }

    /** Every equation's predictions by name, in order. */
    public Map<String, Column> columns() {
        return Collections.unmodifiableMap(forecast.columns());
    }

    /** One equation's predictions by name, in order. */
    public Map<String, Column> columns(String equation) {
        return Collections.unmodifiableMap(forecast.columns(equation));
    }

    /**
     * An equation's probabilities and means where a probit of the system shows a level, as given selection. The names are
     * such as {@code mean(y|d=1)} and {@code mean(y|uncensored & d=1)}.
     *
     * @param level 0 or 1
     * @throws BadInputException if the parameters hold no correlation between the two
     */
    public Map<String, Column> given(String equation, String probit, int level) {
        return Collections.unmodifiableMap(forecast.system().given(equation, probit, level));
    }

    /**
     * The same predictions for single rows of the caller's own, which takes none of the model's rows.
     *
     * @param values says how each of the model's regressors, offsets, limits and levels follows from such a row. It is not asked for
     *     those of {@link Column#constant}, and its functions must be safe to share between threads
     * @throws BadInputException for a multinomial probit
     */
    public Scorer scorer(Function<Column, ToDoubleFunction<double[]>> values) {
        return forecast.scorer(values);
    }

    /**
     * A response drawn for each row: a measured value after truncation and censoring, a probit's 0 or 1, an ordered
     * level's index counted from 0, a duration that nothing censors, or 1 in the row that a case chooses.
     *
     * <p>A row's errors depend on the seed and its index alone, and under one seed the equations' errors have their
     * correlations. So where a response is a regressor, draw it, put it in its column, and then draw the next. Errors with
     * no correlation among the parameters are independent given the others. A level whose random effects are not
     * known has new ones drawn, which depend on the seed and the level alone.
     */
    public Column draw(String equation, long seed) {
        return forecast.draw(equation, seed, false);
    }

    /** The latent variable behind {@link #draw}. */
    public Column drawLatent(String equation, long seed) {
        return forecast.draw(equation, seed, true);
    }

    /** The class behind {@link #draw}, counted from 1. The rows of one unit of a panel have one class. */
    public Column drawClass(long seed) {
        return forecast.drawClass(seed);
    }
}
