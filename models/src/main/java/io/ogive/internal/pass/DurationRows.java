package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Slot;
import io.ogive.internal.optimize.Imputation;
import io.ogive.kernel.internal.Counters;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * The rows of an exponential duration with log rate η: dη - t exp(η), where d is 1 for an event.
 *
 * <p>The expected complete-data log-likelihood has the same form with every d = 1. The exponential has no memory, so a
 * censored time grows by a unit exponential, or its mean of 1, over the rate of the E-step (Kamionka 2021).
 */
public final class DurationRows extends RowModel {
    private final @Nullable Predictor origin;
    private final Imputation imputation;

    private DurationRows(Predictor predictor, @Nullable Predictor origin, Imputation imputation) {
        super(predictor);
        this.origin = origin;
        this.imputation = imputation;
    }

    public static DurationRows observed(Predictor predictor) {
        return new DurationRows(predictor, null, Imputation.EXACT);
    }

    /** The rows as an E-step at {@code origin} completes them. */
    public static DurationRows completed(Predictor predictor, Predictor origin, Imputation imputation) {
        return new DurationRows(predictor, origin, imputation);
    }

    @Override
    void differentiate(Block block, boolean withInformation, Workspace w) {
        int n = block.rows;
        MemorySegment time = block.slot(0, Slot.BOUND);
        double event = block.pattern.cell(0) == Cell.POINT ? 1 : 0;
        if (origin != null && event == 0) {
            MemorySegment meanWait = w.affine(-1, origin.mean(block, 0, w), 0, n);
            w.loops.exp(meanWait, meanWait, n);
            time = w.multiplyAdd(1, meanWait, unitWait(block, w), time, n);
            event = 1;
        }
        MemorySegment logRate = predictor.mean(block, 0, w);
        MemorySegment hazard = w.take();
        w.loops.exp(logRate, hazard, n);
        w.loops.multiply(1, hazard, time, 0, hazard, n);
        w.terms.begin(w.add(event, logRate, -1, hazard, n));
        w.terms.add(0, 0, w.affine(-1, hazard, event, n));
        w.terms.information[0][0] = hazard;
    }

    private MemorySegment unitWait(Block block, Workspace w) {
        if (!(imputation instanceof Imputation.Draws draws)) {
            return w.ones;
        }
        int n = block.rows;
        MemorySegment mean = w.constant(0, n);
        MemorySegment draw = w.take();
        for (int replicate = 0; replicate < draws.count(); replicate++) {
            w.loops.uniforms(Counters.key(draws.key(), replicate), block.tags, draw, n);
            w.loops.log(draw, draw, n);
            w.loops.add(1, mean, -1.0 / draws.count(), draw, mean, n);
        }
        return mean;
    }
}
