package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import java.util.ArrayList;
import java.util.List;

/** Places among the levels that a fit saw. */
public final class KnownLevels extends LevelIndex {
    public final List<String> labels;

    private final Expr variable;

    /** Takes the variable as typed, for messages. */
    public KnownLevels(Expr variable, Value operand, List<String> labels) {
        super(operand, Kind.CATEGORY);
        this.variable = variable;
        this.labels = labels;
        for (int place = 0; place < labels.size(); place++) {
            String label = labels.get(place);
            double cell = operand.kind == Kind.LOGICAL ? truth(label) : operand.cell(label);
            if (!Cells.isMissing(cell)) {
                places.put(Cells.key(cell), place);
            }
        }
    }

    private static double truth(String label) {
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
