package io.ogive.workflow.internal.format;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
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
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;

/**
 * A file that at every moment is either absent or whole: it is written under another name, and then renamed. It has one
 * writer from {@link #claim} to {@link #close}.
 */
public final class WholeFile implements AutoCloseable {
    private final Path file;
    private final WriteLock lock;
    private boolean closed;

    private WholeFile(Path file) throws IOException {
        this.file = file;
        lock = WriteLock.take(lockFile(file));
    }

    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Fails if the file has another writer. */
    public static WholeFile claim(Path file) throws IOException {
        return new WholeFile(file);
    }

    public static void write(Path file, Content content) throws IOException {
        try (WholeFile whole = claim(file)) {
            whole.replace(content);
        }
    }

    /** Always the same name, so that a later run clears away what a killed one left. */
    public static Path temporary(Path file) {
        return file.resolveSibling(file.getFileName() + ".ogive-tmp");
    }

    private static Path lockFile(Path file) {
        return file.resolveSibling(file.getFileName() + ".ogive-lock");
    }

    /** Every name that the writer of a file replaces or removes. */
    public static List<Path> names(Path file) {
        return List.of(file, temporary(file), lockFile(file));
    }

    public synchronized void replace(Content content) throws IOException {
        requireOpen();
        try (FileChannel draft = draft()) {
            content.writeTo(Channels.newOutputStream(draft));
            commit(draft);
        } finally {
            // Unlike Files.delete, this cannot hide the first failure behind one of its own.
            boolean _ = temporary(file).toFile().delete();
        }
    }

    /** Opens the empty {@link #temporary}, with the mode of the file that it is to replace. */
    public synchronized FileChannel draft() throws IOException {
        requireOpen();
        Path temporary = temporary(file);
        Files.deleteIfExists(temporary);
        if (!Files.exists(file)
                || !file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return FileChannel.open(temporary, CREATE_NEW, WRITE);
        }
        PosixFileAttributes earlier = Files.readAttributes(file, PosixFileAttributes.class);
        // The mode is set twice: here so that nobody opens a private file's draft, and later to undo the umask.
        FileChannel draft = FileChannel.open(
                temporary, Set.of(CREATE_NEW, WRITE), PosixFilePermissions.asFileAttribute(earlier.permissions()));
        PosixFileAttributeView view =
                Files.getFileAttributeView(temporary, PosixFileAttributeView.class, NOFOLLOW_LINKS);
        ifAllowed(() -> view.setGroup(earlier.group()));
        ifAllowed(() -> view.setPermissions(earlier.permissions()));
        ifAllowed(() -> view.setOwner(earlier.owner()));
        return draft;
    }

    private interface Change {
        void make() throws IOException;
    }

    private static void ifAllowed(Change change) {
        try {
            change.make();
        } catch (IOException denied) {
            // Only root may give a file away, and some file systems have no modes. Neither should cost the content.
        }
    }

    /** Closes the {@link #draft}, and puts it in the file's place. */
    public synchronized void commit(FileChannel draft) throws IOException {
        requireOpen();
        // Otherwise a power cut could leave the new name on bytes that never reached the disk.
        draft.force(true);
        draft.close();
        Files.move(temporary(file), file, ATOMIC_MOVE);
    }

    private void requireOpen() throws IOException {
        if (closed) {
            throw new IOException("the run has ended");
        }
    }

    /** Waits for a {@link #replace} on another thread. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            lock.close();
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
