package io.ogive.input.file.parquet;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.input.file.BinaryFixture;
import io.ogive.input.file.DataFile;
import io.ogive.input.source.FileFormats;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.StoredColumn;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ParquetFileTest extends BinaryFixture {
    private static final Path TYPES = FORMATS.resolve("types.parquet");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "snappy.parquet",
                "gzip.parquet",
                "zstd.parquet",
                "uncompressed.parquet",
                "types.parquet",
                "parts"
            })
    void eachFileGivesTheCleanFit(String name) {
        assertReadsAsFair(FORMATS.resolve(name), PLAIN);
    }

    @Test
    void aGzippedFileGivesTheCleanFit() throws IOException {
        Path file = folder.resolve("data.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(bytes("snappy.parquet"));
        }
        assertReadsAsFair(file, PLAIN);
    }

    @Test
    void foldersGiveTheirNamesAsColumns() {
        // The rows come in another order, so sums round differently.
        assertArrayEquals(
                fit(FAIR, PLAIN, EVERY_COLUMN).coefficients(),
                fit(FORMATS.resolve("partitioned"), PLAIN, EVERY_COLUMN).coefficients(),
                1e-9);
    }

    @Test
    void typesKeepTheirValues() {
        double[] ages = column(FAIR, PLAIN, "age");
        assertArrayEquals(holes(), column(TYPES, PLAIN, "holes"));
        assertArrayEquals(ages, column(TYPES, PLAIN, "a.b"));
        assertArrayEquals(Arrays.stream(ages).map(age -> -age).toArray(), column(TYPES, PLAIN, "negative"));
        assertEquals(4_000_000_004.0, column(TYPES, PLAIN, "big")[0]);
        assertTrue(fit(TYPES, PLAIN, "age ~ day").names().get(1).endsWith("day2020-02-29"));
        assertEquals(Double.NaN, column(TYPES, PLAIN.missing(List.of("37")), "age")[0]);
    }

    @Test
    void timestampsAreText() {
        Path times = FORMATS.resolve("pandas-times.parquet");
        for (String name : List.of("ms", "us", "ns", "zoned")) {
            assertEquals(SMALL_STAMPS, labels(times, PLAIN, name), name);
        }
        assertEquals(SMALL_TIMES, labels(times, PLAIN, "time"));
        assertEquals(SMALL_STAMPS, labels(FORMATS.resolve("int96.parquet"), PLAIN, "ns"));
        assertEquals("2020-01-01", labels(TYPES, PLAIN, "stamp").getFirst());
        // The two groups' means are 7/3 and 17/3.
        assertArrayEquals(
                new double[] {17.0 / 3, -10.0 / 3},
                Arrays.copyOf(fit(times, PLAIN, "y ~ ns").coefficients(), 2),
                1e-9);
    }

    @Test
    void aDotLeavesOutThePandasIndex() {
        Path unnamed = FORMATS.resolve("pandas-index.parquet");
        Path named = FORMATS.resolve("pandas-named.parquet");
        assertSameFit(fit(unnamed, PLAIN, "y ~ x"), fit(unnamed, PLAIN, "y ~ ."));
        assertEquals(List.of("y", "x"), dotColumns(named));
        assertEquals(List.of("a", "a", "b", "b", "c", "c"), labels(named, PLAIN, "firm"));
        assertEquals(List.of("y", "x"), dotColumns(file("Unnamed: 0,y,x,__index_level_0__\n0,1,2,0\n")));
    }

    @Test
    void partsNeedNoExtensionAndMayLieInPlainSubfolders() throws IOException {
        Path inner = Files.createDirectories(folder.resolve("later/still"));
        Files.write(folder.resolve("000000_0"), bytes("parts/part-00000-c000.snappy.parquet"));
        Files.write(inner.resolve("000000_0"), bytes("parts/part-00002-c000.snappy.parquet"));
        assertReadsAsFair(folder, PLAIN);

        Path stray = Files.writeString(inner.resolve("README"), "notes");
        assertRefused(() -> column(folder, PLAIN, "age"), "README is not a Parquet file");
        Files.delete(stray);
        Files.createSymbolicLink(folder.resolve("latest"), inner);
        assertRefused(() -> column(folder, PLAIN, "age"), "counted twice");
    }

    @Test
    void longIdentifiersStayDistinct() {
        try (DataFile data = FileFormats.open(TYPES, PLAIN);
                DataTable table = data.read(data.header(), List.of("id"), List.of("id"), "id")) {
            assertEquals(
                    40,
                    Arrays.stream(values(new StoredColumn(table, "id")))
                            .mapToLong(Cells::key)
                            .distinct()
                            .count());
            assertEquals("9007199254740993", table.spellings.of(1));
        }
    }

    @Test
    void refusalsNameTheirCause() throws IOException {
        assertRefused(() -> column(TYPES, PLAIN, "list"), "column list", "lists");
        assertRefused(() -> column(TYPES, PLAIN, "nested"), "column nested");
        assertRefused(() -> column(FORMATS.resolve("lz4.parquet"), PLAIN, "age"), "LZ4", "snappy");
        assertRefused(() -> fit(FORMATS.resolve("parts"), PLAIN, "age ~ log(1 - affairs)"), "row 202 of", "part-00002");
        Files.write(folder.resolve("a.parquet"), bytes("types.parquet"));
        Files.write(folder.resolve("b.parquet"), bytes("zstd.parquet"));
        assertRefused(() -> column(folder, PLAIN, "holes"), "b.parquet has no column holes");
        Files.createFile(folder.resolve("c.csv"));
        assertRefused(() -> column(folder, PLAIN, "age"), "c.csv");
        Files.createDirectory(folder.resolve("_delta_log"));
        assertRefused(() -> column(folder, PLAIN, "age"), "deleted rows");
    }

    @ParameterizedTest
    @ValueSource(strings = {"snappy", "zstd", "gzip", "uncompressed"})
    void damageIsOnlyEverRefused(String codec) throws IOException {
        int refused = refusals(bytes(codec + ".parquet"), 60, bytes -> {
            MemorySegment copy = Arena.ofAuto().allocate(bytes.length).copyFrom(MemorySegment.ofArray(bytes));
            readAll(ParquetFile.single(Path.of("x"), copy, PLAIN));
        });
        assertTrue(refused > 10, "refused " + refused);
    }
}
