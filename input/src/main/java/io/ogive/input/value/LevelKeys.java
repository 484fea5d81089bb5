package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.GroupTerms;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A number for each level of a grouping factor, which is the same on every file, so that a saved level is found again without a
 * dictionary. A number stands for itself. Text, and a combination of values, becomes 63 bits of its hash: among ten million
 * levels, the probability that any two meet is 1 in 180,000.
 */
public final class LevelKeys extends Value {
    final List<Value> parts;

    /** The key of each text in the table's dictionary. */
    private final double[] ofText;

    public LevelKeys(GroupTerms.Grouping factor, Binder binder) {
        this(
                factor.variables().stream()
                        .reduce((a, b) -> new Expr.Binary(":", a, b))
                        .orElseThrow(),
                factor.variables().stream()
                        .map(variable -> binder.bind(GroupTerms.withoutFactor(variable)))
                        .toList(),
                binder.table);
    }

    private LevelKeys(Expr expr, List<Value> parts, DataTable table) {
        super(expr, Kind.NUMBER, table, parts);
        this.parts = parts;
        boolean hasText = parts.stream().anyMatch(part -> part.kind == Kind.CATEGORY);
        ofText = new double[hasText ? table.cells.size() : 0];
        Arrays.setAll(ofText, code -> ofText(table.cells.text(code)));
    }

    private static double ofText(String text) {
        return Identifiers.asNumber(
                SampleFingerprint.hash(Objects.requireNonNullElse(Cells.truth(text), text.stripLeading())));
    }

    @Override
    public void read(long from, int count, double[] into) {
        parts.getFirst().read(from, count, into);
        for (int i = 0; i < count; i++) {
            into[i] = key(into[i]);
        }
        for (Value part : parts.subList(1, parts.size())) {
            double[] cells = new double[count];
            part.read(from, count, cells);
            for (int i = 0; i < count; i++) {
                into[i] = combined(into[i], key(cells[i]));
            }
        }
    }

    /** NaN for a missing cell, and for a number too large to have kept its last digits. */
    double key(double cell) {
        if (!Cells.isText(cell)) {
            return Cells.mayBeRounded(cell) ? Double.NaN : cell + 0.0;
        }
        int code = Cells.code(cell);
        return code >= 0 && code < ofText.length ? ofText[code] : Identifiers.asNumber(SampleFingerprint.mix(code));
    }

    static double combined(double first, double second) {
        if (Double.isNaN(first) || Double.isNaN(second)) {
            return Double.NaN;
        }
        long start = SampleFingerprint.mix(Double.doubleToRawLongBits(first) + 1);
        return Identifiers.asNumber(SampleFingerprint.mix(start + Double.doubleToRawLongBits(second)));
    }

    @Override
    String failure(long row) {
        Value large = parts.stream()
                .filter(part -> Cells.mayBeRounded(part.at(row)))
                .findFirst()
                .orElseThrow();
        return "the group " + large.expr + " is " + Wording.number(large.at(row))
                + ", too large to tell from its neighbours as a number; group by a copy of the column that has no other use,"
                + " which is read digit for digit";
    }
}
