package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import java.util.ArrayList;
import java.util.List;

/** Indices among the levels that a fit saw. */
public final class KnownLevels extends LevelIndex {
    public final List<String> labels;

    private final Expr variable;

    /** Takes the variable as typed, for messages. */
    public KnownLevels(Expr variable, Value operand, List<String> labels) {
        super(operand, Kind.CATEGORY);
        this.variable = variable;
        this.labels = labels;
        for (int index = 0; index < labels.size(); index++) {
            String label = labels.get(index);
            double cell = operand.kind == Kind.LOGICAL ? truth(label) : operand.cell(label);
            if (!Cells.isMissing(cell)) {
                indices.put(Cells.key(cell), index);
            }
        }
    }

    /** The cell of a condition's level. */
    public static double truth(String label) {
        return label.equals("TRUE") || label.equals("1") ? 1 : 0;
    }

    @Override
    String failure(long row) {
        String level = table.cells.show(operand.at(row));
        List<String> known = new ArrayList<>();
        labels.forEach(label -> known.add(Cells.isText(table.cells.encode(label)) ? Wording.quoted(label) : label));
        return variable + " is " + level + ", a level that the fit did not see"
                + (known.size() <= Wording.MOST_LISTED
                        ? "; it saw " + String.join(", ", known)
                        : Wording.suggestion(level, known));
    }
}
