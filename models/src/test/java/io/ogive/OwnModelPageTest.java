package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnModelPageTest {
    @Test
    void theExampleCompilesAndGivesTheNumbersOnThePage(@TempDir Path folder) throws Exception {
        String page = Files.readString(Path.of("..", "docs", "own-model.md"));
        int from = page.indexOf("```java") + "```java".length();
        Path source =
                Files.writeString(folder.resolve("Linkage.java"), page.substring(from, page.indexOf("```", from)));
        String classPath = System.getProperty("java.class.path");
        assertEquals(
                0,
                ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(System.out, System.err, "-proc:none", "-cp", classPath, source.toString()));
        // The score equation is 197θ² - 15θ - 68 = 0.
        double theta = (15 + Math.sqrt(15 * 15 + 4 * 197 * 68)) / (2 * 197);
        double error = 1 / Math.sqrt(125 / Math.pow(2 + theta, 2) + 38 / Math.pow(1 - theta, 2) + 34 / (theta * theta));
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            EmModel<?> model =
                    (EmModel<?>) loader.loadClass("Linkage").getConstructor().newInstance();
            assertClose(new double[] {theta}, new double[] {error}, model.fit());
        }
        assertTrue(page.contains(String.format(Locale.ROOT, "%.5f with a standard error of %.5f", theta, error)));
    }
}
