package io.ogive.input.value;

import io.ogive.input.LevelLabels;
import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.GroupTerms;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
        ofText = hasText ? ofTexts(table.cells) : new double[0];
    }

    static double[] ofTexts(Cells cells) {
        return IntStream.range(0, cells.size())
                .mapToDouble(code -> ofText(cells.text(code)))
                .toArray();
    }

    private static double ofText(String text) {
        return Identifiers.asNumber(
                SampleFingerprint.hash(Objects.requireNonNullElse(Cells.truth(text), text.stripLeading())));
    }

    @Override
    public void read(long from, int count, double[] into) {
        parts.getFirst().read(from, count, into);
        for (int i = 0; i < count; i++) {
            into[i] = key(into[i], ofText);
        }
        for (Value part : parts.subList(1, parts.size())) {
            double[] cells = new double[count];
            part.read(from, count, cells);
            for (int i = 0; i < count; i++) {
                into[i] = combined(into[i], key(cells[i], ofText));
            }
        }
    }

    /** NaN for a missing cell, and for a number too large to have kept its last digits. */
    static double key(double cell, double[] ofText) {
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

    private boolean spellsItself() {
        return parts.size() == 1
                && parts.getFirst().kind == Kind.NUMBER
                && !(parts.getFirst() instanceof StoredColumn stored && !stored.profile.spellings.isEmpty());
    }

    /** Those of all the table's rows; null if every level is a plain number, and so its own key. */
    public @Nullable LevelLabels labelled() {
        if (spellsItself()) {
            return null;
        }
        SeenKeys seen = new SeenKeys();
        List<List<String>> labels =
                parts.stream().<List<String>>map(_ -> new ArrayList<>()).toList();
        scan((row, key) -> {
            if (!Double.isNaN(key) && seen.add(key)) {
                for (int p = 0; p < parts.size(); p++) {
                    labels.get(p).add(label(parts.get(p), parts.get(p).at(row)));
                }
            }
        });
        return new LevelLabels(seen.toArray(), labels);
    }

    private String label(Value part, double cell) {
        if (part.kind == Kind.LOGICAL) {
            return cell == 0 ? "FALSE" : "TRUE";
        }
        String spelled = part instanceof StoredColumn stored ? stored.profile.spellings.get(cell) : null;
        return spelled == null ? table.cells.label(cell).stripLeading() : spelled;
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
