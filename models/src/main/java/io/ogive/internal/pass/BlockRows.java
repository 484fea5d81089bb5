package io.ogive.internal.pass;

import static io.ogive.internal.family.RowTerms.LOG_SD;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.EquationRows;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.normal.Scratch;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One thread's view of an equation in the current block, for a family to read. */
final class BlockRows implements EquationRows {
    /** Stands in for an infinite limit, whose powers would give ∞ × 0. */
    private static final double FAR = 1e9;

    private final Workspace w;
    private @Nullable Predictor predictor;
    private @Nullable Block block;
    private int equation;
    private int n;
    private MemorySegment index = MemorySegment.NULL;

    /** The log of each row's σ over the equation's, and exp of minus that; null where σ is constant. */
    private @Nullable MemorySegment logScale;

    private @Nullable MemorySegment perScale;

    BlockRows(Workspace w) {
        this.w = w;
    }

    /** Turns the view to an equation of a block. */
    BlockRows of(Predictor at, Block rows, int j) {
        predictor = at;
        block = rows;
        equation = j;
        n = rows.rows;
        index = at.mean(rows, j, w);
        logScale = at.logScale(rows, j, w);
        perScale = logScale == null ? null : w.inverseExp(logScale, n);
        return this;
    }

    /**
     * Gives log σ its parameters, once a family has filled the terms. With σᵢ = σsᵢ, the family has differentiated by the
     * index and cut points over sᵢ, and a value's density still lacks its 1/sᵢ.
     */
    void finish(boolean withInformation, boolean density) {
        RowTerms terms = w.terms;
        Layout layout = predictor().layout;
        int sigma = layout.logSdPosition(equation);
        if (logScale == null || perScale == null) {
            if (sigma >= 0) {
                terms.position[LOG_SD] = sigma;
            }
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
        terms.term[LOG_SD] = layout.scaleTerm(equation);
        terms.position[LOG_SD] = layout.firstCoefficient(layout.scaleTerm(equation));
        if (sigma >= 0) {
            int last = terms.add(RowTerms.SCALAR, sigma, terms.score[LOG_SD]);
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

    private Predictor predictor() {
        return Objects.requireNonNull(predictor);
    }

    private Block block() {
        return Objects.requireNonNull(block);
    }

    @Override
    public int size() {
        return n;
    }

    @Override
    public int code() {
        return block().pattern.level(equation);
    }

    @Override
    public Scratch scratch() {
        return w;
    }

    @Override
    public RowTerms terms() {
        return w.terms;
    }

    @Override
    public RowTerms otherTerms() {
        return w.otherTerms;
    }

    @Override
    public MemorySegment index() {
        return index;
    }

    @Override
    public MemorySegment slot(Slot slot) {
        return block().slot(equation, slot);
    }

    @Override
    public double sd() {
        return predictor().sd(equation);
    }

    @Override
    public double logSd() {
        return predictor().logSd(equation);
    }

    @Override
    public boolean hasScale() {
        return logScale != null || predictor().layout.logSdPosition(equation) >= 0;
    }

    @Override
    public MemorySegment bound(double sign) {
        return overScale(predictor().boundGap(block(), equation, index, sign / sd(), w));
    }

    @Override
    public MemorySegment width() {
        return overScale(w.affine(1 / sd(), slot(Slot.WIDTH), 0, n));
    }

    @Override
    public MemorySegment limit(Slot limit) {
        MemorySegment z = overScale(w.add(1 / sd(), slot(limit), -1 / sd(), index, n));
        w.loops.clamp(z, -FAR, FAR, z, n);
        return z;
    }

    @Override
    public MemorySegment cut(int level, double sign) {
        return overScale(predictor().cutGap(equation, level, index, sign, n, w));
    }

    @Override
    public MemorySegment levelWidth(int level) {
        return overScale(w.constant(predictor().layout.width(predictor().theta, equation, level), n));
    }

    @Override
    public int cutPosition(int level) {
        return predictor().layout.cutPosition(equation, level);
    }

    @Override
    public void uniforms(long key, MemorySegment out) {
        w.loops.uniforms(key, block().tags, out, n);
    }
}
