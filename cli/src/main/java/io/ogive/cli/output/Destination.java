package io.ogive.cli.output;

import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.WholeFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/**
 * A file that an option asks to have written. Its checks touch nothing, so they can come before the work.
 *
 * @param given the path as it was typed
 * @param target where the bytes go: an absolute path, with its links followed
 * @param whole whether it is written as a {@link WholeFile}, which a pipe or a device cannot be
 */
public record Destination(String flag, Path given, Path target, boolean whole) {
    /** Linux's own limit, past which the links are taken for a loop. */
    private static final int MOST_LINKS = 40;

    /** Refuses a path that cannot be written, and one that the shell has opened for the command's own output. */
    public static Destination of(String flag, Path given, boolean takesPipes) {
        if (given.toString().isEmpty()) {
            throw new BadInputException(flag + " must be the name of a file, but is empty");
        }
        boolean exists = Files.exists(given);
        boolean whole = !exists || Files.isRegularFile(given);
        Destination unresolved = new Destination(flag, given, given, whole);
        if (Files.isDirectory(given)) {
            throw unresolved.refusal("it is a folder");
        }
        Destination destination;
        try {
            destination = new Destination(flag, given, resolve(given), whole);
        } catch (IOException failure) {
            throw unresolved.refusal(WholeFile.reason(failure));
        }
        if (exists && !Files.isWritable(given)) {
            throw destination.refusal("permission is denied");
        }
        if (!whole && !takesPipes) {
            throw destination.refusal("it is not an ordinary file");
        }
        if (whole) {
            Path folder = Objects.requireNonNull(destination.target.getParent());
            if (!Files.isWritable(folder)) {
                throw destination.refusal("permission is denied in " + folder);
            }
            destination.requireApartFrom(Path.of("/dev/stdout"), "where standard output goes");
            destination.requireApartFrom(Path.of("/dev/stderr"), "where standard error goes");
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

    /** Every name that writing it replaces or removes. */
    public List<Path> names() {
        return whole ? WholeFile.names(target) : List.of(target);
    }

    /** Refuses another file of the run, under any of its names. */
    public void requireApartFrom(Path other, String role) {
        try {
            for (Path own : names()) {
                if (own.equals(other) || (Files.exists(own) && Files.exists(other) && Files.isSameFile(own, other))) {
                    throw refusal("it is " + role);
                }
            }
        } catch (IOException failure) {
            throw refusal(WholeFile.reason(failure));
        }
    }

    BadInputException refusal(String why) {
        return new BadInputException(flag + " cannot write " + given + ": " + why);
    }

    /** For a write that fails once the work is done. Takes what was being written, such as {@code the report}. */
    UncheckedIOException unwritten(String what, IOException failure) {
        return new UncheckedIOException(
                "cannot write " + what + " to " + given + ": " + WholeFile.reason(failure), failure);
    }
}
