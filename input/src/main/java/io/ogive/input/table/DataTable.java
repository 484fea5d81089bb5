package io.ogive.input.table;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.MemoryBudget;
import io.ogive.RowSource;
import io.ogive.input.ReadOptions;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The columns in use, off the heap as {@link Cells}, in chunks of rows that are freed in order. */
public final class DataTable implements RowSource, AutoCloseable {
    /** The rows to read at a time: few enough that an expression's scratch arrays stay in cache. */
    public static final int STEP = 2_048;

    /** A chunk is gathered on the heap, so a wide table gets fewer rows in each. */
    private static final int CHUNK_CELLS = 1 << 19;

    private static final int FEWEST_CHUNK_ROWS = 1 << 10;
    private static final int MOST_CHUNK_ROWS = 1 << 16;

    /**
     * A slab has room for this many times fewer chunks than all before it. Mappings are then few, and little is held in
     * vain at the table's end or behind the reader.
     */
    private static final int SLAB_DIVISOR = 64;

    private static final int MOST_SLAB_CHUNKS = 256;

    /** Chunks that are allocated and freed together, up to but not including chunk {@code end}. */
    private record Slab(Arena arena, long end) {}

    /** A failure to store the rows, which a reader must not blame on its file. */
    public static final class NoRoom extends UncheckedIOException {
        private static final long serialVersionUID = 1;

        NoRoom(UncheckedIOException failure) {
            super(failure.getMessage(), failure.getCause());
        }
    }

    public final Cells cells;
    public final Lines lines = new Lines();

    /** Empty unless the reader was asked to keep a column's. */
    public final Spellings spellings = new Spellings();

    /** The value labels of the columns that have any. */
    public final Map<String, ValueLabels> labels = new HashMap<>();

    public final int chunkRows;

    /** How messages name a row, where the file has no lines. */
    public @Nullable LongFunction<String> rowNames;

    private final List<ColumnProfile> profiles = new ArrayList<>();
    private final Map<String, Integer> indices = new HashMap<>();
    private final MemoryBudget memory;
    private final Deque<Slab> slabs = new ArrayDeque<>();

    /** Each holds its columns one after another. */
    private final List<MemorySegment> chunks = new ArrayList<>();

    /** What is left of the last slab. */
    private MemorySegment room = MemorySegment.NULL;

    private long rows;
    private boolean held;

    public DataTable(List<String> names) {
        this(names, ReadOptions.onThreads(1));
    }

    public DataTable(List<String> names, ReadOptions options) {
        cells = new Cells(options.missing(), options.notMissing());
        memory = options.memory();
        for (String name : names) {
            indices.put(name, profiles.size());
            profiles.add(new ColumnProfile(name));
        }
        int fitting = Integer.highestOneBit(CHUNK_CELLS / Math.max(1, names.size()));
        chunkRows = Math.clamp(fitting, FEWEST_CHUNK_ROWS, MOST_CHUNK_ROWS);
    }

    /** Copies a chunk, given as {@code values[column][row]}. Only the last may have fewer than {@link #chunkRows}. */
    public void append(double[][] values, int count) {
        long columnBytes = (long) count * Double.BYTES;
        MemorySegment chunk = newChunk(values.length * columnBytes, count < chunkRows);
        for (int c = 0; c < values.length; c++) {
            cells.blankMissingNumbers(values[c], count);
            profiles.get(c).add(values[c], count, rows, cells);
            MemorySegment.copy(values[c], 0, chunk, JAVA_DOUBLE, c * columnBytes, count);
        }
        rows += count;
    }

    private MemorySegment newChunk(long bytes, boolean last) {
        if (room.byteSize() < bytes) {
            int count = last ? 1 : Math.clamp(chunks.size() / SLAB_DIVISOR, 1, MOST_SLAB_CHUNKS);
            slabs.add(new Slab(memory.openArena(), (long) chunks.size() + count));
            try {
                room = slabs.getLast().arena().allocate(count * bytes, Double.BYTES);
            } catch (UncheckedIOException failure) {
                throw new NoRoom(failure);
            }
        }
        chunks.add(room.asSlice(0, bytes));
        room = room.asSlice(bytes);
        return chunks.getLast();
    }

    /** Room for a computed column, which is freed with the last row. Call it once all rows are appended. */
    public MemorySegment allocateColumn() {
        slabs.add(new Slab(memory.openArena(), Long.MAX_VALUE));
        return slabs.getLast().arena().allocate(JAVA_DOUBLE, rows);
    }

    public double at(int column, long row) {
        return chunk(row).getAtIndex(JAVA_DOUBLE, index(column, row));
    }

    /** Corrects a number that was appended. */
    public void replace(int column, long row, double number) {
        double[] value = {number};
        cells.blankMissingNumbers(value, 1);
        profiles.get(column).replaced(value[0]);
        chunk(row).setAtIndex(JAVA_DOUBLE, index(column, row), value[0]);
    }

    private MemorySegment chunk(long row) {
        return chunks.get((int) (row / chunkRows));
    }

    /** A cell's index in its chunk. */
    private long index(int column, long row) {
        long within = row % chunkRows;
        return column * Math.min(chunkRows, rows - (row - within)) + within;
    }

    /** Runs a reader that appends all the rows, and frees them if it fails. */
    public DataTable fill(Runnable reader) {
        try {
            reader.run();
            finish();
            return this;
        } catch (RuntimeException | Error failure) {
            close();
            throw failure;
        }
    }

    /** After the last row, makes the spellings of yes, no, true or false in each column one level. */
    private void finish() {
        BitSet merged = new BitSet();
        BitSet inUse = new BitSet();
        Map<Integer, Integer> replacements = new HashMap<>();
        for (int c = 0; c < profiles.size(); c++) {
            Map<Integer, Integer> changes = truthChanges(profiles.get(c).textCodes);
            for (long row = 0; !changes.isEmpty() && row < rows; row++) {
                double cell = at(c, row);
                Integer code = Cells.isText(cell) ? changes.get(Cells.code(cell)) : null;
                if (code != null) {
                    chunk(row).setAtIndex(JAVA_DOUBLE, index(c, row), Cells.textCell(code));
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
        codes.stream()
                .filter(code -> Cells.truth(cells.text(code)) != null)
                .boxed()
                .sorted(Comparator.comparing(cells::text).reversed())
                .forEach(code -> changes.put(code, kept.computeIfAbsent(Cells.truth(cells.text(code)), _ -> code)));
        changes.keySet().removeAll(kept.values());
        return changes;
    }

    public long rows() {
        return rows;
    }

    public int indexOf(String name) {
        Integer index = indices.get(name);
        if (index == null) {
            throw new IllegalArgumentException("column " + name + " was not read");
        }
        return index;
    }

    public ColumnProfile profile(int column) {
        return profiles.get(column);
    }

    public void read(int column, long from, int count, double[] into) {
        Objects.checkFromIndexSize(from, count, rows);
        int done = 0;
        while (done < count) {
            long row = from + done;
            int start = (int) (row % chunkRows);
            int length = Math.min(count - done, chunkRows - start);
            MemorySegment.copy(chunk(row), JAVA_DOUBLE, index(column, row) * Double.BYTES, into, done, length);
            done += length;
        }
    }

    @Override
    public String locate(long row) {
        return rowNames == null ? "line " + lines.of(row) : rowNames.apply(row);
    }

    /** Names rows as the table does, but frees none, for a model whose rows are read again. */
    public RowSource retaining() {
        return new RowSource() {
            @Override
            public String locate(long row) {
                return DataTable.this.locate(row);
            }
        };
    }

    /** While a table is held, neither {@link #release} nor {@link #close} frees any rows. */
    public void hold(boolean holds) {
        held = holds;
    }

    @Override
    public void release(long finished) {
        while (!held
                && !slabs.isEmpty()
                && (finished >= rows || slabs.getFirst().end() <= finished / chunkRows)) {
            slabs.removeFirst().arena().close();
        }
    }

    @Override
    public void close() {
        release(rows);
    }
}
