package io.ogive.internal.pass;

import static io.ogive.internal.family.RowTerms.SCALAR;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.RowTerms;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Units that are single rows. */
public record RowUnits(RowModel rows) implements UnitTerms {
    @Override
    public MemorySegment fill(Block block, @Nullable MemorySegment scores, Workspace w) {
        Layout layout = rows.predictor.layout;
        RowTerms terms = w.terms;
        rows.differentiate(block, false, w);
        if (scores == null) {
            return terms.logLikelihood;
        }
        // A row has no term for the cut points of other levels, nor for equations that do not apply.
        Columns.slice(scores, block.stride, 0, layout.size).fill((byte) 0);
        for (int index = 0; index < terms.count; index++) {
            int term = terms.term[index];
            int columns = term == SCALAR ? 1 : layout.columns(term);
            w.loops.weigh(
                    term == SCALAR ? w.ones : block.regressors(term),
                    block.stride,
                    columns,
                    terms.score[index],
                    Columns.slice(scores, block.stride, terms.position[index], columns),
                    block.rows);
        }
        return terms.logLikelihood;
    }
}
