package io.ogive.input.file.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.input.file.Header;
import io.ogive.input.file.NumberReader;
import io.ogive.input.table.Cells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The first lines of a text file, split at one delimiter, and where the header is among them. A wrong guess cannot
 * pass in silence: the columns in use would not be found.
 */
final class TextLayout extends Records {
    /** In order of preference. Decimal commas can make a comma fit as well as the true delimiter. */
    private static final char[] DELIMITERS = {'\t', ';', ',', '|'};

    /** A record that is not blank. Its cells from {@code extent} on are empty. */
    record Row(int line, List<String> cells, int extent) {
        int width() {
            return cells.size();
        }

        int filled() {
            return width() - Collections.frequency(cells, "");
        }

        int numbers() {
            NumberReader reader = new NumberReader();
            return (int) cells.stream()
                    .filter(cell -> !Double.isNaN(reader.formatted(cell)))
                    .count();
        }
    }

    final List<Row> rows = new ArrayList<>();

    private final List<String> cells = new ArrayList<>();

    private TextLayout(char delimiter, byte[] sample) {
        super((byte) delimiter);
        split(sample);
    }

    /** Takes the delimiter that gives the most rows one width. */
    static TextLayout of(byte[] sample, @Nullable Character delimiter) {
        if (delimiter != null) {
            return new TextLayout(delimiter, sample);
        }
        String text = new String(sample, UTF_8);
        TextLayout best = null;
        int most = 0;
        for (char candidate : DELIMITERS) {
            if (text.indexOf(candidate) >= 0) {
                TextLayout layout = new TextLayout(candidate, sample);
                int agreeing = layout.ofWidth(commonWidth(layout.rows)).size();
                if (agreeing > most || (agreeing == most && best != null && best.isPaddingAfter(candidate))) {
                    most = agreeing;
                    best = layout;
                }
            }
        }
        return best != null ? best : new TextLayout(',', sample);
    }

    /** Whether the delimiter only follows another, as a tab that lines up cells follows a comma. */
    private boolean isPaddingAfter(char other) {
        return rows.getLast().cells().getFirst().endsWith(String.valueOf(other));
    }

    /** The commonest width of two cells or more, or 0 if there is none. */
    static int commonWidth(List<Row> rows) {
        Map<Integer, Integer> counts = new HashMap<>();
        int common = 0;
        int most = 0;
        for (Row row : rows) {
            int count = counts.merge(row.width(), 1, Integer::sum);
            if (row.width() > 1 && count > most) {
                most = count;
                common = row.width();
            }
        }
        return common;
    }

    private List<Row> ofWidth(int width) {
        return rows.stream().filter(row -> row.width() == width).toList();
    }

    /** The first row that is as wide as the table and fills most of it, which titles and notes do not. */
    int headerIndex() {
        int width = commonWidth(rows);
        List<Row> table = ofWidth(width);
        int extent = 0;
        int filled = 0;
        for (Row row : table) {
            extent = Math.max(extent, row.extent());
            filled = Math.max(filled, row.filled());
        }
        for (int r = 0; r < rows.size(); r++) {
            Row row = rows.get(r);
            // Row names have no heading.
            int named = row.filled() + (row.cells().getFirst().isEmpty() ? 1 : 0);
            boolean fits = row.extent() <= width && row.width() >= extent && 2 * named > filled;
            if (fits && 2 * table.size() >= rows.size() - r) {
                // Numbers here are data under a header of another width, which is a fault to be reported.
                return 2 * row.numbers() >= row.filled() ? 0 : r;
            }
        }
        return 0;
    }

    @Override
    void cell(int column, byte[] bytes, int start, int end) {
        if (column == 0) {
            cells.clear();
        }
        if (column == Header.MOST_COLUMNS) {
            throw new Fault("has more than " + Header.MOST_COLUMNS + " columns");
        }
        cells.add(Cells.stripped(new String(bytes, start, end - start, UTF_8)));
    }

    @Override
    void record(int width, int extent) {
        rows.add(new Row(line, List.copyOf(cells), extent));
    }
}
