package io.ogive.input.source;

import io.ogive.input.file.DataFile;
import io.ogive.input.file.Header;
import io.ogive.input.table.DataTable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A source that is read once and serves many readers in turn, each of which asks for the same columns. Closing it frees
 * the rows.
 */
public final class HeldSource implements DataSource, AutoCloseable {
    private final DataSource source;
    private final Map<List<?>, Rows> held = new HashMap<>();
    private @Nullable Opened opened;
    private @Nullable Header header;

    private record Opened(DataFile file, Header header) {}

    private record Rows(DataTable table, DataFile file) {}

    public HeldSource(DataSource source) {
        this.source = source;
    }

    @Override
    public DataFile open() {
        return new DataFile() {
            @Override
            public Header header() {
                return header == null ? unread().header : header;
            }

            @Override
            public DataTable read(
                    Header ignored, Collection<String> columns, List<String> identifiers, @Nullable String spelled) {
                return held.computeIfAbsent(Arrays.asList(List.copyOf(columns), identifiers, spelled), _ -> {
                            Opened next = unread();
                            DataTable table = next.file.read(next.header, columns, identifiers, spelled);
                            table.hold(true);
                            opened = null;
                            return new Rows(table, next.file);
                        })
                        .table;
            }
        };
    }

    private Opened unread() {
        if (opened == null) {
            DataFile file = source.open();
            try {
                header = file.header();
            } catch (RuntimeException | Error failure) {
                file.close();
                throw failure;
            }
            opened = new Opened(file, header);
        }
        return opened;
    }

    @Override
    public void close() {
        if (opened != null) {
            opened.file.close();
        }
        for (Rows rows : held.values()) {
            rows.table.hold(false);
            rows.table.close();
            rows.file.close();
        }
    }
}
