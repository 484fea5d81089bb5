package io.ogive.input.file.excel;

import io.ogive.input.ReadOptions;
import io.ogive.input.file.TypedRows;
import io.ogive.input.table.Cells;
import io.ogive.kernel.BadInputException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.jspecify.annotations.Nullable;

/** What the cells of a sheet mean. A formula counts as the result that was saved with it. */
final class XlsxCells {
    private static final Pattern ERROR = Pattern.compile("#[A-Z/0_]+[!?]");

    /** Quoted text, escaped and padding characters, and colours or locales, none of which make a format a date. */
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");

    private static final Pattern DATE_PART = Pattern.compile("[dmyhs]", Pattern.CASE_INSENSITIVE);

    /** The serial number of the year 10000, which no spreadsheet shows as a date. */
    private static final double PAST_LAST_DATE = 2_958_466;

    private final String sheet;
    private final Map<String, Boolean> dateFormats = new HashMap<>();

    /** Takes the sheet and its file, as messages name them. */
    XlsxCells(String sheet) {
        this.sheet = sheet;
    }

    static boolean isEmpty(@Nullable Cell cell) {
        return cell == null || (cell.getFormula() == null && cell.getText().isBlank() && !isUnreadable(cell));
    }

    private static boolean isUnreadable(Cell cell) {
        return cell.getType() == CellType.ERROR && cell.getValue() == null;
    }

    /** Whether it could name a column. */
    static boolean isWord(Cell cell) {
        return cell.getValue() instanceof String text && Double.isNaN(Cells.decimal(text.strip()));
    }

    static String name(@Nullable Cell cell) {
        return cell == null
                ? ""
                : Cells.composed(cell.getText()
                        .replace('\u00A0', ' ')
                        .replaceAll("\\R", " ")
                        .strip());
    }

    void store(@Nullable Cell cell, TypedRows records, int slot, ReadOptions options) {
        if (cell == null) {
            records.missing(slot);
            return;
        }
        switch (cell.getValue()) {
            case BigDecimal number when isDate(cell, number.doubleValue()) -> records.text(slot, date(cell));
            case BigDecimal number -> records.number(slot, number.doubleValue());
            case Boolean truth -> records.logical(slot, truth);
            case String text -> {
                boolean computed = cell.getType() == CellType.ERROR || cell.getType() == CellType.FORMULA;
                if (computed
                        && ERROR.matcher(text).matches()
                        && !options.missing().contains(text)) {
                    throw refusal(cell, "holds the error " + text + "; correct it, or give --missing '" + text + "'");
                }
                records.text(slot, text);
            }
            case null, default -> {
                if (isUnreadable(cell)) {
                    throw refusal(cell, "holds a value that cannot be read");
                }
                // A result that is empty text is saved as an empty value, but so is no result at all by openpyxl.
                if (cell.getFormula() != null && cell.getRawValue() == null) {
                    throw refusal(
                            cell,
                            "holds a formula with no saved result; open the workbook in a spreadsheet"
                                    + " program and save it again");
                }
                records.missing(slot);
            }
        }
    }

    private BadInputException refusal(Cell cell, String problem) {
        return new BadInputException("cell " + cell.getAddress() + " of " + sheet + " " + problem);
    }

    private boolean isDate(Cell cell, double serial) {
        Integer id = cell.getDataFormatId();
        if (id == null || id == 0 || serial < 0 || serial >= PAST_LAST_DATE) {
            return false;
        }
        String format = cell.getDataFormatString();
        if (format == null) {
            // The built-in dates of East Asian locales (ECMA-376, part 1, 18.8.30).
            return (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
        }
        return dateFormats.computeIfAbsent(
                format,
                _ -> DATE_PART.matcher(LITERALS.matcher(format).replaceAll("")).find());
    }

    /** As text, so that a serial number never passes for a measurement. */
    private static String date(Cell cell) {
        LocalDateTime time = cell.asDate();
        if (Double.parseDouble(cell.getRawValue()) < 1) {
            return time.toLocalTime().toString();
        }
        return time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : time.toString();
    }
}
