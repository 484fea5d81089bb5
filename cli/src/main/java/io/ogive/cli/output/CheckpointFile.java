package io.ogive.cli.output;

import io.ogive.Checkpoints;
import io.ogive.workflow.internal.format.WholeFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Keeps the latest checkpoint in one file, which at every moment is either absent or whole. */
public final class CheckpointFile implements Checkpoints {
    public static final int DEFAULT_SECONDS = 60;

    private final Destination destination;
    private final double secondsApart;

    private long lastSaved = System.nanoTime();
    private boolean found;

    public CheckpointFile(Destination destination, double secondsApart) {
        this.destination = destination;
        this.secondsApart = secondsApart;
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
        return (double) (System.nanoTime() - lastSaved) / 1e9 >= secondsApart;
    }

    @Override
    public void save(Content content) throws IOException {
        try {
            WholeFile.write(destination.target(), content::writeTo);
        } catch (IOException failure) {
            throw explained(failure);
        }
        lastSaved = System.nanoTime();
    }

    private IOException explained(IOException failure) {
        return new IOException(name() + ": " + WholeFile.reason(failure), failure);
    }
}
