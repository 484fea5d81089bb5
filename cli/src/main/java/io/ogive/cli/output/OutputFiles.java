package io.ogive.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.workflow.internal.format.WholeFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The files of one command, which no other run may write from before the data are read until this closes. */
public final class OutputFiles implements AutoCloseable {
    /** The text of a file, or of standard output. */
    public interface Text {
        void writeTo(Writer out) throws IOException;
    }

    private final Console console;
    private final Shutdown shutdown;
    private final Map<Destination, WholeFile> claimed = new HashMap<>();
    private final List<Throwable> failures = new ArrayList<>();

    /** Refuses a file that another run is writing. A null stands for an option that was not given. */
    public OutputFiles(Console console, @Nullable Destination... destinations) {
        this.console = console;
        shutdown = new Shutdown(console);
        for (Destination destination : destinations) {
            if (destination != null && destination.whole()) {
                try {
                    WholeFile file = WholeFile.claim(destination.target());
                    claimed.put(destination, file);
                    shutdown.atEnd(file::close);
                } catch (IOException failure) {
                    shutdown.close();
                    throw destination.refusal(WholeFile.reason(failure));
                }
            }
        }
    }

    Shutdown shutdown() {
        return shutdown;
    }

    WholeFile get(Destination destination) {
        return Objects.requireNonNull(claimed.get(destination));
    }

    /** Writes a file in UTF-8. Takes what a message calls the text, such as {@code the report}. */
    public void write(Destination destination, String what, Text text) {
        attempt(() -> {
            try {
                get(destination).replace(stream -> {
                    Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
                    text.writeTo(out);
                    out.flush();
                });
            } catch (IOException failure) {
                throw destination.unwritten(what, failure);
            }
        });
    }

    /** Keeps a failure for {@link #thenPrint}, so that one file costs neither the others nor the estimates. */
    void attempt(Runnable writing) {
        shutdown.postpone();
        try {
            writing.run();
        } catch (RuntimeException | Error failure) {
            failures.add(failure);
        }
    }

    /**
     * Releases the files and prints the result, which comes last since its reader may be gone or may never read. Then
     * throws the first failure of a file, with any later one suppressed.
     */
    public void thenPrint(Text result) throws IOException {
        close();
        try {
            result.writeTo(console.out());
            console.out().flush();
        } catch (IOException failure) {
            if (failures.isEmpty()) {
                throw failure;
            }
            failures.add(failure);
        }
        if (!failures.isEmpty()) {
            Throwable first = failures.getFirst();
            failures.stream().skip(1).filter(later -> !later.equals(first)).forEach(first::addSuppressed);
            if (first instanceof Error error) {
                throw error;
            }
            throw (RuntimeException) first;
        }
    }

    @Override
    public void close() {
        shutdown.close();
    }
}
