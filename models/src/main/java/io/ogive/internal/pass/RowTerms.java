package io.ogive.internal.pass;

import java.lang.foreign.MemorySegment;

/**
 * Each row's log-likelihood and its derivatives, as columns. A row depends on the parameters through a few indices: an
 * equation's linear predictor, or a single parameter such as log σ. Passes turn derivatives by index into derivatives
 * by parameter, so a model never handles regressors.
 */
final class RowTerms {
    /** In {@link #equation}, an index that is a single parameter. */
    static final int SCALAR = -1;

    int count;

    /** For each index, the equation whose predictor it is. */
    final int[] equation;

    /** For each index, the position in θ of its first parameter. */
    final int[] position;

    MemorySegment logLikelihood = MemorySegment.NULL;
    final MemorySegment[] score;

    /** Minus the second derivatives, for a ≤ b. */
    final MemorySegment[][] information;

    RowTerms(int equations) {
        // A predictor and two cut points for each equation, and the covariance.
        int most = 3 * equations + equations * (equations + 1) / 2;
        equation = new int[most];
        position = new int[most];
        score = new MemorySegment[most];
        information = new MemorySegment[most][most];
    }

    void begin(MemorySegment rowLogLikelihoods) {
        count = 0;
        logLikelihood = rowLogLikelihoods;
    }

    /** Copies an index of other terms, without its information. */
    void copy(RowTerms other, int index) {
        add(other.equation[index], other.position[index], other.score[index]);
    }

    /** Adds an index, in ascending order of position, and returns its number. */
    int add(int ofEquation, int firstPosition, MemorySegment rowScores) {
        equation[count] = ofEquation;
        position[count] = firstPosition;
        score[count] = rowScores;
        return count++;
    }
}
