package io.ogive.input.source;

import io.ogive.input.ReadOptions;
import io.ogive.input.file.DataFile;
import java.nio.file.Path;
import java.util.Map;

/** Rows that can be opened for reading. Only standard input cannot be opened twice. */
@FunctionalInterface
public interface DataSource {
    DataFile open();

    /** A file of any format, or standard input if its name is {@code -}. */
    static DataSource of(Path file, ReadOptions options) {
        return () -> FileFormats.open(file, options);
    }

    /** Arrays and lists, as {@link NamedColumns} takes them. */
    static DataSource of(Map<String, ?> columns, ReadOptions options) {
        return () -> new NamedColumns(columns, options);
    }
}
