package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;

/** The rows of one equation by itself, as its family differentiates them.  */
public final class FamilyRows extends RowModel {
    private final int equation;

    public FamilyRows(Predictor predictor) {
        this(predictor, 0);
    }

    /** For a system's probit that applies in every row. */
    public FamilyRows(Predictor predictor, int equation) {
        super(predictor);
        this.equation = equation;
    }

    private Response family() {
        return predictor.design(equation).response();
    }

    @Override
    public void differentiate(Block block, boolean withInformation, Workspace w) {
        family().differentiate(predictor.rows(block, equation, w), withInformation);
        w.rows.finish(withInformation, block.pattern.cell(equation) == Cell.POINT);
        w.terms.term[0] = equation;
        w.terms.position[0] = predictor.layout.firstCoefficient(equation);
    }

    @Override
    public int outcomes() {
        return family().outcomes();
    }

    @Override
    public boolean suppose(int outcome, Block block, Workspace w) {
        boolean possible = family().suppose(outcome, predictor.rows(block, equation, w));
        if (possible) {
            w.rows.finish(true, false);
        }
        return possible;
    }
}
