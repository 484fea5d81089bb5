package io.ogive.cli;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import io.ogive.Checkpoints;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Keeps the latest checkpoint in one file, which at every moment is either absent or whole. */
final class CheckpointFile implements Checkpoints {
    static final int DEFAULT_SECONDS = 60;

    private final Destination destination;
    private final double secondsApart;

    /** Always the same name, so that a later run clears away what a killed one left. */
    private final Path temporary;

    private long lastSaved = System.nanoTime();
    private boolean found;

    CheckpointFile(Destination destination, double secondsApart) {
        this.destination = destination;
        this.secondsApart = secondsApart;
        Path file = destination.target();
        temporary = file.resolveSibling(file.getFileName() + ".ogive-tmp");
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw destination.refusal("it is not an ordinary file");
        }
        destination.requireWritableFolder();
    }

    /** Refuses another file of the run that a save would replace. */
    void requireApartFrom(Path other, String role) {
        destination.requireApartFrom(other, role);
        new Destination(destination.option(), temporary, temporary).requireApartFrom(other, role);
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
            Files.deleteIfExists(temporary);
            try (FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
                content.writeTo(Channels.newOutputStream(channel));
                // Otherwise a power cut could leave the new name on bytes that never reached the disk.
                channel.force(true);
            }
            Files.move(temporary, destination.target(), ATOMIC_MOVE);
        } catch (IOException failure) {
            throw explained(failure);
        } finally {
            // Unlike Files.delete, this cannot hide the first failure behind one of its own.
            boolean _ = temporary.toFile().delete();
        }
        lastSaved = System.nanoTime();
    }

    private IOException explained(IOException failure) {
        return new IOException(name() + ": " + Destination.reason(failure), failure);
    }
}
