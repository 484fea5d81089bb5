package io.ogive.input.file;

import io.ogive.input.ReadOptions;
import io.ogive.input.Wording;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers the typed values of a binary file, a row at a time, into the cells that the same data give in CSV. */
public final class TypedRows {
    public static final int LONGEST_TEXT = 1 << 20;

    /** {@link Cells#identifier} keeps longer numbers as text. */
    private static final long LONGEST_PLAIN_IDENTIFIER = 99_999_999_999_999L;

    public final DataTable table;

    private final Path file;
    private final double[][] chunk;
    private final boolean[] identifying;
    private final int spelledSlot;
    private final boolean decimalComma;
    private int count;

    public TypedRows(
            Path file, ReadOptions options, List<String> names, List<String> identifiers, @Nullable String spelled) {
        this.file = file;
        table = new DataTable(names, options);
        table.rowNames = row -> "row " + (row + 1);
        chunk = new double[names.size()][table.chunkRows];
        identifying = new boolean[names.size()];
        identifiers.forEach(name -> identifying[names.indexOf(name)] = true);
        spelledSlot = spelled == null ? -1 : names.indexOf(spelled);
        decimalComma = options.decimal() != null && options.decimal() == ',';
    }

    /** Runs a reader, and frees the table if it fails. */
    public DataTable fill(Consumer<TypedRows> reader) {
        return table.fill(() -> {
            reader.accept(this);
            if (count > 0) {
                table.append(chunk, count);
            }
            if (table.rows() == 0) {
                throw new BadInputException(file + " has columns but no rows");
            }
        });
    }

    /** The rows that have been ended. */
    public long rows() {
        return table.rows() + count;
    }

    /** Takes the number by which messages name the row. */
    public void endRow(long number) {
        table.lines.add(rows(), number);
        if (++count == table.chunkRows) {
            table.append(chunk, count);
            count = 0;
        }
    }

    public void missing(int slot) {
        number(slot, Double.NaN);
    }

    public void number(int slot, double value) {
        // A file's own NaN may have any payload, even one that would pass for text.
        boolean missing = Double.isNaN(value);
        chunk[slot][count] = missing ? Double.NaN : value;
        if (slot == spelledSlot) {
            table.spellings.add(rows(), missing ? "" : Wording.number(value));
        }
    }

    public void whole(int slot, long value) {
        if (keepsDigits(slot) && (value > LONGEST_PLAIN_IDENTIFIER || value < -LONGEST_PLAIN_IDENTIFIER)) {
            text(slot, Long.toString(value));
        } else {
            number(slot, (double) value);
        }
    }

    public void decimal(int slot, BigDecimal value) {
        if (keepsDigits(slot)) {
            String digits = value.stripTrailingZeros().toPlainString();
            text(slot, decimalComma ? digits.replace('.', ',') : digits);
        } else {
            number(slot, value.doubleValue());
        }
    }

    private boolean keepsDigits(int slot) {
        return identifying[slot] || slot == spelledSlot;
    }

    public void logical(int slot, boolean value) {
        text(slot, value ? "TRUE" : "FALSE");
    }

    public void text(int slot, String raw) {
        if (raw.length() > LONGEST_TEXT) {
            throw tooLong(file.toString());
        }
        String text = Cells.stripped(raw);
        if (slot == spelledSlot) {
            table.spellings.add(rows(), text);
        }
        if (decimalComma && !Double.isNaN(Cells.decimal(text.replace(".", "").replace(',', '.')))) {
            if (text.contains(".") && !text.matches("[-+]?[1-9][0-9]{0,2}(\\.[0-9]{3})+(,[0-9]*)?")) {
                throw new BadInputException(file + " has the text " + Wording.quoted(text)
                        + ", which is not a number with a decimal comma; leave out --decimal");
            }
            text = text.replace(".", "").replace(',', '.');
        }
        chunk[slot][count] = identifying[slot]
                ? table.profile(slot).spelled(table.cells.identifier(text), text)
                : table.cells.encode(text);
    }

    public static BadInputException tooLong(String file) {
        return new BadInputException(
                file + " has a cell of more than " + LONGEST_TEXT + " characters in a column in use");
    }
}
