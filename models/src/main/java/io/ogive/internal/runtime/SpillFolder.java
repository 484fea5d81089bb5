package io.ogive.internal.runtime;

import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The folder for temporary files. It is chosen, and checked for lying in RAM, only when a file is needed. */
public final class SpillFolder {
    private static final Set<String> IN_RAM = Set.of("tmpfs", "ramfs", "devtmpfs");

    private @Nullable Path path;
    private boolean checked;

    private SpillFolder(@Nullable Path path) {
        this.path = path;
    }

    public static SpillFolder usual() {
        return new SpillFolder(null);
    }

    public static SpillFolder named(Path path) {
        if (!isUsable(path)) {
            String why = Files.isDirectory(path)
                    ? "cannot be written"
                    : Files.exists(path) ? "is not a folder" : "does not exist";
            throw new BadInputException("the folder for temporary files, " + path + ", " + why);
        }
        return new SpillFolder(path);
    }

    public synchronized Path path() {
        if (path == null) {
            path = onDisk(systemFolder(), Path.of("/var/tmp"));
        }
        return path;
    }

    /** The path, with one warning if files there would save no memory. */
    synchronized Path forSpilling() {
        Path folder = path();
        if (!checked && isInRam(folder)) {
            System.getLogger("io.ogive")
                    .log(
                            Level.WARNING,
                            "rows past the memory budget go to " + folder
                                    + ", which is itself in memory; name a temporary folder on a disk");
        }
        checked = true;
        return folder;
    }

    /** On Linux the JVM's default ignores TMPDIR. */
    private static Path systemFolder() {
        String property = System.getProperty("java.io.tmpdir");
        String variable = System.getenv("TMPDIR");
        return Path.of(property.equals("/tmp") && variable != null && !variable.isEmpty() ? variable : property);
    }

    static Path onDisk(Path first, Path second) {
        return isInRam(first) && isUsable(second) && !isInRam(second) ? second : first;
    }

    private static boolean isUsable(Path folder) {
        return Files.isDirectory(folder) && Files.isWritable(folder);
    }

    private static boolean isInRam(Path folder) {
        try {
            return IN_RAM.contains(Files.getFileStore(folder).type());
        } catch (IOException unknown) {
            return false;
        }
    }
}
