package io.ogive.internal.family;

import static io.ogive.internal.family.RowTerms.LOG_SD;

import io.ogive.kernel.internal.normal.Scratch;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * One thread's view of an equation in a block of rows, at one value of the parameters. A standardised value is a distance from the
 * index over the row's own σᵢ = σsᵢ. A family differentiates as if every sᵢ were 1, and {@link #finish} applies the chain rule.
 */
public final class EquationRows {
    /** Stands in for an infinite limit, whose powers would give ∞ × 0. */
    private static final double FAR = 1e9;

    final Scratch w;

    /** Takes the result; the second is spare. */
    final RowTerms terms;

    final RowTerms otherTerms;
    int n;

    /** The code that all the rows share. */
    int code;

    /** Each row's tag for random numbers. */
    MemorySegment tags = MemorySegment.NULL;

    /** The linear predictor, with any offset. */
    MemorySegment index = MemorySegment.NULL;

    Parameters at = new Parameters(new double[0], 0, -1, -1, -1, 1);
    private MemorySegment[] slots = new MemorySegment[0];

    /** log sᵢ and 1/sᵢ; null where σ is constant. */
    private @Nullable MemorySegment logScale;

    private @Nullable MemorySegment perScale;

    /**
     * An equation's parameters in θ.
     *
     * @param firstCut the position of the first free cut point
     * @param sigma that of log σ, or -1 where σ is 1
     * @param firstScale that of the first coefficient of log sᵢ, whose term is {@code scaleTerm}
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Parameters(double[] theta, int firstCut, int sigma, int scaleTerm, int firstScale, double sd)
            implements Serializable {
        double logSd() {
            return sigma < 0 ? 0 : theta[sigma];
        }

        /** The position of the cut point above a level other than the first. */
        int cutPosition(int level) {
            return firstCut + level - 1;
        }

        double cut(int level) {
            return level == 0 ? 0 : theta[cutPosition(level)];
        }
    }

    public EquationRows(Scratch w, RowTerms terms, RowTerms otherTerms) {
        this.w = w;
        this.terms = terms;
        this.otherTerms = otherTerms;
    }

    /** Turns the view to some rows, with their slots by {@link Slot#index}. */
    public EquationRows of(int rows, int rowCode, MemorySegment[] rowSlots, MemorySegment rowTags) {
        n = rows;
        code = rowCode;
        slots = rowSlots;
        tags = rowTags;
        return this;
    }

    /** Turns it to some parameters, given the linear predictors that they give. */
    public EquationRows at(Parameters parameters, MemorySegment mean, @Nullable MemorySegment rowLogScale) {
        at = parameters;
        index = mean;
        logScale = rowLogScale;
        perScale = rowLogScale == null ? null : w.affine(-1, rowLogScale, 0, n);
        if (perScale != null) {
            w.loops.exp(perScale, perScale, n);
        }
        return this;
    }

    /** Whether the derivatives by log σ are wanted. */
    boolean hasScale() {
        return logScale != null || at.sigma >= 0;
    }

    MemorySegment slot(Slot slot) {
        return slots[slot.index()];
    }

    /** The standardised bound, times a sign. Subtracting first keeps the digits of a small difference. */
    MemorySegment bound(double sign) {
        MemorySegment gap = w.add(1, slot(Slot.BOUND), -1, index, n);
        w.loops.affine(sign / at.sd, gap, 0, gap, n);
        return overScale(gap);
    }

    /** The standardised width of a range that the data give. */
    MemorySegment width() {
        return overScale(w.affine(1 / at.sd, slot(Slot.WIDTH), 0, n));
    }

    /** A standardised limit, which is far out but finite where there is none. */
    public MemorySegment limit(Slot limit) {
        MemorySegment z = overScale(w.add(1 / at.sd, slot(limit), -1 / at.sd, index, n));
        w.loops.clamp(z, -FAR, FAR, z, n);
        return z;
    }

    /** The standardised cut point above a level, times a sign. */
    MemorySegment cut(int level, double sign) {
        return overScale(w.affine(-sign, index, sign * at.cut(level), n));
    }

    /** The standardised width of a level that has two cut points. */
    MemorySegment levelWidth(int level) {
        return overScale(w.constant(at.cut(level) - at.cut(level - 1), n));
    }

    /** Gives log σ its parameters, once a family has filled the terms. A density still lacks its factor 1/sᵢ. */
    public void finish(boolean withInformation, boolean density) {
        if (logScale == null) {
            terms.position[LOG_SD] = at.sigma >= 0 ? at.sigma : terms.position[LOG_SD];
            return;
        }
        if (density) {
            terms.logLikelihood = w.add(1, terms.logLikelihood, -1, logScale, n);
        }
        for (int b = 0; b < terms.count; b++) {
            terms.score[b] = byParameter(b, terms.score[b]);
            for (int a = 0; a <= b && withInformation; a++) {
                terms.information[a][b] = byParameter(a, byParameter(b, terms.information[a][b]));
            }
        }
        terms.term[LOG_SD] = at.scaleTerm;
        terms.position[LOG_SD] = at.firstScale;
        if (at.sigma >= 0) {
            int last = terms.add(RowTerms.SCALAR, at.sigma, terms.score[LOG_SD]);
            for (int a = 0; a <= last; a++) {
                int other = a == last ? LOG_SD : a;
                terms.information[a][last] = terms.information[Math.min(other, LOG_SD)][Math.max(other, LOG_SD)];
            }
        }
    }

    private MemorySegment byParameter(int number, MemorySegment x) {
        return number == LOG_SD ? x : overScale(x);
    }

    private MemorySegment overScale(MemorySegment x) {
        return perScale == null ? x : w.multiply(1, x, perScale, 0, n);
    }
}
