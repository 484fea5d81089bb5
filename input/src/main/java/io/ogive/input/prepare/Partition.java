package io.ogive.input.prepare;

import io.ogive.input.file.Header;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive rows of a larger table, in memory. Text is read as a file's cells are: it may spell a number or a missing
 * value. Ids that a double cannot hold are best given as text.
 *
 * @param index its index among the partitions, which orders the rows of the whole
 * @param columns by name, each a {@code double[]} with NaN for missing or a {@code String[]} with null. Only the first
 *     {@code rows} values are read
 */
public record Partition(int index, int rows, Map<String, ?> columns) {

    public static Header header(List<String> names) {
        return new Header(Path.of("the table"), names);
    }

    public Header header() {
        return header(List.copyOf(columns.keySet()));
    }

    /** The columns that some names find, as a table spells them. */
    public static List<String> spelled(Collection<String> wanted, List<String> names) {
        Header header = header(names);
        int[] _ = header.slots(List.copyOf(wanted));
        return wanted.stream().map(name -> names.get(header.position(name))).toList();
    }

    boolean isText(String name) {
        return columns.get(spelled(List.of(name), header().names()).getFirst()) instanceof String[];
    }

    static String locate(int partition, long row) {
        return "row " + (row + 1) + " of partition " + partition;
    }

    /** Copies some columns. Takes those among them of which only equality matters. */
    public DataTable table(Collection<String> wanted, List<String> identifiers) {
        List<String> names = List.copyOf(wanted);
        List<String> keys = spelled(names, header().names());
        DataTable table = new DataTable(names);
        table.rowNames = row -> locate(index, row);
        table.lines.add(0, 1);
        names.forEach(name -> table.profile(table.indexOf(name)).partial = true);
        return table.fill(() -> {
            double[][] chunk = new double[names.size()][Math.min(rows, table.chunkRows)];
            for (long from = 0; from < rows; from += table.chunkRows) {
                int count = (int) Math.min(table.chunkRows, rows - from);
                for (int c = 0; c < chunk.length; c++) {
                    encode(keys.get(c), identifiers.contains(names.get(c)), table.cells, (int) from, count, chunk[c]);
                }
                table.append(chunk, count);
            }
        });
    }

    private void encode(String name, boolean identifies, Cells cells, int from, int count, double[] into) {
        switch (columns.get(name)) {
            case double[] numbers
            when numbers.length >= rows -> {
                for (int i = 0; i < count; i++) {
                    // The caller's NaN may have any payload, even one that would pass for text.
                    into[i] = Double.isNaN(numbers[from + i]) ? Double.NaN : numbers[from + i];
                }
            }
            case String[] texts
            when texts.length >= rows -> {
                for (int i = 0; i < count; i++) {
                    into[i] = cell(texts[from + i], identifies, cells);
                }
            }
            case null, default ->
                throw new IllegalArgumentException(name + " must be a double[] or a String[] of " + rows + " rows");
        }
    }

    private static double cell(@Nullable String raw, boolean identifies, Cells cells) {
        String text = raw == null ? "" : Cells.stripped(raw);
        return identifies ? cells.identifier(text) : cells.encode(text);
    }
}
