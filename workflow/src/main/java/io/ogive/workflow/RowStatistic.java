package io.ogive.workflow;

/** What {@link FittedModel#predict(Data, RowStatistic, RowStatistic...)} can add to the predictions, as {@code --with} does. */
public enum RowStatistic {
    /** After each prediction {@code p}, its standard error {@code se(p)} and its 95% interval {@code lower(p)}, {@code upper(p)}. */
    INTERVALS,

    /** {@code residual(y)} and {@code generalised(y)}, for which the data need the responses. */
    RESIDUALS,

    /** Inverse Mills ratios: {@code mills(d=1)} and {@code mills(d=0)} of a probit, and {@code mills(y)} between limits. */
    MILLS,

    /** A system's joint and conditional probabilities, such as {@code prob(a=1 & b=0)} and {@code prob(a=1|b=0)}. */
    JOINT,

    /** {@code level(y)}, the mean of y where the response is {@code log(y)}. */
    LEVELS,

    /** {@code score(p)} for each parameter, for which the data must be those that were fitted. */
    SCORES
}
