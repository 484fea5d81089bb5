package io.ogive.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import io.ogive.kernel.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A comma-separated file in UTF-8, read once from start to end, so that it may be a pipe. */
final class CsvFile implements DataFile {
    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

    private final Path file;
    private final Source source;
    private final ReadOptions options;
    private final CsvRecord record = new CsvRecord();
    private final Iterator<CsvRecord> records;

    CsvFile(Source source, ReadOptions options) throws IOException {
        this.source = source;
        this.options = options;
        file = source.name;
        InputStream stream = withoutByteOrderMark(source.stream());
        // The parser accepts a quote that never closes. An added last line shows whether one swallowed it.
        byte[] lastLine = CsvRecord.END.getBytes(UTF_8);
        InputStream ended = new SequenceInputStream(stream, new ByteArrayInputStream(lastLine));
        records = CsvReader.builder()
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .build(record, ended, UTF_8)
                .iterator();
    }

    private static InputStream withoutByteOrderMark(InputStream raw) throws IOException {
        PushbackInputStream stream = new PushbackInputStream(raw, BYTE_ORDER_MARK.length);
        try {
            byte[] start = stream.readNBytes(BYTE_ORDER_MARK.length);
            if (!Arrays.equals(start, BYTE_ORDER_MARK)) {
                stream.unread(start);
            }
            return stream;
        } catch (IOException failure) {
            raw.close();
            throw failure;
        }
    }

    /** Reads the first line that is not blank. */
    @Override
    public Header header() {
        if (!advance()) {
            throw new BadInputException(file + " is empty");
        }
        return new Header(file, record.texts());
    }

    @Override
    public Table read(Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
        List<String> names = List.copyOf(columns);
        boolean[] identifying = new boolean[names.size()];
        identifiers.forEach(name -> identifying[names.indexOf(name)] = true);
        int[] slots = header.slots(names);
        Table table = new Table(names, options.missing());
        try {
            double[][] chunk = new double[names.size()][table.chunkRows];
            record.storeIn(chunk, slots, identifying, table.cells);
            if (spelled != null) {
                record.keepSpelling(header.position(spelled));
            }
            fill(table, slots, chunk);
            return table;
        } catch (RuntimeException | Error failure) {
            table.close();
            throw failure;
        }
    }

    private void fill(Table table, int[] slots, double[][] chunk) {
        int count = 0;
        while (advance()) {
            if (record.width() != slots.length) {
                throw ragged(slots.length);
            }
            table.lines.add(table.rows() + count, record.line());
            String spelling = record.spelling();
            if (spelling != null) {
                table.spellings.add(table.rows() + count, spelling);
            }
            if (++count == table.chunkRows) {
                table.append(chunk, count);
                count = 0;
            }
            record.moveTo(count);
        }
        if (count > 0) {
            table.append(chunk, count);
        }
        if (table.rows() == 0) {
            throw new BadInputException(file + " has a header but no rows");
        }
    }

    private BadInputException ragged(int width) {
        String problem = "line " + record.line() + " of " + file + " has " + record.width()
                + (record.width() == 1 ? " cell" : " cells") + ", but the header has " + width;
        String hint = record.width() > width ? "; a decimal comma, or a comma in unquoted text, splits a cell" : "";
        return new BadInputException(problem + hint);
    }

    /** Moves to the next record that is not blank. */
    private boolean advance() {
        try {
            while (records.hasNext()) {
                if (!records.next().isBlank()) {
                    if (record.swallowedEnd()) {
                        throw new BadInputException(
                                "line " + record.line() + " of " + file + " has a quote that is never closed");
                    }
                    return true;
                }
            }
            return false;
        } catch (CsvParseException failure) {
            if (failure.getCause() instanceof BadInputException refusal) {
                throw refusal;
            }
            throw new BadInputException(
                    "line " + record.line() + " of " + file + " has a cell too long to read; is a quote left open?");
        } catch (UncheckedIOException failure) {
            throw source.unreadable(failure);
        }
    }

    @Override
    public void close() {
        source.close();
    }
}
