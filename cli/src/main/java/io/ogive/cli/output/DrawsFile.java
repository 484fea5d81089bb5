package io.ogive.cli.output;

import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.format.WholeFile;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Streams draws to a CSV file, in the layout of a {@code draws_df} of R's posterior package. */
final class DrawsFile implements AutoCloseable {
    /** A slow run's draws can be read while it goes on. */
    private static final long FLUSH_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Destination destination;
    private final Writer out;
    private long rows;
    private long flushed = System.nanoTime();

    /** Replaces the file with a header line. */
    DrawsFile(Destination destination, List<String> names) {
        this.destination = destination;
        try {
            out = Files.newBufferedWriter(destination.target());
        } catch (IOException failure) {
            throw destination.refusal(WholeFile.reason(failure));
        }
        StringBuilder header = new StringBuilder("\".chain\",\".iteration\",\".draw\"");
        for (String name : names) {
            header.append(',').append(Csv.quoted(name));
        }
        writeLine(header);
    }

    /** Takes the chain and its draw counted from 0. R counts from 1. */
    void add(int chain, int draw, double[] values) {
        rows++;
        StringBuilder line = new StringBuilder();
        line.append(chain + 1).append(',').append(draw + 1).append(',').append(rows);
        for (double value : values) {
            line.append(',').append(value);
        }
        writeLine(line);
    }

    private void writeLine(StringBuilder line) {
        try {
            out.append(line.append('\n'));
            if (System.nanoTime() - flushed >= FLUSH_NANOS) {
                out.flush();
                flushed = System.nanoTime();
            }
        } catch (IOException failure) {
            throw destination.unwritten("the draws", failure);
        }
    }

    @Override
    public void close() {
        try {
            out.close();
        } catch (IOException failure) {
            throw destination.unwritten("the draws", failure);
        }
    }
}
