package io.ogive.input.file.csv;

import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Fills a table from the rows of a text file. Blocks are parsed on several threads, each on the guess that it starts
 * outside quotes, and joined in order. A block after an open quote is parsed again with the start of its record, so the
 * table and the first fault are those that one thread finds.
 */
final class CsvRows {
    /** Joining is serial, and keeps no more threads than this busy. */
    private static final int MOST_THREADS = 16;

    private final Path file;
    private final CsvBlock.Shape shape;
    private final DataTable table;
    private final DecimalMarks marks;
    private final BlankLines blank;
    private final double[][] chunk;
    private int filled;
    private long line;
    private byte[] unfinished = {};

    /** Takes the number of the line after the header. */
    CsvRows(Path file, CsvBlock.Shape shape, List<String> names, DataTable table, long line) {
        this.file = file;
        this.shape = shape;
        this.table = table;
        this.line = line;
        marks = new DecimalMarks(file, names, shape);
        blank = new BlankLines(file);
        chunk = new double[names.size()][table.chunkRows];
    }

    void read(byte[] first, LineBlocks blocks) throws IOException {
        join(new CsvBlock(shape, first));
        byte[] next = blocks.next();
        int threads = Math.min(shape.options.threads(), MOST_THREADS);
        if (threads > 1 && next.length > 0) {
            readOnThreads(next, blocks, threads);
        } else {
            for (; next.length > 0; next = blocks.next()) {
                join(afterUnfinished(next));
            }
        }
        if (unfinished.length > 0) {
            throw fault(line, "has a quote that is never closed");
        }
        if (filled > 0) {
            table.append(chunk, filled);
        }
        marks.resolve(table);
    }

    private void readOnThreads(byte[] first, LineBlocks blocks, int threads) throws IOException {
        Deque<Task> pending = new ArrayDeque<>();
        try (ExecutorService helpers = Executors.newFixedThreadPool(threads - 1)) {
            byte[] next = first;
            while (next.length > 0 || !pending.isEmpty()) {
                for (; next.length > 0 && pending.size() < 3 * threads; next = blocks.next()) {
                    byte[] bytes = next;
                    pending.add(new Task(bytes, new FutureTask<>(() -> new CsvBlock(shape, bytes))));
                    helpers.execute(pending.getLast().parsed);
                }
                Task oldest = pending.getFirst();
                // Rather than wait, this thread parses too.
                for (Task task : pending) {
                    if (oldest.parsed.isDone()) {
                        break;
                    }
                    task.parsed.run();
                }
                pending.removeFirst();
                CsvBlock guess = result(oldest);
                join(unfinished.length == 0 ? guess : afterUnfinished(oldest.bytes));
            }
        }
    }

    private CsvBlock afterUnfinished(byte[] bytes) {
        if (unfinished.length > LineBlocks.MOST_ROW_BYTES) {
            throw fault(line, "starts a row of more than " + LineBlocks.MOST_ROW_BYTES + " bytes");
        }
        return new CsvBlock(shape, unfinished.length == 0 ? bytes : LineBlocks.join(unfinished, bytes));
    }

    private void join(CsvBlock block) {
        if (block.fault != null) {
            throw fault(line + block.line, block.fault);
        }
        if (block.rows == 0) {
            blank.add(block.line, block.length - block.unfinished.length);
        } else {
            blank.reset();
        }
        long row = table.rows() + filled;
        marks.add(block, row, line);
        table.lines.add(row, line, block.lines, block.rows);
        for (int i = 0; i < block.spellings.size(); i++) {
            table.spellings.add(row + i, block.spellings.get(i));
        }
        if (!block.texts.isEmpty()) {
            recode(block);
        }
        int done = 0;
        while (done < block.rows) {
            int count = Math.min(block.rows - done, table.chunkRows - filled);
            for (int c = 0; c < chunk.length; c++) {
                System.arraycopy(block.values[c], done, chunk[c], filled, count);
            }
            done += count;
            filled += count;
            if (filled == table.chunkRows) {
                table.append(chunk, filled);
                filled = 0;
            }
        }
        line += block.line;
        unfinished = block.unfinished;
    }

    /** Moves a block's text from its own dictionary to the table's. */
    private void recode(CsvBlock block) {
        @Nullable Double[] words = new Double[block.texts.size()];
        for (int c = 0; c < chunk.length; c++) {
            double[] values = block.values[c];
            @Nullable Double[] known = shape.identifiers[c] ? new Double[words.length] : words;
            for (int i = 0; i < block.rows; i++) {
                if (Cells.isText(values[i])) {
                    int code = Cells.code(values[i]);
                    Double cell = known[code];
                    if (cell == null) {
                        String text = block.texts.get(code);
                        cell = shape.identifiers[c]
                                ? table.profile(c).spelled(identifier(text), text)
                                : table.cells.word(text);
                        known[code] = cell;
                    }
                    values[i] = cell;
                }
            }
        }
    }

    /** Where a point may group digits, the identifier 1.000 must not become 1. */
    private double identifier(String text) {
        boolean mayBeGrouped = shape.delimiter != ',' || shape.options.decimal() != null;
        return mayBeGrouped && text.length() > 4 && text.charAt(text.length() - 4) == '.'
                ? table.cells.word(" " + text)
                : table.cells.identifier(text);
    }

    private BadInputException fault(long number, String problem) {
        return new BadInputException("line " + number + " of " + file + " " + problem);
    }

    /** A block that is parsed on the first thread that comes to it. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Task(byte[] bytes, FutureTask<CsvBlock> parsed) {}

    /** What a helper did not deliver is parsed here, so that running out of memory reaches the caller as itself. */
    private CsvBlock result(Task task) {
        try {
            return task.parsed.get();
        } catch (InterruptedException | ExecutionException failure) {
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            return new CsvBlock(shape, task.bytes);
        }
    }
}
