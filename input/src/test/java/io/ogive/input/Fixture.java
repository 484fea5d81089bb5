package io.ogive.input;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.input.prepare.Prepared;
import io.ogive.input.prepare.Request;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** What the tests of this module share. */
public abstract class Fixture {
    @TempDir
    public Path folder;

    public Path file(String text) {
        try {
            return Files.writeString(folder.resolve("data.csv"), text);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    public Prepared prepare(String csv, String... equations) {
        return Request.of(List.of(equations)).read(file(csv), 1);
    }

    public Fit fit(String csv, String equation) {
        try (Prepared prepared = prepare(csv, equation)) {
            return prepared.model().fit();
        }
    }

    public static double[] values(Column column) {
        double[] values = new double[(int) column.size()];
        column.read(0, values.length, values);
        return values;
    }

    public void assertRefused(String csv, String equation, String... mentions) {
        assertRefused(() -> fit(csv, equation), mentions);
    }

    public static void assertRefused(Executable action, String... mentions) {
        String message = assertThrows(BadInputException.class, action).getMessage();
        for (String mention : mentions) {
            assertTrue(message.contains(mention), message);
        }
    }
}
