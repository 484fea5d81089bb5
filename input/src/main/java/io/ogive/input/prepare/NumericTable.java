package io.ogive.input.prepare;

import io.ogive.Column;
import io.ogive.input.file.DataFile;
import io.ogive.input.source.DataSource;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.StoredColumn;
import io.ogive.kernel.BadInputException;
import java.util.LinkedHashSet;
import java.util.List;

/** Columns of numbers from a CSV file. A missing cell is NaN, infinities are allowed, and other text is an error. */
public final class NumericTable implements AutoCloseable {
    private final DataTable table;

    private NumericTable(DataTable table) {
        this.table = table;
    }

    public static NumericTable read(DataSource source, List<String> columns) {
        DataTable table;
        try (DataFile data = source.open()) {
            table = data.read(data.header(), new LinkedHashSet<>(columns));
        }
        for (String name : columns) {
            StoredColumn column = new StoredColumn(table, name);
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
        return new StoredColumn(table, name);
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
