package io.ogive.internal.inference;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * An approximate log-likelihood at one point, and what it lacks of the true one.
 *
 * @param series the leading terms of the error's expansion
 * @param batches independent simulations whose sum estimates the rest of the error
 * @param isUtmost whether more effort would be refused
 */
public record Bias(Term approximation, Term series, List<Term> batches, boolean isUtmost) {
    /** A part of the log-likelihood, with its score. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Term(double logLikelihood, double[] score) {
        private Term map(UnaryOperator<double[]> chainRule) {
            return new Term(logLikelihood, chainRule.apply(score));
        }
    }

    /** The same in other coordinates. */
    Bias map(UnaryOperator<double[]> chainRule) {
        return new Bias(
                approximation.map(chainRule),
                series.map(chainRule),
                batches.stream().map(batch -> batch.map(chainRule)).toList(),
                isUtmost);
    }
}
