package io.ogive.input.file.stata;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fit;
import io.ogive.input.Floats;
import io.ogive.input.ReadOptions;
import io.ogive.input.file.BinaryFixture;
import io.ogive.input.table.DataTable;
import io.ogive.input.table.ValueLabels;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DtaFileTest extends BinaryFixture {
    private static final Path LABELLED = FORMATS.resolve("haven-118.dta.gz");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "foreign-110",
                "foreign-113",
                "haven-113",
                "haven-115",
                "haven-117",
                "haven-118",
                "haven-119",
                "pandas-114-big",
                "pandas-117-little",
                "pandas-118-big",
                "pandas-119-little"
            })
    void eachFormatGivesTheCleanFit(String name) throws IOException {
        Path packed = FORMATS.resolve(name + ".dta.gz");
        assertReadsAsFair(Files.write(folder.resolve("data"), bytes(name + ".dta.gz")), PLAIN);
        assertArrayEquals(holes(), column(packed, PLAIN, "holes"));
        assertSameFit(
                fit(FAIR, PLAIN, "affairs ~ age if rating >= 4"),
                fit(packed, PLAIN, "affairs ~ age if mood >= 'good'"));
    }

    @Test
    void stata6HasShortNames() {
        Path file = FORMATS.resolve("foreign-108.dta.gz");
        assertArrayEquals(holes(), column(file, PLAIN, "holes"));
        assertSameFit(
                fit(FAIR, PLAIN, "affairs ~ gender + yearsmarried if rating >= 4"),
                fit(file, PLAIN, "affairs ~ gender + yersmrrd if mood >= 'good'"));
    }

    @Test
    void aFactorFromRIsALabelledNumber() {
        String equation = EVERY_COLUMN.replace("children", "factor(children)");
        Fit clean = fit(FAIR, PLAIN, equation);
        Fit read = fit(FORMATS.resolve("foreign-114.dta.gz"), PLAIN, equation);
        assertSameFit(clean, read);
        assertEquals(clean.names(), read.names());
    }

    @Test
    void levelsTakeTheirOrderFromCodesAndTheirNamesFromLabels() {
        assertSameFit(fit(FAIR, PLAIN, "affairs ~ rating"), fit(LABELLED, PLAIN, "affairs ~ mood"));
        Fit factor = fit(LABELLED, PLAIN, "affairs ~ factor(mood)");
        assertSameFit(fit(FAIR, PLAIN, "affairs ~ factor(rating)"), factor);
        assertEquals(
                List.of("poor", "fair", "good", "bliss"),
                factor.names().subList(1, 5).stream()
                        .map(name -> name.substring(name.lastIndexOf(')') + 1))
                        .toList());
        assertSameFit(fit(FAIR, PLAIN, "ordered(rating) ~ age"), fit(LABELLED, PLAIN, "ordered(mood) ~ age"));
        assertSameFit(
                fit(FAIR, PLAIN, "ordered(rating, levels=c(5, 4, 3, 1, 2)) ~ age"),
                fit(LABELLED, PLAIN, "ordered(mood, levels=c('bliss', 'good', 3, 'awful', 'poor')) ~ age"));
        assertSameFit(
                fit(FAIR, PLAIN, "probit(rating == 5) ~ age"), fit(LABELLED, PLAIN, "probit('bliss' == mood) ~ age"));
        assertRefused(() -> fit(LABELLED, PLAIN, "affairs ~ age if mood == 'blis'"), "no value label", "\"bliss\"");
        assertRefused(() -> fit(LABELLED, PLAIN, "log(affairs) ~ age"), "row 1)");
    }

    @Test
    void noTwoValuesShareAName() {
        ValueLabels labels = new ValueLabels(Map.of(1, "other", 2, "other", 3, "7", 4, "8"), DoubleStream.of(7));
        try (DataTable table = new DataTable(List.of())) {
            assertEquals(
                    List.of("other (1)", "other (2)", "7 (3)", "8", "7", "1.5"),
                    Arrays.stream(new double[] {1, 2, 3, 4, 7, 1.5})
                            .mapToObj(cell -> labels.name(cell, table.cells))
                            .toList());
        }
        assertEquals(4, labels.code("x", "8"));
        assertRefused(() -> labels.code("x", "other"), "[1, 2]");
    }

    /** The limits and codes are those of StataCorp's description of the format. */
    @Test
    void everyTypeKeepsItsExtremesAndLosesItsMissingCodes() throws IOException {
        byte[] whole = bytes("pandas-114-big.dta.gz");
        DtaLayout layout = new DtaLayout("x", new DtaBytes("x", MemorySegment.ofArray(whole), null));
        ByteBuffer edit = ByteBuffer.wrap(whole).order(ByteOrder.BIG_ENDIAN);
        for (DtaLayout.Variable variable : layout.variables) {
            for (int row = 0; row < 29; row++) {
                int at = (int) (layout.dataStart + row * layout.rowWidth + variable.offset());
                int code = row - 2;
                switch (variable.name()) {
                    case "affairs" -> edit.put(at, (byte) (row == 0 ? -127 : 101 + code));
                    case "education" -> edit.putShort(at, (short) (row == 0 ? -32_767 : 32_741 + code));
                    case "rating" -> edit.putInt(at, row == 0 ? -2_147_483_647 : 2_147_483_621 + code);
                    case "yearsmarried" -> edit.putInt(at, code < 0 ? 0x7EFF_FFFF : 0x7F00_0000 + 0x800 * code);
                    default -> {}
                }
            }
        }
        Path file = Files.write(folder.resolve("codes.dta"), whole);
        Map.of(
                        "affairs", List.of(-127.0, 100.0),
                        "education", List.of(-32_767.0, 32_740.0),
                        "rating", List.of(-2_147_483_647.0, 2_147_483_620.0),
                        "yearsmarried", List.of(0x1.fffffep126, 0x1.fffffep126))
                .forEach((name, extremes) -> {
                    double[] expected = new double[29];
                    Arrays.setAll(expected, row -> row < 2 ? extremes.get(row) : Double.NaN);
                    assertArrayEquals(expected, Arrays.copyOf(column(file, PLAIN, name), 29), name);
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"foreign-108.dta.gz", "foreign-110.dta.gz"})
    void beforeStata8OnlyTheHighestWholeNumberIsMissing(String name) throws IOException {
        byte[] whole = bytes(name);
        DtaLayout layout = new DtaLayout("x", new DtaBytes("x", MemorySegment.ofArray(whole), null));
        int at = (int) (layout.dataStart + layout.variables.getLast().offset());
        ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).putInt(at, 2_147_483_646);
        double[] gaps = column(Files.write(folder.resolve("codes.dta"), whole), PLAIN, "gaps");
        assertArrayEquals(new double[] {2_147_483_646, Double.NaN}, Arrays.copyOf(gaps, 2));
    }

    @Test
    void aDotLeavesOutTheRowNumbersOfPandas() {
        assertEquals(List.of("y", "x"), dotColumns(FORMATS.resolve("pandas-index.dta.gz")));
        assertEquals(List.of("index", "y", "x"), dotColumns(FORMATS.resolve("pandas-no-index.dta.gz")));
    }

    @Test
    void aFloatIsTheDecimalThatWasTyped() {
        Random random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++) {
            String typed = (random.nextInt(1_999_999) - 999_999) + "e-" + random.nextInt(16);
            assertEquals(Double.parseDouble(typed), Floats.widened(Float.parseFloat(typed)), typed);
            float any = Float.intBitsToFloat(random.nextInt());
            assertEquals(any, (float) Floats.widened(any));
        }
    }

    @Test
    void oldTextIsWindows1252UnlessStated() throws IOException {
        String text = new String(bytes("haven-115.dta.gz"), ISO_8859_1).replace("bliss", "b\u00E9ni!");
        Path file = Files.write(folder.resolve("old.dta"), text.getBytes(ISO_8859_1));
        Fit clean = fit(FAIR, PLAIN, "probit(rating == 5) ~ age");
        assertSameFit(clean, fit(file, PLAIN, "probit(mood == 'b\u00E9ni!') ~ age"));
        ReadOptions cyrillic = PLAIN.encoding(Charset.forName("windows-1251"));
        assertSameFit(clean, fit(file, cyrillic, "probit(mood == 'b\u0439ni!') ~ age"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"foreign-108", "haven-113", "haven-117", "haven-119", "pandas-118-big"})
    void damageIsOnlyEverRefused(String name) throws IOException {
        int refused = refusals(
                bytes(name + ".dta.gz"),
                500,
                bytes -> readAll(new DtaFile(Path.of("x"), MemorySegment.ofArray(bytes), PLAIN)));
        assertTrue(refused > 50, "refused " + refused);
    }

    @Test
    void otherFormatsGetAdvice() throws IOException {
        byte[] ancient = bytes("foreign-108.dta.gz");
        ancient[0] = 105;
        Path stata5 = Files.write(folder.resolve("stata5.dta"), ancient);
        assertRefused(() -> column(stata5, PLAIN, "age"), "format 105", "saveold");
        assertRefused(() -> column(FORMATS.resolve("haven.sav"), PLAIN, "age"), "SPSS", "read_sav");
        assertRefused(() -> column(FORMATS.resolve("fair.rds"), PLAIN, "age"), "readRDS");
        Path xls = Files.write(folder.resolve("old"), HexFormat.of().parseHex("d0cf11e0a1b11ae1"));
        assertRefused(() -> column(xls, PLAIN, "age"), ".xls", "save it as .xlsx");
        assertRefused(() -> column(LABELLED, PLAIN.sheet("1"), "age"), "--sheet");
    }
}
