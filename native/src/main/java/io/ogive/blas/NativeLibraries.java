package io.ogive.blas;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.module.ModuleReference;
import java.net.URI;
import java.net.URL;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Unpacks OpenBLAS from the bytedeco jar into a private cache folder, and loads it without JavaCPP. */
final class NativeLibraries {
    /**
     * The jar's copy needs glibc 2.35, and its other libraries only 2.34. The system's copy suits the system's glibc, and
     * libgfortran asks of it only what GCC 4.3 had, so the jar's serves only where the system has none.
     */
    private static final String GCC_RUNTIME = "libgcc_s.so.1";

    /** The Fortran runtime, in the order in which it must load. Each platform's jar has some of these. */
    private static final List<String> RUNTIME = List.of(
            GCC_RUNTIME,
            "libquadmath.so.0",
            "libgfortran.so.5",
            "libgcc_s.1.1.dylib",
            "libquadmath.0.dylib",
            "libgfortran.5.dylib");

    private NativeLibraries() {}

    @SuppressWarnings("restricted")
    static SymbolLookup loadOpenBlas() throws IOException {
        String system = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
        boolean mac = system.startsWith("mac");
        String architecture = System.getProperty("os.arch", "");
        String platform = (mac ? "macosx" : system) + "-"
                + architecture.replace("amd64", "x86_64").replace("aarch64", "arm64");
        String name = mac ? "libopenblas.0.dylib" : "libopenblas.so.0";
        URL library = find(platform, name);
        if (library == null) {
            throw new IOException(
                    "org.bytedeco:openblas for " + platform + " is not on the class path or the module path");
        }
        // The library's size tells its versions apart, so that two versions of Ogive can share the cache.
        Path folder = privateFolder(
                "openblas-" + platform + "-" + library.openConnection().getContentLengthLong());
        for (String dependency : RUNTIME) {
            URL url = find(platform, dependency);
            if (url != null && !(dependency.equals(GCC_RUNTIME) && loadFromSystem(dependency))) {
                SymbolLookup.libraryLookup(unpack(url, folder.resolve(dependency)), Arena.global());
            }
        }
        return SymbolLookup.libraryLookup(unpack(library, folder.resolve(name)), Arena.global());
    }

    @SuppressWarnings("restricted")
    private static boolean loadFromSystem(String name) {
        try {
            SymbolLookup.libraryLookup(name, Arena.global());
            return true;
        } catch (IllegalArgumentException absent) {
            return false;
        }
    }

    private static @Nullable URL find(String platform, String name) throws IOException {
        String resource = "org/bytedeco/openblas/" + platform + "/" + name;
        URL url = NativeLibraries.class.getClassLoader().getResource(resource);
        return url != null ? url : findOnModulePath("org.bytedeco.openblas." + platform.replace('-', '.'), resource);
    }

    /** The jar's module requires JavaCPP's, which Ogive does without. So it is never resolved, and is read as a file. */
    private static @Nullable URL findOnModulePath(String module, String resource) throws IOException {
        String modulePath = System.getProperty("jdk.module.path");
        if (modulePath == null) {
            return null;
        }
        Path[] entries = Arrays.stream(modulePath.split(File.pathSeparator))
                .map(Path::of)
                .toArray(Path[]::new);
        Optional<ModuleReference> jar = ModuleFinder.of(entries).find(module);
        if (jar.isEmpty()) {
            return null;
        }
        try (ModuleReader reader = jar.get().open()) {
            Optional<URI> found = reader.find(resource);
            return found.isPresent() ? found.get().toURL() : null;
        }
    }

    /** Code is loaded from this folder, so nobody else may be able to write to it. */
    private static Path privateFolder(String name) throws IOException {
        Path root = cacheRoot();
        Path folder = root.resolve(name);
        try {
            Files.createDirectories(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } catch (IOException failure) {
            throw new IOException("cannot create " + folder + "; set OGIVE_CACHE to a folder that you can write");
        }
        for (Path path : List.of(root, folder)) {
            PosixFileAttributes attributes = Files.readAttributes(path, PosixFileAttributes.class);
            String user = System.getProperty("user.name", "?");
            // The JVM gives "?" for a user with no name, as in many containers.
            boolean owned = user.equals("?") || user.equals(attributes.owner().getName());
            if (!owned
                    || attributes.permissions().contains(PosixFilePermission.GROUP_WRITE)
                    || attributes.permissions().contains(PosixFilePermission.OTHERS_WRITE)) {
                throw new IOException("others can write to " + path + "; set OGIVE_CACHE to a private folder");
            }
        }
        return folder;
    }

    private static Path cacheRoot() {
        String chosen = System.getenv("OGIVE_CACHE");
        if (chosen != null && !chosen.isEmpty()) {
            return Path.of(chosen);
        }
        String standard = System.getenv("XDG_CACHE_HOME");
        return standard == null || standard.isEmpty()
                ? Path.of(System.getProperty("user.home"), ".cache", "ogive")
                : Path.of(standard, "ogive");
    }

    /** Copies and then renames, so that another process never loads half a file. */
    private static Path unpack(URL source, Path target) throws IOException {
        URLConnection connection = source.openConnection();
        if (Files.isRegularFile(target) && Files.size(target) == connection.getContentLengthLong()) {
            return target;
        }
        Path partial = Files.createTempFile(target.getParent(), "unpacking", null);
        try (InputStream in = connection.getInputStream()) {
            Files.copy(in, partial, StandardCopyOption.REPLACE_EXISTING);
            return Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
