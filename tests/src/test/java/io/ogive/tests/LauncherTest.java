package io.ogive.tests;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The script {@code ogive}, installed beside a jar that points to the classes under test. */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
    private static final String LOG = " -Xlog:gc:stderr";

    @TempDir
    static Path home;

    @BeforeAll
    static void install() throws IOException {
        for (String name : List.of("ogive", "jvm.options")) {
            Files.copy(Path.of("..", name), home.resolve(name));
        }
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        Path jar = Files.createDirectory(home.resolve("lib")).resolve("classes.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }

    /** The line is read from a file, so that its letters do not depend on this JVM's locale. */
    private static Run shell(Map<String, String> variables, String line) throws IOException, InterruptedException {
        Files.writeString(home.resolve("line"), line);
        Path out = home.resolve("out");
        Path err = home.resolve("err");
        ProcessBuilder builder = new ProcessBuilder("sh", "line")
                .directory(home.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment().keySet().retainAll(List.of("PATH"));
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        // A cache that cannot be made spares each run the archiving of classes.
        builder.environment().put("OGIVE_CACHE", "/dev/null/cache");
        builder.environment().putAll(variables);
        try (Child child = new Child(builder.start(), out, err)) {
            return child.finish();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"LANG=C", "LANG=xx_XX.UTF-8", "LC_ALL=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8"})
    void namesKeepTheirLettersInALocaleThatIsNotInstalled(String locale) throws IOException, InterruptedException {
        String data = "printf 'y,größe\\n1,1\\n3,2\\n2,3\\n5,4\\n' >maße.csv; ";
        shell(Map.of(), data + locale + " sh ogive fit maße.csv 'y ~ größe'; status=$?; rm maße.csv; exit $status")
                .succeeds()
                .prints("größe", "1.1000");
    }

    @ParameterizedTest
    @CsvSource({
        "OGIVE_OPTS, -XX:+UseG1GC, G1",
        "JAVA_TOOL_OPTIONS, -XX:+UseParallelGC, Parallel",
        "JDK_JAVA_OPTIONS, -Xss2m -XX:+UseZGC, The Z Garbage Collector",
        "_JAVA_OPTIONS, -XX:+UseG1GC, G1",
        "JDK_JAVA_OPTIONS, @flags, Parallel",
        "JAVA_TOOL_OPTIONS, -XX:VMOptionsFile=flags, Parallel",
        "OGIVE_OPTS, -XX:+UseMaximumCompactionOnSystemGC, Serial"
    })
    void theUsersCollectorIsUsed(String variable, String flags, String collector)
            throws IOException, InterruptedException {
        Files.writeString(home.resolve("flags"), "-XX:+UseParallelGC\n");
        shell(Map.of(variable, flags), "OGIVE_OPTS=\"$OGIVE_OPTS" + LOG + "\" sh ogive --version")
                .exits(0, "Using " + collector)
                .prints("ogive ");
    }

    /** In a checkout, a stand-in for Maven starts a compiler as the build does. */
    @Test
    void theUsersCollectorDoesNotReachTheBuild() throws IOException, InterruptedException {
        Path checkout = Files.createDirectory(home.resolve("checkout"));
        Files.copy(home.resolve("ogive"), checkout.resolve("ogive"));
        Files.createFile(checkout.resolve("pom.xml"));
        Path maven = Files.writeString(
                checkout.resolve("mvn"), "#!/bin/sh\n\"$JAVA_HOME/bin/javac\" -J-XX:+UseSerialGC -version\nexit 1\n");
        assertTrue(maven.toFile().setExecutable(true));
        shell(Map.of("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC -Dkept=yes"), "PATH=$PWD/checkout:$PATH sh checkout/ogive")
                .exits(1, "\njavac ", "-Dkept=yes");
    }
}
