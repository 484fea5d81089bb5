package io.ogive.input.source;

import io.ogive.input.Floats;
import io.ogive.input.ReadOptions;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.file.Timestamps;
import io.ogive.input.file.TypedRows;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A caller's arrays and lists, read as the typed columns of a file are. Only those in use are copied. */
public final class NamedColumns implements DataFile {
    /** What messages call them. */
    private static final Path NAME = Path.of("the table");

    private final Map<String, ?> columns;
    private final ReadOptions options;

    /** Takes arrays and lists of numbers, text, truth values and nulls. */
    public NamedColumns(Map<String, ?> columns, ReadOptions options) {
        this.columns = columns;
        this.options = options;
    }

    /** The rows of some columns, which are refused unless they are arrays or lists of one length. */
    public static int rows(Map<String, ?> columns) {
        int rows = -1;
        for (Map.Entry<String, ?> column : columns.entrySet()) {
            Object values = column.getValue();
            if (values == null
                    || !(values instanceof List<?> || values.getClass().isArray())) {
                throw new BadInputException("column " + column.getKey() + " must be an array or a List");
            }
            int length = values instanceof List<?> list ? list.size() : Array.getLength(values);
            if (rows >= 0 && length != rows) {
                throw new BadInputException("column " + column.getKey() + " has " + length + " rows, but "
                        + columns.keySet().iterator().next() + " has " + rows);
            }
            rows = length;
        }
        if (rows < 0) {
            throw new BadInputException("the table has no columns");
        }
        return rows;
    }

    @Override
    public Header header() {
        return new Header(NAME, List.copyOf(columns.keySet()));
    }

    @Override
    public DataTable read(
            Header header, Collection<String> wanted, List<String> identifiers, @Nullable String spelled) {
        List<String> names = List.copyOf(wanted);
        int[] _ = header.slots(names);
        List<?> all = List.copyOf(columns.values());
        Object[] sources = names.stream()
                .map(name -> all.get(header.position(name)))
                .map(values -> values instanceof List<?> list ? list.toArray() : values)
                .toArray();
        int count = rows(columns);
        return new TypedRows(NAME, options, names, identifiers, spelled).fill(rows -> {
            for (int row = 0; row < count; row++) {
                for (int slot = 0; slot < sources.length; slot++) {
                    if (sources[slot] instanceof double[] numbers) {
                        rows.number(slot, numbers[row]);
                    } else {
                        put(rows, slot, Array.get(sources[slot], row), names.get(slot));
                    }
                }
                rows.endRow(row + 1L);
            }
        });
    }

    private static void put(TypedRows rows, int slot, @Nullable Object cell, String column) {
        switch (cell) {
            case null -> rows.missing(slot);
            case Float number -> rows.number(slot, Floats.widened(number));
            case Long number -> rows.whole(slot, number);
            case BigDecimal number -> rows.decimal(slot, number);
            case BigInteger number -> rows.decimal(slot, new BigDecimal(number));
            case Number number -> rows.number(slot, number.doubleValue());
            case Boolean truth -> rows.logical(slot, truth);
            default -> rows.text(slot, text(cell, column));
        }
    }

    /** The spelling of a cell that is no number. An arbitrary object is refused, since each could become a level. */
    public static String text(Object cell, String column) {
        return switch (cell) {
            case Enum<?> constant -> constant.name();
            case CharSequence _, Character _, Boolean _, LocalDate _, LocalTime _ -> cell.toString();
            case LocalDateTime time -> Timestamps.text(time);
            case Instant instant -> Timestamps.text(instant);
            default ->
                throw new BadInputException("column " + column + " holds a "
                        + cell.getClass().getName() + ", but an equation takes numbers, text, truth values or dates");
        };
    }
}
