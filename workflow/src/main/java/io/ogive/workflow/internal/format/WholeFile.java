package io.ogive.workflow.internal.format;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file that at every moment is either absent or whole: it is written under another name, and then renamed. */
public final class WholeFile {
    private WholeFile() {}

    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Always the same name, so that a later run clears away what a killed one left. */
    public static Path temporary(Path file) {
        return file.resolveSibling(file.getFileName() + ".ogive-tmp");
    }

    public static void write(Path file, Content content) throws IOException {
        Path temporary = temporary(file);
        try {
            Files.deleteIfExists(temporary);
            try (FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
                content.writeTo(Channels.newOutputStream(channel));
                // Otherwise a power cut could leave the new name on bytes that never reached the disk.
                channel.force(true);
            }
            Files.move(temporary, file, ATOMIC_MOVE);
        } finally {
            // Unlike Files.delete, this cannot hide the first failure behind one of its own.
            boolean _ = temporary.toFile().delete();
        }
    }
    /** The commonest failures have only a path for a message. */
    public static String reason(IOException failure) {
        return switch (failure) {
            case AccessDeniedException denied -> "permission is denied for " + denied.getFile();
            case NoSuchFileException absent -> "there is no such file or folder as " + absent.getFile();
            default -> String.valueOf(failure.getMessage());
        };
    }
}
