package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.input.table.ColumnProfile;
import io.ogive.input.table.DataTable;
import io.ogive.input.table.ValueLabels;
import io.ogive.kernel.BadInputException;
import java.util.BitSet;
import java.util.List;

/** A column of the table, as it was read. */
public final class StoredColumn extends Value {
    public final ColumnProfile profile;

    private final int index;

    public StoredColumn(DataTable table, String name) {
        this(table, name, table.indexOf(name));
    }

    private StoredColumn(DataTable table, String name, int index) {
        super(new Expr.Name(name), table.profile(index).hasText() ? Kind.CATEGORY : Kind.NUMBER, table, List.of());
        this.index = index;
        profile = table.profile(index);
    }

    @Override
    public void read(long from, int count, double[] into) {
        table.read(index, from, count, into);
    }

    @Override
    public ValueLabels labels() {
        return table.labels.getOrDefault(profile.name, ValueLabels.NONE);
    }

    /** A column has one spelling of yes, no, true or false, which need not be another column's or another file's. */
    @Override
    double cell(String name) {
        if (Cells.truth(name) != null) {
            BitSet codes = profile.textCodes;
            for (int code = codes.nextSetBit(0); code >= 0; code = codes.nextSetBit(code + 1)) {
                if (table.cells.text(code).equalsIgnoreCase(name)) {
                    return Cells.textCell(code);
                }
            }
        }
        return super.cell(name);
    }

    @Override
    public boolean isComplete() {
        return profile.finite();
    }

    @Override
    String missingColumn(long row) {
        return profile.name;
    }

    /** Refuses the column for its first text cell. The advice follows the cause, with its own punctuation. */
    public BadInputException notNumeric(String advice) {
        long row = profile.firstTextRow();
        String text = table.cells.label(at(row));
        String hint = ColumnProfile.isFormattedNumber(text)
                ? "; write numbers plainly, or name their decimal mark with --decimal"
                : " (if it means missing, say so with --missing)";
        return new BadInputException("column " + profile.name + " has " + Wording.quoted(text) + " on "
                + table.locate(row) + ", which is not a number" + hint + advice);
    }
}
