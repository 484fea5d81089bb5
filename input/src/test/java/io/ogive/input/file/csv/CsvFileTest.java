package io.ogive.input.file.csv;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ogive.input.Fixture;
import io.ogive.input.ReadOptions;
import io.ogive.input.file.DataFile;
import io.ogive.input.prepare.NumericTable;
import io.ogive.input.source.DataSource;
import io.ogive.input.source.FileFormats;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.StoredColumn;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFileTest extends Fixture {
    private static double[] x(Path file) {
        try (NumericTable table = NumericTable.read(DataSource.of(file, ReadOptions.onThreads(1)), List.of("x"))) {
            return values(table.column("x"));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,t\n1,a\n2.5,b",
                "\uFEFF\"x\",t\r\n1,a\r\n2.5,b\r\n",
                "x,t\r1,a\r2.5,b\r",
                "\n\nt , x \n a , 1 \n\n  \nb,\t+25e-1\n\n",
                "t, \"x\"\n\"a,\"\"b\", \"1\"\n\"\",\"2.5\" \n",
                "t,x,t\na,1.,b\nc,\"2.5\",\"d\n\n\""
            })
    void readsCommonSpellingsOfOneTable(String csv) {
        assertArrayEquals(new double[] {1, 2.5}, x(file(csv)));
    }

    @Test
    void readsMissingAndInfiniteCells() {
        assertArrayEquals(
                new double[] {NaN, NaN, NaN, NaN, NaN, POSITIVE_INFINITY, NEGATIVE_INFINITY, POSITIVE_INFINITY},
                x(file("t,x\na,\na,NA\na,.\na,NaN\na,#N/A\na,inf\na,-Inf\na,Infinity\n")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"3O", "1d", "1f", "0x1p3", "-0X1P3", "0x10", "1,5,", "1 00", "1e", "--1", "1.2.3", "-", "-."})
    void refusesWhatIsNotAPlainNumber(String cell) {
        assertRefused(() -> x(file("x\n1\n\"" + cell + "\"\n3\n")), "column x", cell, "line 3");
    }

    @Test
    void readsEveryCountOfDecimalsAsTheJdkDoes() {
        SplittableRandom random = new SplittableRandom(2);
        double[] expected = new double[20_000];
        StringBuilder csv = new StringBuilder("x\n");
        for (int row = 0; row < expected.length; row++) {
            StringBuilder cell = new StringBuilder(random.nextBoolean() ? "-" : "")
                    .append(random.nextInt(random.nextBoolean() ? 10 : 100_000))
                    .append('.');
            random.ints(random.nextInt(26), 0, 10).forEach(cell::append);
            expected[row] = Double.parseDouble(cell.toString());
            csv.append(cell).append(random.nextBoolean() ? "\n" : "\r\n");
        }
        assertArrayEquals(expected, x(file(csv.toString())));
    }

    @Test
    void missingCellsAmongPlainNumbersAreRowsUnlessTheLineIsBlank() {
        String csv = "t,x,z\n1,1.5,1\n1,,2\n1,NA,3\n,,\n ,,\n\n,NA,\na,,\n1,.5,4\n1,2.5,NA\n1,3.5,\n1,4.5,5\n";
        assertArrayEquals(new double[] {1.5, NaN, NaN, NaN, NaN, 0.5, 2.5, 3.5, 4.5}, x(file(csv)));
        assertRefused(() -> x(file("x\n1\n2\nNAB\n3\n")), "NAB", "line 4");
    }

    @Test
    void countsTheFilesOwnLines() {
        String csv = "\nx,t\r\n1,a\r\n\r\n2,\"b\r\nc\nd\"\n3,e\n4,f\n";
        try (NumericTable table = NumericTable.read(DataSource.of(file(csv), ReadOptions.onThreads(1)), List.of("x"))) {
            assertEquals(List.of(3L, 5L, 8L, 9L), List.of(table.line(0), table.line(1), table.line(2), table.line(3)));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {65_536, 140_000})
    void keepsEveryBitAcrossChunksAndFreesThemInTurn(int rows) {
        double[] expected = new SplittableRandom(1).doubles(rows, -1e3, 1e3).toArray();
        StringBuilder csv = new StringBuilder("x\n");
        for (double value : expected) {
            csv.append(value).append('\n');
        }
        try (DataFile reader = FileFormats.open(file(csv.toString()), ReadOptions.onThreads(1));
                DataTable table = reader.read(reader.header(), List.of("x"))) {
            StoredColumn x = new StoredColumn(table, "x");
            assertArrayEquals(expected, values(x));
            assertEquals("line " + (rows + 1), table.locate(rows - 1));
            table.release(table.chunkRows - 1);
            assertEquals(expected[0], x.at(0));
            table.release(table.chunkRows);
            assertThrows(IllegalStateException.class, () -> x.at(0));
        }
    }

    @Test
    void refusesFilesWithoutRows() {
        assertRefused(() -> x(folder.resolve("absent.csv")), "absent.csv", "no such file");
        assertRefused(() -> x(folder), "folder");
        assertRefused("", "y ~ x", "is empty");
        assertRefused("\uFEFF\n \n", "y ~ x", "is empty");
        assertRefused("y,x\n\n", "y ~ x", "no rows");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "x,t\n1,a\n"})
    void blankLinesHitALimit(String start) {
        Path file = file(start + "\n".repeat(BlankLines.MOST_LINES + 2 * LineBlocks.BLOCK_BYTES));
        assertRefused(() -> x(file), "more than 10000000 blank lines");
    }

    @Test
    void aSpreadsheetsWorthOfBlankLinesIsPassed() {
        String gap = ",\n".repeat(1 << 20);
        Path file = file(gap + "x,t\n1,a\n" + gap + "2,b\n");
        try (NumericTable table = NumericTable.read(DataSource.of(file, ReadOptions.onThreads(2)), List.of("x"))) {
            assertArrayEquals(new double[] {1, 2}, values(table.column("x")));
            assertEquals((2 << 20) + 3, table.line(1));
        }
    }

    @Test
    void refusesBrokenRecords() {
        assertRefused("y,x\n1,2\n3\n", "y ~ x", "line 3", "1 cell,", "header has 2");
        assertRefused("y,x\n1,2\n\n3,4,5\n", "y ~ x", "line 4", "3 cells");
        assertRefused("y,x,t\n1,2,a\n3,4,\"b\n5,6,c\n", "y ~ x", "line 3", "never closed");
        assertRefused("y,x,x\n1,2,3\n", "y ~ x", "duplicate", "columns 2 and 3");
        assertRefused("y,x,x\n1,2,3\n", "y ~ .", "duplicate");
    }

    @Test
    void refusesAFileWithoutAHeader() {
        assertRefused("1,2\n3,4\n", "y ~ x", "no header");
    }
}
