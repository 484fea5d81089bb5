package io.ogive.input.file;

import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A data file of any format: first its header, and then, once, the columns that are wanted. */
public interface DataFile extends AutoCloseable {

    /** Call it once, before {@link #read}. */
    Header header();

    /**
     * Reads some columns, which {@link Header#slots} finds. The table has them in the order and spelling given.
     *
     * @param identifiers those of the columns whose every digit counts: see {@link Cells#identifier}
     * @param spelled the column, if any, whose text goes to {@link DataTable#spellings}
     */
    DataTable read(Header header, Collection<String> columns, List<String> identifiers, @Nullable String spelled);

    default DataTable read(Header header, Collection<String> columns) {
        return read(header, columns, List.of(), null);
    }

    /** Most formats hold nothing that needs it. */
    @Override
    default void close() {}
}
