package io.ogive.input.file.excel;

import io.ogive.input.ReadOptions;
import io.ogive.input.Wording;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.file.TypedRows;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an Excel workbook. The workbook is in memory, still packed, so there is nothing to close. */
public final class XlsxFile implements DataFile {
    /** The header is sought among this many rows that are not empty. */
    private static final int SEARCHED_ROWS = 30;

    private final Path file;
    private final ReadOptions options;
    private final String sheet;
    private final Iterator<Row> rows;
    private final Deque<Row> ahead = new ArrayDeque<>();

    private XlsxFile(Path file, ReadableWorkbook workbook, ReadOptions options) throws IOException {
        this.file = file;
        this.options = options;
        Sheet chosen = choose(workbook.getSheets().toList(), options.sheet());
        sheet = "sheet " + Wording.quoted(chosen.getName());
        rows = rows(chosen);
    }

    public static DataFile open(Path file, InputStream stream, ReadOptions options) {
        try {
            return new XlsxFile(file, XlsxArchive.open(file, stream), options);
        } catch (IOException | RuntimeException failure) {
            throw damaged(file, failure);
        }
    }

    private static Iterator<Row> rows(Sheet sheet) throws IOException {
        return sheet.openStream().iterator();
    }

    private Sheet choose(List<Sheet> sheets, @Nullable String wanted) {
        if (wanted == null) {
            return sheets.stream()
                    .filter(one -> one.getVisibility() == SheetVisibility.VISIBLE)
                    .findFirst()
                    .orElseGet(sheets::getFirst);
        }
        return sheets.stream()
                .filter(one -> one.getName().strip().equalsIgnoreCase(wanted.strip()))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(one -> Integer.toString(one.getIndex() + 1).equals(wanted))
                        .findFirst())
                .orElseThrow(() -> new BadInputException(file + " has no sheet " + wanted
                        + Wording.suggestion(
                                wanted, sheets.stream().map(Sheet::getName).toList())));
    }

    @Override
    public Header header() {
        return guarded(() -> {
            int skip = options.skip() == null ? 0 : options.skip();
            while (ahead.size() < SEARCHED_ROWS && rows.hasNext()) {
                Row row = rows.next();
                if (row.getRowNum() > skip && filled(row) > 0) {
                    ahead.add(row);
                }
            }
            if (ahead.isEmpty()) {
                throw new BadInputException(sheet + " of " + file + " is empty; choose another with --sheet");
            }
            if (options.skip() == null) {
                dropTitle();
            }
            List<String> names = new ArrayList<>();
            Row first = ahead.removeFirst();
            first.forEach(cell -> names.add(XlsxCells.name(cell)));
            while (!names.isEmpty() && names.getLast().isEmpty()) {
                names.removeLast();
            }
            return new Header(
                    file,
                    names,
                    " (the header is taken from row " + first.getRowNum() + " of " + sheet
                            + "; see --skip and --sheet)");
        });
    }

    /**
     * The header is the fullest of the rows of words at the top, and the first of equals. Only if it is less than half
     * as wide as the data may a row that also has numbers, such as years, be the header.
     */
    private void dropTitle() {
        long usual = ahead.stream().mapToLong(XlsxFile::filled).sorted().toArray()[ahead.size() / 2];
        Row header = ahead.getFirst();
        for (Row row : ahead) {
            long words = row.stream()
                    .filter(cell -> !XlsxCells.isEmpty(cell) && XlsxCells.isWord(cell))
                    .count();
            boolean narrow = 2 * filled(header) <= usual;
            // Where a header lacks only the name of the first column, the next row is data, even if it is all words.
            if (narrow ? filled(row) > filled(header) : words == filled(row) && words > filled(header) + 1) {
                header = row;
            }
            if (2 * filled(header) > usual && words < filled(row) && 2 * filled(row) > usual) {
                break;
            }
        }
        while (ahead.getFirst().getRowNum() != header.getRowNum()) {
            ahead.removeFirst();
        }
    }

    private static long filled(Row row) {
        return row.stream().filter(cell -> !XlsxCells.isEmpty(cell)).count();
    }

    @Override
    public DataTable read(
            Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
        List<String> names = List.copyOf(columns);
        int[] positions = names.stream().mapToInt(header::position).toArray();
        XlsxCells cells = new XlsxCells(sheet + " in " + file);
        DataTable table = guarded(() -> new TypedRows(file, options, names, identifiers, spelled).fill(records -> {
            while (!ahead.isEmpty() || rows.hasNext()) {
                Row row = ahead.isEmpty() ? rows.next() : ahead.removeFirst();
                if (!row.stream().allMatch(XlsxCells::isEmpty)) {
                    for (int slot = 0; slot < positions.length; slot++) {
                        cells.store(row.getOptionalCell(positions[slot]).orElse(null), records, slot, options);
                    }
                    records.endRow(row.getRowNum());
                }
            }
        }));
        String suffix = " of " + sheet;
        table.rowNames = row -> "row " + table.lines.of(row) + suffix;
        return table;
    }

    private <T> T guarded(Supplier<T> reading) {
        try {
            return reading.get();
        } catch (DataTable.NoRoom full) {
            throw full;
        } catch (RuntimeException failure) {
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
