package io.ogive.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.format.WholeFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Streams draws as CSV, in the layout of a {@code draws_df} of R's posterior package. Only whole rows are written, and
 * they replace an earlier file only when all are there.
 */
final class DrawsFile {
    /** A slow run's draws can be read while it goes on. */
    private static final long FLUSH_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** Linux's PIPE_BUF: a pipe takes a write of this size whole or not at all. */
    private static final int CHUNK = 4_096;

    private final Destination destination;

    /** Null for a pipe or a device. */
    private final @Nullable WholeFile file;

    private final FileChannel out;
    private final StringBuilder pending = new StringBuilder("\".chain\",\".iteration\",\".draw\"");
    private long rows;
    private long rowsWritten;
    private long bytesWritten;
    private long flushed = System.nanoTime();
    private @Nullable IOException failure;
    private boolean ended;

    DrawsFile(OutputFiles files, Destination destination, List<String> names) {
        this.destination = destination;
        file = destination.whole() ? files.get(destination) : null;
        try {
            out = file == null ? FileChannel.open(destination.target(), WRITE) : file.draft();
        } catch (IOException unopened) {
            throw destination.refusal(WholeFile.reason(unopened));
        }
        for (String name : names) {
            pending.append(',').append(Csv.quoted(name));
        }
        pending.append('\n');
    }

    /** Takes the chain and its draw counted from 0. R counts from 1. */
    synchronized void add(int chain, int draw, double[] values) {
        if (ended) {
            throw Shutdown.stopped();
        }
        StringBuilder line = new StringBuilder();
        line.append(chain + 1).append(',').append(draw + 1).append(',').append(rows + 1);
        for (double value : values) {
            line.append(',').append(value);
        }
        if (pending.length() + line.length() >= CHUNK) {
            flush();
        }
        pending.append(line).append('\n');
        rows++;
        if (System.nanoTime() - flushed >= FLUSH_NANOS) {
            flush();
        }
        // Later chains come when the sampling is over, and then a failure need not cost the estimates.
        if (failure != null && chain == 0) {
            throw destination.unwritten("the draws", failure);
        }
    }

    private void flush() {
        ByteBuffer bytes = UTF_8.encode(pending.toString());
        pending.setLength(0);
        flushed = System.nanoTime();
        if (failure == null) {
            try {
                while (bytes.hasRemaining()) {
                    out.write(bytes);
                }
                bytesWritten += bytes.limit();
                rowsWritten = rows;
            } catch (IOException unwritten) {
                failure = unwritten;
            }
        }
    }

    /** Puts the draws in their place, once all are added. */
    synchronized void commit() {
        flush();
        try {
            if (failure != null) {
                throw failure;
            }
            if (file == null) {
                out.close();
            } else {
                file.commit(out);
            }
            ended = true;
        } catch (IOException unwritten) {
            throw destination.unwritten("the draws", unwritten);
        }
    }

    /** Leaves the whole rows of an unfinished run beside the earlier file, and says where. Any thread may call it. */
    void close(Console console) {
        try {
            if (file == null) {
                // Outside the monitor, which a write to a full pipe holds.
                out.close();
            } else {
                keepWholeRows(console);
            }
        } catch (IOException unclosed) {
            console.error(
                    String.valueOf(destination.unwritten("the draws", unclosed).getMessage()));
        }
    }

    private synchronized void keepWholeRows(Console console) throws IOException {
        if (ended) {
            return;
        }
        ended = true;
        if (out.isOpen()) {
            try (out) {
                flush();
                out.truncate(bytesWritten);
            }
        }
        Path draft = WholeFile.temporary(destination.target());
        if (rowsWritten == 0) {
            Files.deleteIfExists(draft);
        } else {
            console.note(destination.given() + " is not written; the draws so far are in " + draft);
        }
    }
}
