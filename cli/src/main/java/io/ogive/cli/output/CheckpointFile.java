package io.ogive.cli.output;

import io.ogive.Checkpoints;
import io.ogive.workflow.internal.format.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Keeps the latest checkpoint in one file, which at every moment is either absent or whole. A signal makes one due. */
public final class CheckpointFile implements Checkpoints {
    public static final int DEFAULT_SECONDS = 60;

    private final Console console;
    private final Destination destination;
    private final WholeFile file;
    private final Shutdown shutdown;
    private final double secondsApart;

    private long lastSaved = System.nanoTime();
    private boolean found;

    public CheckpointFile(Console console, OutputFiles files, Destination destination, double secondsApart) {
        this.console = console;
        this.destination = destination;
        this.secondsApart = secondsApart;
        file = files.get(destination);
        shutdown = files.shutdown();
        shutdown.atEnd(this::sayHowToResume);
    }

    Path name() {
        return destination.given();
    }

    /** Whether {@link #open} found a checkpoint. */
    boolean wasFound() {
        return found;
    }

    @Override
    public Optional<InputStream> open() throws IOException {
        lastSaved = System.nanoTime();
        found = Files.exists(destination.target());
        try {
            return found ? Optional.of(Files.newInputStream(destination.target())) : Optional.empty();
        } catch (IOException failure) {
            throw explained(failure);
        }
    }

    @Override
    public boolean isDue() {
        return shutdown.isSignalled() || (double) (System.nanoTime() - lastSaved) / 1e9 >= secondsApart;
    }

    @Override
    public void save(Content content) throws IOException {
        try {
            file.replace(content::writeTo);
        } catch (IOException failure) {
            if (!shutdown.isSignalled()) {
                throw explained(failure);
            }
            // The JVM may be gone before an exception reaches the top.
            console.error("cannot write the checkpoint: " + explained(failure).getMessage());
        }
        if (shutdown.isSignalled()) {
            throw Shutdown.stopped();
        }
        lastSaved = System.nanoTime();
    }

    private void sayHowToResume() {
        if (shutdown.isSignalled()) {
            file.close();
            console.note(
                    Files.exists(destination.target())
                            ? "stopped; repeat the command to resume from the checkpoint " + name()
                            : "stopped before the first checkpoint");
        }
    }

    private IOException explained(IOException failure) {
        return new IOException(name() + ": " + WholeFile.reason(failure), failure);
    }
}
