package io.ogive.cli;

import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/**
 * A file that an option asks to have written. Its checks touch nothing, so they can come before the work.
 *
 * @param given the path as it was typed
 * @param target where the bytes go: an absolute path, with its links followed
 */
record Destination(Option option, Path given, Path target) {
    /** Linux's own limit, past which the links are taken for a loop. */
    private static final int MOST_LINKS = 40;

    /** Refuses a path that cannot be written. */
    static Destination of(Option option, String text) {
        if (text.isEmpty()) {
            throw new BadInputException(option.flag() + " must be the name of a file, but is empty");
        }
        Path given = Arguments.path(text);
        Destination unresolved = new Destination(option, given, given);
        if (Files.isDirectory(given)) {
            throw unresolved.refusal("it is a folder");
        }
        Destination destination;
        try {
            destination = new Destination(option, given, resolve(given));
        } catch (IOException failure) {
            throw unresolved.refusal(reason(failure));
        }
        if (!Files.exists(given)) {
            destination.requireWritableFolder();
        } else if (!Files.isWritable(given)) {
            throw destination.refusal("permission is denied");
        }
        return destination;
    }

    private static Path resolve(Path given) throws IOException {
        Path path = given.toAbsolutePath();
        // A pipe has no real path.
        if (Files.exists(path)) {
            return Files.isRegularFile(path) ? path.toRealPath() : path;
        }
        for (int links = 0; Files.isSymbolicLink(path); links++) {
            if (links == MOST_LINKS) {
                throw new IOException("its links form a loop");
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        Path folder = Objects.requireNonNull(path.getParent());
        if (!Files.isDirectory(folder)) {
            throw new IOException("there is no folder " + folder);
        }
        return folder.toRealPath().resolve(path.getFileName());
    }

    Path folder() {
        return Objects.requireNonNull(target.getParent());
    }

    void requireWritableFolder() {
        if (!Files.isWritable(folder())) {
            throw refusal("permission is denied in " + folder());
        }
    }

    /** Refuses another file of the run, under any of its names. */
    void requireApartFrom(Path other, String role) {
        try {
            if (target.equals(other)
                    || (Files.exists(target) && Files.exists(other) && Files.isSameFile(target, other))) {
                throw refusal("it is " + role);
            }
        } catch (IOException failure) {
            throw refusal(reason(failure));
        }
    }

    BadInputException refusal(String why) {
        return new BadInputException(option.flag() + " cannot write " + given + ": " + why);
    }

    /** For a write that fails once the work is done. Takes what was being written, such as {@code the report}. */
    UncheckedIOException unwritten(String what, IOException failure) {
        return new UncheckedIOException("cannot write " + what + " to " + given + ": " + reason(failure), failure);
    }

    /** The commonest failures have only a path for a message. */
    static String reason(IOException failure) {
        return switch (failure) {
            case AccessDeniedException denied -> "permission is denied for " + denied.getFile();
            case NoSuchFileException absent -> "there is no such file or folder as " + absent.getFile();
            default -> String.valueOf(failure.getMessage());
        };
    }
}
