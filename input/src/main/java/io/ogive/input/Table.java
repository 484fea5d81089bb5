package io.ogive.input;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.RowSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The columns in use, off the heap as {@link Cells}, in chunks of rows that can be freed one at a time. */
final class Table implements RowSource, AutoCloseable {
    /** A chunk is gathered on the heap, so a wide table gets fewer rows in each. */
    private static final int CHUNK_CELLS = 1 << 19;

    private static final int FEWEST_CHUNK_ROWS = 1 << 10;
    private static final int MOST_CHUNK_ROWS = 1 << 16;

    private record Chunk(Arena arena, List<MemorySegment> columns) {}

    final Cells cells;
    final Lines lines = new Lines();

    /** Empty unless the reader was asked to keep a column's. */
    final Spellings spellings = new Spellings();

    final int chunkRows;

    private final List<Profile> profiles = new ArrayList<>();
    private final Map<String, Integer> indices = new HashMap<>();
    private final List<Chunk> chunks = new ArrayList<>();
    private int freed;
    private long rows;

    Table(List<String> names) {
        this(names, List.of());
    }

    /** Takes further spellings of a missing value, for {@link Cells#encode}. */
    Table(List<String> names, List<String> missing) {
        cells = new Cells(missing);
        for (String name : names) {
            indices.put(name, profiles.size());
            profiles.add(new Profile(name));
        }
        int fitting = Integer.highestOneBit(CHUNK_CELLS / Math.max(1, names.size()));
        chunkRows = Math.clamp(fitting, FEWEST_CHUNK_ROWS, MOST_CHUNK_ROWS);
    }

    /** Copies a chunk, given as {@code values[column][row]}. Only the last may have fewer than {@link #chunkRows}. */
    void append(double[][] values, int count) {
        Chunk chunk = new Chunk(Arena.ofShared(), new ArrayList<>());
        chunks.add(chunk);
        for (int c = 0; c < values.length; c++) {
            profiles.get(c).add(values[c], count, rows, cells);
            MemorySegment heap = MemorySegment.ofArray(values[c]);
            chunk.columns().add(chunk.arena().allocateFrom(JAVA_DOUBLE, heap, JAVA_DOUBLE, 0, count));
        }
        rows += count;
    }

    long rows() {
        return rows;
    }

    int indexOf(String name) {
        Integer index = indices.get(name);
        if (index == null) {
            throw new IllegalArgumentException("column " + name + " was not read");
        }
        return index;
    }

    Profile profile(int column) {
        return profiles.get(column);
    }

    void read(int column, long from, int count, double[] into) {
        int done = 0;
        while (done < count) {
            long row = from + done;
            int start = (int) (row % chunkRows);
            int length = Math.min(count - done, chunkRows - start);
            MemorySegment values = chunks.get((int) (row / chunkRows)).columns().get(column);
            MemorySegment.copy(values, JAVA_DOUBLE, (long) start * Double.BYTES, into, done, length);
            done += length;
        }
    }

    @Override
    public String locate(long row) {
        return "line " + lines.of(row);
    }

    @Override
    public void release(long finished) {
        long whole = finished >= rows ? chunks.size() : finished / chunkRows;
        while (freed < whole) {
            chunks.get(freed++).arena().close();
        }
    }

    @Override
    public void close() {
        release(rows);
    }
}
