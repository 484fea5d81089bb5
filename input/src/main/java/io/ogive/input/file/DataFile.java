package io.ogive.input.file;

import io.ogive.input.ReadOptions;
import io.ogive.input.table.Cells;
import io.ogive.input.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A data file of any format: first its header, and then, once, the columns that are wanted. */
public interface DataFile extends AutoCloseable {

    /** Picks the format by the content, whatever the name. The file may be gzipped, and {@code -} is standard input. */
    static DataFile open(Path file, ReadOptions options) {
        if (!file.toString().equals("-") && Files.isDirectory(file)) {
            return BinaryFormats.openFolder(file, options);
        }
        Source source = Source.open(file, options.progress());
        try {
            return ofFormat(source, options);
        } catch (IOException failure) {
            source.close();
            throw source.unreadable(failure);
        } catch (RuntimeException | Error failure) {
            source.close();
            throw failure;
        }
    }

    /** The reader owns the source, and closes it. */
    private static DataFile ofFormat(Source source, ReadOptions options) throws IOException {
        DataFile binary = BinaryFormats.open(source, options);
        return binary != null ? binary : new CsvFile(source, options);
    }

    /** Call it once, before {@link #read}. */
    Header header();

    /**
     * Reads some columns, which {@link Header#slots} finds. The table has them in the order and spelling given.
     *
     * @param identifiers those of the columns whose every digit counts: see {@link Cells#identifier}
     * @param spelled the column, if any, whose text goes to {@link Table#spellings}
     */
    Table read(Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled);

    default Table read(Header header, Collection<String> columns) {
        return read(header, columns, List.of(), null);
    }

    @Override
    void close();
}
