package io.ogive.internal.family;

import io.ogive.kernel.internal.normal.Scratch;
import java.lang.foreign.MemorySegment;

/**
 * Each row's log-likelihood and its derivatives, as columns. A row depends on the parameters through a few indices: the linear
 * predictor of a term, or a single parameter such as a cut point. Passes turn derivatives by index into derivatives by
 * parameter, so a family never handles regressors.
 */
public final class RowTerms {
    /** In {@link #term}, an index that is a single parameter. */
    public static final int SCALAR = -1;

    /** The index of a single equation's log σ, where it has one. That of its mean is 0. */
    public static final int LOG_SD = 1;

    public int count;

    /** For each index, the term whose linear predictor it is. */
    public final int[] term;

    /** For each index, the position in θ of its first parameter. */
    public final int[] position;

    public MemorySegment logLikelihood = MemorySegment.NULL;
    public final MemorySegment[] score;

    /** Minus the second derivatives, for a ≤ b. */
    public final MemorySegment[][] information;

    public RowTerms(int equations) {
        // A mean, a log scale and two cut points for each equation, and the covariance.
        int most = 4 * equations + equations * (equations + 1) / 2;
        term = new int[most];
        position = new int[most];
        score = new MemorySegment[most];
        information = new MemorySegment[most][most];
    }

    public void begin(MemorySegment rowLogLikelihoods) {
        count = 0;
        logLikelihood = rowLogLikelihoods;
    }

    /** Copies an index of other terms, without its information. */
    public void copy(RowTerms other, int index) {
        add(other.term[index], other.position[index], other.score[index]);
    }

    /** Adds an index, and returns its number. */
    public int add(int ofTerm, int firstPosition, MemorySegment rowScores) {
        term[count] = ofTerm;
        position[count] = firstPosition;
        score[count] = rowScores;
        return count++;
    }

    /** Adds {@link #LOG_SD}, whose position the caller of the family sets. */
    void addLogSd(MemorySegment rowScores) {
        add(SCALAR, -1, rowScores);
    }

    /** Subtracts terms with the same indices. */
    void subtract(RowTerms other, boolean withInformation, int n, Scratch w) {
        logLikelihood = w.add(1, logLikelihood, -1, other.logLikelihood, n);
        for (int b = 0; b < count; b++) {
            score[b] = w.add(1, score[b], -1, other.score[b], n);
            for (int a = 0; a <= b && withInformation; a++) {
                information[a][b] = w.add(1, information[a][b], -1, other.information[a][b], n);
            }
        }
    }
}
