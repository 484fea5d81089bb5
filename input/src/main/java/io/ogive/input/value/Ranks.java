package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Indices among levels that the user has put in order. */
public final class Ranks extends LevelIndex {
    public final List<String> labels = new ArrayList<>();

    private final Expr levels;

    public Ranks(Value operand, Expr levels, Binder binder) {
        super(operand, Kind.NUMBER);
        this.levels = levels;
        for (Expr level : levels.parts()) {
            double cell = binder.decoded(binder.bind(level), operand).at(0);
            if (Cells.isMissing(cell)) {
                throw new BadInputException(
                        level + " spells a missing value, and cannot be a level of " + expr + " without --not-missing");
            }
            if (indices.put(Cells.key(cell), labels.size()) != null) {
                throw new BadInputException("the levels of " + expr + " have " + level + " twice");
            }
            labels.add(operand.labels().name(cell, table.cells));
        }
    }

    @Override
    String failure(long row) {
        return expr + " is " + table.cells.show(operand.at(row)) + ", which is not among its levels " + levels;
    }

    /** A warning for each level that none of the rows has. */
    public List<String> unused(RowMask rows) {
        BitSet seen = new BitSet();
        scan((row, rank) -> {
            if (rows.contains(row)) {
                seen.set((int) rank);
            }
        });
        List<String> warnings = new ArrayList<>();
        for (int rank = seen.nextClearBit(0); rank < labels.size(); rank = seen.nextClearBit(rank + 1)) {
            warnings.add("no row in use has the level " + Wording.quoted(labels.get(rank)) + " of " + expr
                    + ", so it is left out, with its cut point");
        }
        return warnings;
    }
}
