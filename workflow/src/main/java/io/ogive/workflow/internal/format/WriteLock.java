package io.ogive.workflow.internal.format;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The operating system's lock on an empty file. It ends with its process, so the file that a killed run leaves blocks nobody. */
final class WriteLock implements AutoCloseable {
    /** POSIX drops a process's lock when any of its descriptors of the file closes, so a held file is never opened again. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel channel;

    private WriteLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Fails at once if another thread or process holds it. */
    static WriteLock take(Path name) throws IOException {
        Path folder = Objects.requireNonNull(name.toAbsolutePath().getParent());
        Path file = folder.toRealPath().resolve(name.getFileName());
        if (!HELD.add(file)) {
            throw busy();
        }
        FileChannel channel = null;
        try {
            while (channel == null) {
                channel = lock(file);
            }
            return new WriteLock(file, channel);
        } finally {
            if (channel == null) {
                HELD.remove(file);
            }
        }
    }

    /** Null unless the name led to one file before and after, since a holder removes its file as it ends. */
    private static @Nullable FileChannel lock(Path file) throws IOException {
        Object before = identity(file);
        FileChannel channel = FileChannel.open(file, CREATE, WRITE, NOFOLLOW_LINKS);
        boolean held = false;
        try {
            if (isLockedElsewhere(channel)) {
                throw busy();
            }
            held = before != null && before.equals(identity(file));
            return held ? channel : null;
        } finally {
            if (!held) {
                channel.close();
            }
        }
    }

    private static boolean isLockedElsewhere(FileChannel channel) {
        try {
            return channel.tryLock() == null;
        } catch (IOException noLocks) {
            // Some network file systems have no locks, and must still take files.
            return false;
        }
    }

    private static @Nullable Object identity(Path file) throws IOException {
        try {
            return Objects.requireNonNullElse(
                    Files.readAttributes(file, BasicFileAttributes.class).fileKey(), file);
        } catch (NoSuchFileException absent) {
            return null;
        }
    }

    private static IOException busy() {
        return new IOException("another run is writing it; wait for that one, or name another file");
    }

    @Override
    public void close() {
        boolean _ = file.toFile().delete();
        try {
            channel.close();
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot release " + file + ": " + failure.getMessage(), failure);
        } finally {
            HELD.remove(file);
        }
    }
}
