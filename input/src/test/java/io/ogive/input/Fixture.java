package io.ogive.input;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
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

    public ModelFrame prepare(String csv, String... equations) {
        return Formulas.of(List.of(equations))
                .read(DataSource.of(file(csv), ReadOptions.onThreads(1)), RowDesign.PLAIN);
    }

    public Fit fit(String csv, String equation) {
        try (ModelFrame prepared = prepare(csv, equation)) {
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
