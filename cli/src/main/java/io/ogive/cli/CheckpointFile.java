package io.ogive.cli;

import io.ogive.Checkpoints;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Keeps the latest checkpoint in one file, which at every moment is either absent or whole. */
final class CheckpointFile implements Checkpoints {
    static final int DEFAULT_SECONDS = 60;

    private final Destination destination;
    private final double secondsApart;
    private final WholeFile file;

    private long lastSaved = System.nanoTime();
    private boolean found;

    CheckpointFile(Destination destination, double secondsApart) {
        this.destination = destination;
        this.secondsApart = secondsApart;
        file = new WholeFile(destination);
    }

    /** Refuses another file of the run that a save would replace. */
    void requireApartFrom(Path other, String role) {
        file.requireApartFrom(other, role);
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
            file.write(content::writeTo);
        } catch (IOException failure) {
            throw explained(failure);
        }
        lastSaved = System.nanoTime();
    }

    private IOException explained(IOException failure) {
        return new IOException(name() + ": " + Destination.reason(failure), failure);
    }
}
