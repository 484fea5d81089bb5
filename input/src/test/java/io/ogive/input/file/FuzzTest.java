package io.ogive.input.file;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.input.Fixture;
import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.prepare.NumericTable;
import io.ogive.input.source.DataSource;
import io.ogive.input.source.FileFormats;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.StoredColumn;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random and oversized input is read rightly or refused, and nothing else is thrown. */
class FuzzTest extends Fixture {
    private static final String DATA = "y,x,g,d\n1,2,a,1\n2,1,b,0\n4,5,a,0\n3,7,b,1\n6,3,a,1\n5,9,b,0\n";

    private final SplittableRandom random = new SplittableRandom(7);

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    /** Makes a few random insertions and deletions. */
    private String mutated(String text, String... pieces) {
        StringBuilder result = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(5) / 3; edits > 0; edits--) {
            int place = random.nextInt(result.length() + 1);
            result.replace(place, place + random.nextInt(2) * random.nextInt(4), pick(pieces));
        }
        return result.toString();
    }

    private static boolean accepts(Path file, String equation) {
        try (ModelFrame prepared =
                Formulas.of(List.of(equation)).read(DataSource.of(file, ReadOptions.onThreads(1)), RowDesign.PLAIN)) {
            prepared.model();
            return true;
        } catch (BadInputException refusal) {
            return false;
        } catch (RuntimeException fault) {
            throw new AssertionError(equation, fault);
        }
    }

    @Test
    void equationsAreAcceptedOrRefused() {
        Path file = file(DATA);
        String[] pieces =
                ("|+|-|*|/|^|:|~|(|)|,|=|==|<|!|&|.|0|1|2|1e999|Inf|TRUE| if |x|Y|g|d|`|``|\"|\"a\"|''|I(|log(|"
                                + "factor(|offset(|c(|lower=|levels=|probit(|+x|:g|-.|\u0000|\uD83D")
                        .split("\\|");
        int accepted = 0;
        for (int trial = 0; trial < 2_500; trial++) {
            String equation = pick(
                    "y ~ x + g",
                    "a: tobit(y, lower=1, upper=6) ~ x * g if d | x > 1",
                    "probit(y > 2) ~ . - d",
                    "ordered(g, levels=c(\"a\", \"b\")) ~ I(x^2) + offset(d)",
                    "interval(y, y + 1) ~ (x + d)^2",
                    "truncated(y, lower=0) ~ log(x, base=2)",
                    "exponential(y, d) ~ factor(g)");
            accepted += accepts(file, mutated(equation, pieces)) ? 1 : 0;
        }
        assertTrue(accepted > 50 && accepted < 2_000, "accepted " + accepted);
    }

    @Test
    void filesAreAcceptedOrRefused() throws IOException {
        String[] pieces = ",|;|\t|\n|\r|\r\n|\"|\"\"| \"| |.|-|e|1,234|1.234|1 2|9e999|NA|yes|YES|sep=|\uFEFF|\u0000|é|"
                .split("\\|", -1);
        int accepted = 0;
        for (int trial = 0; trial < 1_000; trial++) {
            String text = DATA.substring(0, trial % 8 == 0 ? random.nextInt(12) : DATA.length());
            byte[] bytes =
                    mutated(text.replace(",", pick(",", ";", "\t")), pieces).getBytes(trial % 5 == 0 ? UTF_16 : UTF_8);
            if (trial % 3 == 0 && bytes.length > 0) {
                bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
            }
            accepted += accepts(Files.write(folder.resolve("fuzz.csv"), bytes), "y ~ x + g") ? 1 : 0;
        }
        assertTrue(accepted > 100 && accepted < 900, "accepted " + accepted);
    }

    @Test
    void numbersAreThoseOfTheJdk() {
        NumberReader reader = new NumberReader();
        for (int trial = 0; trial < 50_000; trial++) {
            String digits = Long.toString(random.nextLong() >>> random.nextInt(1, 64));
            int mark = random.nextInt(digits.length() + 1);
            String text = pick("", "-", "+") + digits.substring(0, mark) + "." + digits.substring(mark)
                    + pick("", "", "", "e7", "E-310");
            byte[] bytes = text.replace(".", pick(".", ",")).getBytes(UTF_8);
            assertEquals(Double.parseDouble(text), reader.plain(bytes, 0, bytes.length), text);
        }
    }

    /** Quoted cells hold lines that look like rows, and many blocks end inside one. */
    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void anyNumberOfThreadsReadsOneTable(String lineEnd) {
        int rows = 70_000;
        double[] expected = new double[rows];
        long[] lines = new long[rows];
        StringBuilder text = new StringBuilder("x;g;note" + lineEnd);
        long line = 2;
        for (int row = 0; row < rows; row++) {
            int hidden = row > 20_000 && row < 60_000 ? random.nextInt(6) : 0;
            expected[row] = row == rows - 1 ? 0.5 : 1_000 + row;
            lines[row] = line;
            line += 1 + hidden;
            text.append(
                    row == rows - 1
                            ? "0,5"
                            : (1 + row / 1_000) + "."
                                    + Integer.toString(1_000 + row % 1_000).substring(1));
            text.append(";g").append(row / 700).append(row > 40_000 ? "; " : ";");
            text.append(hidden == 0 ? "" : "\"" + ("9.5;h;\"\"" + lineEnd).repeat(hidden) + "\"");
            text.append(lineEnd);
        }
        Path file = file(text.toString());
        for (int threads : new int[] {1, 2, 5}) {
            try (DataFile data = FileFormats.open(file, ReadOptions.onThreads(threads));
                    DataTable table = data.read(data.header(), List.of("x", "g"))) {
                assertArrayEquals(expected, values(new StoredColumn(table, "x")));
                for (int row = 0; row < rows; row++) {
                    assertEquals(lines[row], table.lines.of(row));
                    assertEquals(row / 700, Cells.code(table.at(1, row)));
                }
            }
        }
        Path broken = file(text + "1;2" + lineEnd);
        assertRefused(
                () -> NumericTable.read(DataSource.of(broken, ReadOptions.onThreads(5)), List.of("x")),
                "line " + line + " ",
                "2 cells");
    }

    private static String names(int count, String joint) {
        return IntStream.range(0, count).mapToObj(i -> "v" + i).collect(Collectors.joining(joint));
    }

    @Test
    void filesPastALimitAreRefused() {
        assertRefused(names(100_001, ",") + "\n", "v0 ~ v1", "more than 100000 columns");
        assertRefused("y,x,t\n1,2," + "a".repeat(1_000_001) + "\n", "y ~ x", "line 2", "more than 1000000 bytes");
        assertRefused("y,x\n1,\"2\n" + "3,4\n".repeat(400_000), "y ~ x", "line 2", "quote left open");
        assertRefused("a".repeat(17_000_000), "y ~ x", "more than 16000000 bytes");
        assertRefused("y,g\n1," + names(1_001, "\n1,") + "\n", "y ~ g", "more than 1000 levels");
    }

    @Test
    void equationsPastALimitAreRefused() {
        assertRefused(DATA, "y ~ x" + " ".repeat(100_000), "more than 100000 characters");
        for (String opening : List.of("(", "-", "log(", "!", "x^")) {
            assertRefused(DATA, "y ~ " + opening.repeat(10_000) + "x", "nested more than 100 deep");
        }
        assertRefused(DATA, "y ~ x" + "+x".repeat(1_001), "more than 1000 operators");
        String wide = "y," + names(5_001, ",") + "\n";
        assertRefused(wide, "y ~ .", "more than 5000 terms");
        String all = "(" + names(12, "*") + ")";
        assertRefused(wide, "y ~ " + all + ":" + all, "more than 1000000 products");
    }

    @Test
    void anEquationAtTheLimitsIsFitted() {
        double slope = fit(DATA, "y ~ x").coefficients()[1];
        String sum = "(".repeat(90) + "x" + "+x".repeat(999) + ")".repeat(90);
        assertEquals(slope / 1_000, fit(DATA, "y ~ I(" + sum + ")").coefficients()[1], 1e-15);
    }
}
