package io.ogive.internal.runtime;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.UUID;

/** Zeroed memory in a file without a name. Only the mapping holds the file, so its disk comes back with the arena. */
final class SpillFile {
    private static final MemorySegment ZEROS = Arena.global().allocate(1 << 20).asReadOnly();

    private SpillFile() {}

    static MemorySegment allocate(Path folder, long bytes, Arena arena) {
        try (FileChannel file = create(folder)) {
            reserve(file, bytes);
            return map(file, bytes, arena);
        } catch (IOException failure) {
            Call.stopIfInterrupted();
            String why = switch (failure) {
                case NoSuchFileException _ -> "there is no such folder";
                case AccessDeniedException _ -> "permission is denied";
                default -> String.valueOf(failure.getMessage());
            };
            throw new UncheckedIOException(
                    "the rows exceed the memory budget, and the rest cannot be written to " + folder + ": " + why
                            + ". Make room there, name another temporary folder (--temp-dir) or raise the budget (--memory)",
                    failure);
        }
    }

    /** On Unix, DELETE_ON_CLOSE unlinks the file as it is opened. */
    static FileChannel create(Path folder) throws IOException {
        Path name = folder.resolve("ogive-" + UUID.randomUUID());
        Set<OpenOption> options = Set.of(CREATE_NEW, READ, WRITE, DELETE_ON_CLOSE);
        return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
                ? FileChannel.open(
                        name,
                        options,
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")))
                : FileChannel.open(name, options);
    }

    /** On a full disk a write fails with an exception, but touching a sparse page of a mapping raises a signal. */
    private static void reserve(FileChannel file, long bytes) throws IOException {
        ByteBuffer zeros = ZEROS.asByteBuffer();
        for (long done = 0; done < bytes; ) {
            done += file.write(zeros.clear().limit((int) Math.min(zeros.capacity(), bytes - done)));
        }
    }

    /**
     * A mapped segment is of another class than a native one, and a second class would slow the hot loops of every fit
     * in the JVM. Changing the class needs native access, without which the JVM would print a warning.
     */
    @SuppressWarnings("restricted")
    static MemorySegment map(FileChannel file, long bytes, Arena arena) throws IOException {
        MemorySegment mapped = file.map(FileChannel.MapMode.READ_WRITE, 0, bytes, arena);
        return SpillFile.class.getModule().isNativeAccessEnabled()
                ? MemorySegment.ofAddress(mapped.address()).reinterpret(bytes, arena, null)
                : mapped;
    }
}
