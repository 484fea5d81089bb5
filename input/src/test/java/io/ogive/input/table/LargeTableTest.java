package io.ogive.input.table;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.MemoryBudget;
import io.ogive.input.ReadOptions;
import io.ogive.input.value.RowMask;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class LargeTableTest {
    private static final long FAR = 1L << 31;

    private static long mappings(Path folder) throws IOException {
        String name = folder.toRealPath().toString();
        return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains(name))
                .count();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void spilledChunksAreReadBackAndGiveTheirFilesBack(@TempDir Path folder) throws IOException {
        ReadOptions options =
                ReadOptions.onThreads(1).memory(MemoryBudget.of(3 << 20).folder(folder));
        try (DataTable table = new DataTable(List.of("a", "b"), options)) {
            int size = table.chunkRows;
            double[][] chunk = new double[2][size];
            // Slabs of two chunks begin at 128, and the short last chunk shares one.
            for (int c = 0; c < 140; c++) {
                Arrays.setAll(chunk[0], i -> (double) (table.rows() + i));
                Arrays.setAll(chunk[1], i -> -chunk[0][i]);
                table.append(chunk, c < 139 ? size : 1_000);
            }
            assertEquals(125 + 6, mappings(folder));
            double[] values = new double[1_500];
            for (long from = size - 500L; from < table.rows(); from += size) {
                table.release(from);
                table.read(1, from, values.length, values);
                for (int i = 0; i < values.length; i++) {
                    assertEquals((double) -(from + i), values[i]);
                    assertEquals((double) (from + i), table.at(0, from + i));
                }
            }
            assertEquals(1, mappings(folder));
        }
        assertEquals(0, mappings(folder));
    }

    @Test
    void linesAreKeptThroughAnyGapsAndPastTwoToThe31() {
        SplittableRandom random = new SplittableRandom(1);
        for (int oneIn : new int[] {1, 3, 1_000, 10_000}) {
            Lines lines = new Lines();
            long[] expected = new long[50_000];
            long line = FAR - 20_000;
            for (int i = 0; i < expected.length; i++) {
                int gap = random.nextInt(100) == 0 ? random.nextInt(9_000) : random.nextInt(3);
                line += 1 + (random.nextInt(oneIn) == 0 ? gap : 0);
                expected[i] = line;
                lines.add(FAR - 25_000 + i, line);
            }
            Lines inBlocks = new Lines();
            for (int from = 0, count; from < expected.length; from += count) {
                count = Math.min(random.nextInt(700), expected.length - from);
                int[] offsets = Arrays.stream(expected, from, from + count)
                        .mapToInt(at -> (int) (at - FAR))
                        .toArray();
                inBlocks.add(FAR - 25_000 + from, FAR, offsets, count);
            }
            for (int i = 0; i < expected.length; i++) {
                assertEquals(expected[i], lines.of(FAR - 25_000 + i));
                assertEquals(expected[i], inBlocks.of(FAR - 25_000 + i));
            }
        }
    }

    @Test
    void aMaskPassesTwoToThe31Rows() {
        RowMask mask = new RowMask(FAR + 100);
        mask.exclude(FAR + 70);
        assertFalse(mask.contains(FAR + 70));
        assertTrue(mask.contains(70));
        double[] read = new double[2];
        mask.read(FAR + 69, 2, read);
        assertEquals(1, read[0]);
        assertEquals(0, read[1]);
    }
}
