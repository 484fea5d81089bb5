package io.ogive.input.prepare;

import io.ogive.Column;
import io.ogive.input.ReadOptions;
import io.ogive.input.file.DataFile;
import io.ogive.input.table.Table;
import io.ogive.input.value.Stored;
import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;

/** Columns of numbers from a CSV file. A missing cell is NaN, infinities are allowed, and other text is an error. */
public final class NumericTable implements AutoCloseable {
    private final Table table;

    private NumericTable(Table table) {
        this.table = table;
    }

    public static NumericTable read(Path file, List<String> columns, ReadOptions options) {
        Table table;
        try (DataFile data = DataFile.open(file, options)) {
            table = data.read(data.header(), new LinkedHashSet<>(columns));
        }
        for (String name : columns) {
            Stored column = new Stored(table, name);
            if (column.profile.hasText()) {
                BadInputException refusal = column.notNumeric("");
                table.close();
                throw refusal;
            }
        }
        return new NumericTable(table);
    }

    public long rows() {
        return table.rows();
    }

    /** One of the columns that were read. */
    public Column column(String name) {
        return new Stored(table, name);
    }

    /** The line of the file on which a row starts. Rows count from 0, and lines from 1 with the header included. */
    public long line(long row) {
        return table.lines.of(row);
    }

    @Override
    public void close() {
        table.close();
    }
}
