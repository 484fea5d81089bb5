package io.ogive.input.predict;

import io.ogive.input.file.DataFile;
import io.ogive.input.source.DataSource;
import io.ogive.input.table.DataTable;
import io.ogive.input.table.Spellings;
import io.ogive.kernel.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Columns of a file as it spells them, so that {@code 007} does not come back as {@code 7}. */
public final class KeptColumns {
    private KeptColumns() {}

    /**
     * Reads each column by itself, and gives its cell for each of so many predicted rows. A choice file with a row for each
     * case has several of those to a line.
     */
    public static Map<String, LongFunction<String>> read(DataSource source, List<String> names, long rows) {
        Map<String, LongFunction<String>> columns = new LinkedHashMap<>();
        for (String name : names) {
            try (DataFile file = source.open();
                    DataTable table = file.read(file.header(), List.of(name), List.of(name), name)) {
                if (rows % table.rows() != 0) {
                    throw new BadInputException("the data changed while they were read");
                }
                long perLine = rows / table.rows();
                Spellings spellings = table.spellings;
                columns.put(name, row -> spellings.of(row / perLine));
            }
        }
        return columns;
    }
}
