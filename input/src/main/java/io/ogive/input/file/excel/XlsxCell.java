package io.ogive.input.file.excel;

import io.ogive.input.ReadOptions;
import io.ogive.input.file.TypedRows;
import io.ogive.input.table.Cells;
import io.ogive.kernel.BadInputException;
import java.util.regex.Pattern;

/**
 * A cell that is not empty. A formula counts as the result that was saved with it.
 *
 * @param text the value as text, whatever its kind
 * @param number the value if it is a number, and else NaN
 */
record XlsxCell(int row, int column, Kind kind, String text, double number, Summary summary) {
    enum Kind {
        NUMBER,
        TEXT,
        /** A date, a time or a truth value, which is read as text but names no column. */
        SPELLED,
        /** An error, or the text from a formula, which is how some writers save an error. */
        COMPUTED,
        UNCOMPUTED,
        UNREADABLE
    }

    /** Whether its formula sums up other cells of its own column. */
    enum Summary {
        NONE,
        TOTAL,
        /** An average or the like, which may as well fill a gap in the data as end the table. */
        STATISTIC
    }

    private static final Pattern ERROR = Pattern.compile("#[A-Z/0_]+[!?]");

    /** Whether it could name a column. */
    boolean isWord() {
        return (kind == Kind.TEXT || kind == Kind.COMPUTED) && Double.isNaN(Cells.decimal(text.strip()));
    }

    String name() {
        return Cells.composed(text.replace('\u00A0', ' ').replaceAll("\\R", " ").strip());
    }

    /** Takes the sheet and its file, as messages name them. */
    void store(TypedRows records, int slot, ReadOptions options, String sheet) {
        if (summary == Summary.STATISTIC) {
            throw refusal(
                    sheet,
                    "holds a statistic of its own column; delete the row, or paste the value over the formula if it is data");
        }
        switch (kind) {
            case NUMBER -> records.number(slot, number);
            case TEXT, SPELLED -> records.text(slot, text);
            case COMPUTED -> {
                if (ERROR.matcher(text).matches() && !options.missing().contains(text)) {
                    throw refusal(sheet, "holds the error " + text + "; correct it, or give --missing '" + text + "'");
                }
                records.text(slot, text);
            }
            case UNCOMPUTED ->
                throw refusal(
                        sheet,
                        "holds a formula with no saved result; open the workbook in a spreadsheet program and save it again");
            case UNREADABLE -> throw refusal(sheet, "holds a value that cannot be read");
        }
    }

    private BadInputException refusal(String sheet, String problem) {
        return new BadInputException("cell " + CellRange.address(row, column) + " of " + sheet + " " + problem);
    }
}
