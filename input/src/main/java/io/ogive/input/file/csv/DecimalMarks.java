package io.ogive.input.file.csv;

import io.ogive.input.Wording;
import io.ogive.input.file.NumberReader.Form;
import io.ogive.input.file.csv.CsvBlock.Example;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decides what 1.234 and 1,234 mean once a whole file is read: by the option, else by the other cells of the column,
 * else by the other columns in use if they agree. Where nothing does, the file is refused.
 */
final class DecimalMarks {
    /** Rows, counted from {@code from}, that were read as decimals but may have grouped digits. */
    private record Open(int column, Form form, long from, BitSet rows) {}

    private final Path file;
    private final List<String> names;
    private final CsvBlock.Shape shape;
    private final List<Map<Form, Example>> examples = new ArrayList<>();
    private final List<Open> open = new ArrayList<>();

    DecimalMarks(Path file, List<String> names, CsvBlock.Shape shape) {
        this.file = file;
        this.names = names;
        this.shape = shape;
        for (int c = 0; c < names.size(); c++) {
            examples.add(new EnumMap<>(Form.class));
        }
    }

    /** Takes every block in order, with its first row and line. */
    void add(CsvBlock block, long row, long line) {
        for (int c = 0; c < names.size(); c++) {
            for (Map.Entry<Form, Example> entry : block.examples.get(c).entrySet()) {
                Example example = entry.getValue();
                examples.get(c).putIfAbsent(entry.getKey(), new Example(line + example.line(), example.text()));
            }
            keep(new Open(c, Form.OPEN_POINT, row, block.openPoints[c].get(0, block.rows)));
            keep(new Open(c, Form.OPEN_COMMA, row, block.openCommas[c].get(0, block.rows)));
        }
    }

    private void keep(Open cells) {
        if (!cells.rows().isEmpty() && !staysDecimal(cells.column(), cells.form())) {
            open.add(cells);
        }
    }

    /** Whether no later cell can make these grouped digits, so that a long file need not keep a bit for each. */
    private boolean staysDecimal(int column, Form form) {
        if (shape.options.decimal() != null) {
            return false;
        }
        return form == Form.OPEN_POINT
                ? shape.delimiter == ',' || example(column, Form.POINT) != null
                : shape.delimiter != ',' && example(column, Form.COMMA) != null;
    }

    void resolve(DataTable table) {
        boolean points = false;
        boolean commas = false;
        for (int c = 0; c < names.size(); c++) {
            points |= example(c, Form.POINT) != null;
            commas |= example(c, Form.COMMA) != null;
        }
        boolean[] comma = new boolean[names.size()];
        for (int c = 0; c < comma.length; c++) {
            comma[c] = usesComma(c, points, commas);
        }
        for (Open cells : open) {
            if (comma[cells.column()] == (cells.form() == Form.OPEN_POINT)) {
                BitSet rows = cells.rows();
                for (int i = rows.nextSetBit(0); i >= 0; i = rows.nextSetBit(i + 1)) {
                    long row = cells.from() + i;
                    table.replace(cells.column(), row, Math.rint(1_000 * table.at(cells.column(), row)));
                }
            }
        }
    }

    private boolean usesComma(int column, boolean pointsInFile, boolean commasInFile) {
        Character given = shape.options.decimal();
        if (given != null) {
            return given == ',';
        }
        Example point = example(column, Form.POINT);
        Example comma = example(column, Form.COMMA);
        if (point != null && comma != null) {
            throw new BadInputException(cite(column, point) + " and " + Wording.quoted(comma.text()) + " on line "
                    + comma.line() + ", which need different decimal marks; correct one, or give --decimal to make"
                    + " the other text");
        }
        Example openPoint = example(column, Form.OPEN_POINT);
        Example openComma = example(column, Form.OPEN_COMMA);
        // Between commas a point is a decimal point, unless something speaks against it.
        boolean usual = shape.delimiter == ',' && openPoint != null;
        if (point != null || (comma != null && !usual)) {
            return comma != null;
        }
        Example doubt = openComma != null && comma == null ? openComma : openPoint;
        if (doubt == null || (!commasInFile && (pointsInFile || (usual && openComma == null)))) {
            return false;
        }
        if (commasInFile && !pointsInFile && !usual) {
            return true;
        }
        String decimal = doubt.text().replace(',', '.');
        String whole = decimal.replace(".", "");
        boolean hasComma = doubt.text().contains(",");
        throw new BadInputException(cite(column, doubt) + ", which is " + (hasComma ? whole : decimal)
                + " with --decimal point and " + (hasComma ? decimal : whole) + " with --decimal comma; give one");
    }

    private @Nullable Example example(int column, Form form) {
        return examples.get(column).get(form);
    }

    private String cite(int column, Example example) {
        return "column " + names.get(column) + " of " + file + " has " + Wording.quoted(example.text()) + " on line "
                + example.line();
    }
}
