package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.lang.foreign.MemorySegment;

/** A system's probit taken by itself. It applies in every row, and its derivatives come first in a statistic. */
public final class SelectorRows extends RowModel {
    private final CellTerms cells = new CellTerms(1, -1);
    private final int selector;

    public SelectorRows(Predictor predictor, int selector) {
        super(predictor);
        this.selector = selector;
    }

    @Override
    void differentiate(Block block, boolean withInformation, Workspace w) {
        double side = Predictor.side(block.pattern.cell(selector));
        MemorySegment gap = predictor.gap(block, selector, predictor.mean(block, selector, w), side, w);
        cells.oneSided(side, gap, block.rows, withInformation, w, w.terms);
        w.terms.equation[0] = selector;
    }
}
