package io.ogive;

import io.ogive.internal.predict.Subject;

/** The probabilities and means of one response, whose changes {@link Effects} averages. See {@link Predictions}. */
public final class Outcomes {
    final Subject subject;

    private Outcomes(Subject subject) {
        this.subject = subject;
    }

    /** An equation's own, with any response among its regressors as if set from outside. */
    public static Outcomes of(Predictions predictions, String equation) {
        return new Outcomes(predictions.forecast.subject(equation));
    }

    /** Those where a probit of the system shows a level, 0 or 1. They move with the probit's regressors too. */
    public static Outcomes given(Predictions predictions, String equation, String probit, int level) {
        return new Outcomes(predictions.forecast.system().subject(equation, probit, level));
    }

    /**
     * Those when a probit's response d, which is a regressor, follows its own equation. A mean is then P(d = 1) E(y | d =
     * 1) + P(d = 0) E(y | d = 0).
     *
     * @param untreated of the model with that regressor set to 0
     * @param treated of the model with it set to 1
     */
    public static Outcomes through(Predictions untreated, Predictions treated, String equation, String probit) {
        return new Outcomes(treated.forecast.system().through(equation, probit, untreated.forecast.system()));
    }

    /** Their logs, whose slopes are semi-elasticities. An effect on them is undefined unless they are positive in every row. */
    public Outcomes log() {
        return new Outcomes(subject.logged());
    }
}
