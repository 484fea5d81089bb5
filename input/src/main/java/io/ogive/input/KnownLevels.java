package io.ogive.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The place of each row's value among the levels that a fit saw, from 0. Any other value is undefined. */
final class KnownLevels extends Value {
    final List<String> labels;

    private final Expr variable;
    private final Value operand;
    private final Map<Long, Integer> places = new HashMap<>();

    /** Takes the variable as typed, for messages. */
    KnownLevels(Expr variable, Value operand, List<String> labels) {
        super(operand.expr, Kind.CATEGORY, operand.table, List.of(operand));
        this.variable = variable;
        this.operand = operand;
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
    public void read(long from, int count, double[] into) {
        operand.read(from, count, into);
        for (int i = 0; i < count; i++) {
            Integer place = places.get(Cells.key(into[i]));
            into[i] = place == null ? Double.NaN : place;
        }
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
