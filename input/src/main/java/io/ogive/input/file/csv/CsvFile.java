package io.ogive.input.file.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.input.ReadOptions;
import io.ogive.input.file.ByteSource;
import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A text file of delimited cells, read once from start to end, so that it may be a pipe. */
public final class CsvFile implements DataFile {
    /** The lines from which the delimiter and the header are found. */
    private static final int SAMPLE_LINES = 100;

    /** The sample grows to this while it is blank, so that a long gap is passed in few steps. */
    private static final int MOST_SAMPLE_LINES = 10_000;

    private final Path file;
    private final ByteSource source;
    private final ReadOptions options;
    private final LineBlocks blocks;

    /** What is read from the stream but not yet taken, and the number of its first line. */
    private byte[] head = {};

    private long line = 1;
    private byte delimiter;
    private int otherWidth;

    public CsvFile(ByteSource source, ReadOptions options) throws IOException {
        this.source = source;
        this.options = options;
        file = source.name;
        blocks = new LineBlocks(file, Utf8Stream.of(source, options.encoding()));
    }

    @Override
    public Header header() {
        try {
            TextLayout layout = layout();
            List<TextLayout.Row> rows = layout.rows;
            int index = options.skip() == null ? layout.headerIndex() : 0;
            TextLayout.Row header = rows.get(index);
            List<TextLayout.Row> below = rows.subList(index + 1, rows.size());
            int common = TextLayout.commonWidth(below);
            otherWidth = common >= header.extent() ? common : header.width();
            delimiter = layout.delimiter;
            boolean doubtful = index > 0
                    || header.filled() < 2
                    || (!below.isEmpty() && below.getFirst().numbers() == 0);
            String advice = doubtful
                    ? " (the header was read from line " + (line + header.line()) + "; see --skip and --delimiter)"
                    : "";
            // A name may hold line breaks, and what lies between the header and the next record is blank.
            skip(below.isEmpty() ? layout.line : below.getFirst().line());
            List<String> names = new ArrayList<>(header.cells());
            names.replaceAll(name -> Cells.composed(FormulaGuard.removed(name)));
            return new Header(file, names, advice);
        } catch (IOException failure) {
            throw source.unreadable(failure);
        }
    }

    /** Finds at least one row. */
    private TextLayout layout() throws IOException {
        Integer above = options.skip();
        skip(above == null ? 0 : above);
        Character mark = options.delimiter();
        Character stated = statedDelimiter();
        if (stated != null) {
            skip(1);
            mark = mark == null ? stated : mark;
        }
        long wanted = SAMPLE_LINES;
        BlankLines blank = new BlankLines(file);
        while (true) {
            byte[] sample = Arrays.copyOf(head, reach(wanted));
            TextLayout layout = TextLayout.of(sample, mark);
            if (!layout.rows.isEmpty()) {
                return layout;
            }
            if (sample.length == 0) {
                throw new BadInputException(file + " is empty" + (above == null ? "" : " after --skip " + above));
            }
            String problem = layout.fault;
            if (problem == null && layout.unfinished.length > 0) {
                wanted *= 2;
                problem = reach(wanted) == sample.length ? "has a quote that is never closed" : null;
            }
            if (problem != null) {
                throw new BadInputException("line " + (line + layout.line) + " of " + file + " " + problem
                        + " (--skip passes over lines above the header)");
            }
            blank.add(layout.line, sample.length - layout.unfinished.length);
            skip(layout.line);
            wanted = Math.max(wanted, Math.min(2 * wanted, MOST_SAMPLE_LINES));
        }
    }

    /** That of Excel's first line {@code sep=;}. */
    private @Nullable Character statedDelimiter() throws IOException {
        int length = Math.min(reach(1), "\"sep=;\"".length());
        String start = new String(head, 0, length, UTF_8).replace("\"", "").toLowerCase(Locale.ROOT);
        return start.startsWith("sep=") && start.length() > 4 && ",;\t|: ~^".indexOf(start.charAt(4)) >= 0
                ? start.charAt(4)
                : null;
    }

    /** Reads until the head has some lines, or is as long as a row may be, and returns where they end. */
    private int reach(long lines) throws IOException {
        int end = LineBlocks.skip(head, 0, lines);
        while (end == head.length && head.length < LineBlocks.MOST_ROW_BYTES) {
            byte[] more = blocks.next();
            if (more.length == 0) {
                break;
            }
            head = LineBlocks.join(head, more);
            end = LineBlocks.skip(head, 0, lines);
        }
        return end;
    }

    private void skip(long lines) throws IOException {
        int position = 0;
        for (long done = 0; done < lines; done++) {
            if (position == head.length) {
                head = blocks.next();
                position = 0;
                if (head.length == 0) {
                    return;
                }
            }
            position = LineBlocks.skip(head, position, 1);
            line++;
        }
        head = Arrays.copyOfRange(head, position, head.length);
    }

    @Override
    public DataTable read(
            Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
        List<String> names = List.copyOf(columns);
        boolean[] identifying = new boolean[names.size()];
        for (String name : identifiers) {
            identifying[names.indexOf(name)] = true;
        }
        int spelledColumn = spelled == null ? Header.SKIPPED : header.position(spelled);
        CsvBlock.Shape shape =
                new CsvBlock.Shape(options, delimiter, header.slots(names), identifying, spelledColumn, otherWidth);
        DataTable table = new DataTable(names, options);
        return table.fill(() -> {
            try {
                new CsvRows(file, shape, names, table, line).read(head, blocks);
            } catch (IOException failure) {
                throw source.unreadable(failure);
            }
            if (table.rows() == 0) {
                throw new BadInputException(file + " has a header but no rows");
            }
        });
    }

    @Override
    public void close() {
        source.close();
    }
}
