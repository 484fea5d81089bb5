package io.ogive.input;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.RowSource;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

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

    /** The value labels of the columns that have any. */
    final Map<String, ValueLabels> labels = new HashMap<>();

    final int chunkRows;

    /** How messages name a row, where the file has no lines. */
    @Nullable
    LongFunction<String> place;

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
            cells.blankMissingNumbers(values[c], count);
            profiles.get(c).add(values[c], count, rows, cells);
            MemorySegment heap = MemorySegment.ofArray(values[c]);
            chunk.columns().add(chunk.arena().allocateFrom(JAVA_DOUBLE, heap, JAVA_DOUBLE, 0, count));
        }
        rows += count;
    }

    double at(int column, long row) {
        return segment(column, row).getAtIndex(JAVA_DOUBLE, row % chunkRows);
    }

    /** Corrects a number that was appended. */
    void replace(int column, long row, double number) {
        double[] value = {number};
        cells.blankMissingNumbers(value, 1);
        profiles.get(column).replaced(value[0]);
        segment(column, row).setAtIndex(JAVA_DOUBLE, row % chunkRows, value[0]);
    }

    private MemorySegment segment(int column, long row) {
        return chunks.get((int) (row / chunkRows)).columns().get(column);
    }

    /** After the last row, makes the spellings of yes, no, true or false in each column one level. */
    void finish() {
        BitSet merged = new BitSet();
        BitSet inUse = new BitSet();
        Map<Integer, Integer> replacements = new HashMap<>();
        for (int c = 0; c < profiles.size(); c++) {
            Map<Integer, Integer> changes = truthChanges(profiles.get(c).textCodes);
            for (long row = 0; !changes.isEmpty() && row < rows; row++) {
                double cell = at(c, row);
                Integer code = Cells.isText(cell) ? changes.get(Cells.code(cell)) : null;
                if (code != null) {
                    segment(c, row).setAtIndex(JAVA_DOUBLE, row % chunkRows, Cells.textCell(code));
                }
            }
            for (int code : changes.keySet()) {
                profiles.get(c).textCodes.clear(code);
                merged.set(code);
            }
            replacements.putAll(changes);
            inUse.or(profiles.get(c).textCodes);
        }
        merged.andNot(inUse);
        for (int code = merged.nextSetBit(0); code >= 0; code = merged.nextSetBit(code + 1)) {
            cells.redirect(code, replacements.getOrDefault(code, code));
        }
        cells.finish();
    }

    /** The codes that give way to another spelling: the one nearest to lower case, whatever the order of the rows. */
    private Map<Integer, Integer> truthChanges(BitSet codes) {
        Map<String, Integer> kept = new HashMap<>();
        Map<Integer, Integer> changes = new HashMap<>();
        for (int pass = 0; pass < 2; pass++) {
            for (int code = codes.nextSetBit(0); code >= 0; code = codes.nextSetBit(code + 1)) {
                String truth = Cells.truth(cells.text(code));
                if (truth != null) {
                    Integer other = kept.get(truth);
                    if (other == null || cells.text(code).compareTo(cells.text(other)) > 0) {
                        kept.put(truth, code);
                    } else if (pass == 1 && other != code) {
                        changes.put(code, other);
                    }
                }
            }
        }
        return changes;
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
            MemorySegment values = segment(column, row);
            MemorySegment.copy(values, JAVA_DOUBLE, (long) start * Double.BYTES, into, done, length);
            done += length;
        }
    }

    @Override
    public String locate(long row) {
        return place == null ? "line " + lines.of(row) : place.apply(row);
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
