package io.ogive.input.file.excel;

import io.ogive.input.ReadOptions;
import io.ogive.input.Wording;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.file.TypedRows;
import io.ogive.input.file.excel.XlsxWorkbook.Sheet;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** One sheet of an Excel workbook. */
public final class XlsxFile implements DataFile {
    /** The header is sought among this many rows that are not empty. */
    private static final int SEARCHED_ROWS = 30;

    private final Path file;
    private final ReadOptions options;
    private final String sheet;
    private final XlsxRows rows;
    private final Deque<XlsxRow> ahead = new ArrayDeque<>();

    private XlsxFile(Path file, XlsxArchive archive, ReadOptions options) throws IOException, XMLStreamException {
        this.file = file;
        this.options = options;
        XlsxWorkbook workbook = new XlsxWorkbook(archive);
        Sheet chosen = choose(workbook.sheets, options.sheet());
        sheet = "sheet " + Wording.quoted(chosen.name());
        if (!chosen.worksheet()) {
            throw new BadInputException(
                    sheet + " of " + file + " is a chart or the like, and has no cells; see --sheet");
        }
        rows = new XlsxRows(archive, workbook, chosen.part());
    }

    public static DataFile open(Path file, InputStream stream, ReadOptions options) {
        try {
            return new XlsxFile(file, new XlsxArchive(file, stream), options);
        } catch (IOException | XMLStreamException | RuntimeException failure) {
            throw damaged(file, failure);
        }
    }

    private Sheet choose(List<Sheet> sheets, @Nullable String wanted) {
        if (wanted == null) {
            return sheets.stream()
                    .min(Comparator.comparing((Sheet one) -> !one.worksheet()).thenComparing(one -> !one.visible()))
                    .orElseThrow(() -> new IllegalStateException("it has no sheets"));
        }
        return sheets.stream()
                .filter(one -> one.name().strip().equalsIgnoreCase(wanted.strip()))
                .findFirst()
                .or(() -> IntStream.range(0, sheets.size())
                        .filter(index -> Integer.toString(index + 1).equals(wanted))
                        .mapToObj(sheets::get)
                        .findFirst())
                .orElseThrow(() -> new BadInputException(file + " has no sheet " + wanted
                        + Wording.suggestion(
                                wanted, sheets.stream().map(Sheet::name).toList())));
    }

    @Override
    public Header header() {
        int skip = options.skip() == null ? 0 : options.skip();
        for (XlsxRow row; ahead.size() < SEARCHED_ROWS && (row = unread()) != null; ) {
            if (row.number > skip) {
                ahead.add(row);
            }
        }
        if (ahead.isEmpty()) {
            throw new BadInputException(sheet + " of " + file + " is empty; choose another with --sheet");
        }
        if (options.skip() == null) {
            dropTitle();
        }
        XlsxRow first = ahead.removeFirst();
        // In a header of two tiers, a name without a group above it is merged across both.
        while (options.skip() == null && !ahead.isEmpty() && continuesHeader(ahead.getFirst(), first)) {
            first = ahead.removeFirst();
        }
        List<String> names = new ArrayList<>();
        for (int column = 0; column < first.width(); column++) {
            XlsxCell cell = first.at(column);
            names.add(cell == null ? "" : cell.name());
        }
        while (!names.isEmpty() && names.getLast().isEmpty()) {
            names.removeLast();
        }
        return new Header(
                file,
                names,
                " (the header is taken from row " + first.number + " of " + sheet + "; see --skip and --sheet)");
    }

    private static boolean continuesHeader(XlsxRow row, XlsxRow header) {
        return row.isMergedWith(header) && row.words() == row.filled();
    }

    /**
     * The header is the fullest of the rows of words at the top, and the first of equals. Only if it is less than half
     * as wide as the data may a row that also has numbers, such as years, be the header.
     */
    private void dropTitle() {
        long usual = ahead.stream().mapToLong(XlsxRow::filled).sorted().toArray()[ahead.size() / 2];
        XlsxRow header = ahead.getFirst();
        for (XlsxRow row : ahead) {
            long words = row.words();
            boolean narrow = 2 * header.filled() <= usual;
            // Where a header lacks only the name of the first column, the next row is data, even if it is all words.
            if (narrow ? row.filled() > header.filled() : words == row.filled() && words > header.filled() + 1) {
                header = row;
            }
            if (2 * header.filled() > usual && words < row.filled() && 2 * row.filled() > usual) {
                break;
            }
        }
        while (ahead.getFirst().number != header.number) {
            ahead.removeFirst();
        }
    }

    @Override
    public DataTable read(
            Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
        List<String> names = List.copyOf(columns);
        int[] positions = names.stream().mapToInt(header::position).toArray();
        String place = sheet + " in " + file;
        DataTable table = new TypedRows(file, options, names, identifiers, spelled).fill(records -> {
            for (XlsxRow row; (row = ahead.isEmpty() ? unread() : ahead.removeFirst()) != null; ) {
                if (!isTotal(row, positions)) {
                    for (int slot = 0; slot < positions.length; slot++) {
                        XlsxCell cell = row.at(positions[slot]);
                        if (cell == null) {
                            records.missing(slot);
                        } else {
                            cell.store(records, slot, options, place);
                        }
                    }
                    records.endRow(row.number);
                }
            }
        });
        String suffix = " of " + sheet;
        table.rowNames = row -> "row " + table.lines.of(row) + suffix;
        return table;
    }

    /** Only the columns in use count: a sum in another may be a side calculation next to a row of data. */
    private static boolean isTotal(XlsxRow row, int[] positions) {
        for (int position : positions) {
            XlsxCell cell = row.at(position);
            if (cell != null && cell.summary() == XlsxCell.Summary.TOTAL) {
                return true;
            }
        }
        return false;
    }

    private @Nullable XlsxRow unread() {
        try {
            return rows.next();
        } catch (XMLStreamException | RuntimeException failure) {
            throw damaged(file, failure);
        }
    }

    @Override
    public void close() {
        try {
            rows.close();
        } catch (IOException failure) {
            throw damaged(file, failure);
        }
    }

    private static BadInputException damaged(Path file, Exception failure) {
        if (failure instanceof BadInputException refusal) {
            return refusal;
        }
        String why = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
        return new BadInputException(file + " is a damaged xlsx workbook, or one in an unusual form (" + why
                + "); save it again as .xlsx or CSV");
    }
}
