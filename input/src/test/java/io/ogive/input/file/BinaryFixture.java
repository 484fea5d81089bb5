package io.ogive.input.file;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Fit;
import io.ogive.input.Fixture;
import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import io.ogive.input.source.FileFormats;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.StoredColumn;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Files that other programs wrote from the Fair data, by the scripts beside them. */
public abstract class BinaryFixture extends Fixture {
    protected static final Path FORMATS = Path.of("src/test/resources/io/ogive/input/formats");
    protected static final Path FAIR = Path.of("../examples/fair.csv");
    protected static final ReadOptions PLAIN = ReadOptions.onThreads(2);
    protected static final String EVERY_COLUMN = "tobit(affairs, lower=0) ~ gender + age + yearsmarried + children"
            + " + religiousness + education + occupation + rating";

    // Columns of the small files that make.py writes.
    protected static final List<String> SMALL_Y = List.of("1", "3", "2", "5", "4", "9");
    protected static final List<String> SMALL_STAMPS = thrice("2023-01-01", "2020-02-29T13:30:15");
    protected static final List<String> SMALL_TIMES = thrice("00:00", "13:30:15");

    private static List<String> thrice(String first, String second) {
        return List.of(first, second, first, second, first, second);
    }

    protected static Fit fit(Path file, ReadOptions options, String equation) {
        try (ModelFrame prepared = Formulas.of(List.of(equation)).read(DataSource.of(file, options), RowDesign.PLAIN)) {
            return prepared.model().fit();
        }
    }

    protected static void assertSameFit(Fit expected, Fit actual) {
        assertArrayEquals(expected.coefficients(), actual.coefficients());
        assertEquals(expected.logLikelihood(), actual.logLikelihood());
    }

    protected static void assertReadsAsFair(Path file, ReadOptions options) {
        assertSameFit(fit(FAIR, PLAIN, EVERY_COLUMN), fit(file, options, EVERY_COLUMN));
    }

    protected static double[] column(Path file, ReadOptions options, String name) {
        try (DataFile data = FileFormats.open(file, options);
                DataTable table = data.read(data.header(), List.of(name))) {
            return values(new StoredColumn(table, name));
        }
    }

    /** A column's cells as they would be named, with "" for a missing one. */
    protected static List<String> labels(Path file, ReadOptions options, String name) {
        try (DataFile data = FileFormats.open(file, options);
                DataTable table = data.read(data.header(), List.of(name))) {
            return Arrays.stream(values(new StoredColumn(table, name)))
                    .mapToObj(cell -> Cells.isMissing(cell) ? "" : table.cells.label(cell))
                    .toList();
        }
    }

    protected static List<String> dotColumns(Path file) {
        try (DataFile data = FileFormats.open(file, PLAIN)) {
            return data.header().spelledAs(List.of("y")).named();
        }
    }

    /** The ages, but for the first 27. */
    protected static double[] holes() {
        double[] ages = column(FAIR, PLAIN, "age");
        Arrays.fill(ages, 0, 27, Double.NaN);
        return ages;
    }

    protected static byte[] bytes(String fixture) throws IOException {
        try (InputStream in = Files.newInputStream(FORMATS.resolve(fixture))) {
            return (fixture.endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes();
        }
    }

    /** Damages a file in many ways, mostly near its ends, and counts the refusals. Any other exception escapes. */
    protected static int refusals(byte[] whole, int trials, Consumer<byte[]> reader) {
        Random random = new Random(7);
        int refused = 0;
        for (int trial = 0; trial < trials; trial++) {
            byte[] bytes = Arrays.copyOf(whole, trial % 10 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
            for (int flips = 1 + random.nextInt(3); flips > 0; flips--) {
                int depth = random.nextInt(Math.min(bytes.length, 1 << (6 + random.nextInt(11))));
                int place = random.nextBoolean() ? depth : bytes.length - 1 - depth;
                bytes[place] = (byte) (random.nextBoolean() ? random.nextInt() : 0x7F + 0x80 * random.nextInt(2));
            }
            try {
                reader.accept(bytes);
            } catch (BadInputException refusal) {
                refused++;
            }
        }
        return refused;
    }

    protected static void readAll(DataFile opened) {
        try (DataFile data = opened) {
            Header header = data.header();
            data.read(header, header.named()).close();
        }
    }
}
