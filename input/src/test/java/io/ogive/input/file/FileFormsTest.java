package io.ogive.input.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fit;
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
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each form in which people save a table gives the clean file's fit, or a message with the option that settles it. */
class FileFormsTest extends Fixture {
    private static final ReadOptions FOUND = ReadOptions.onThreads(1);
    private static final String EQUATION = "y ~ größe + town + owner";
    private static final String CLEAN = """
            y,größe,town,owner,note
            1.5,1200,Köln,yes,a
            -2.25,350,Bonn,no,b
            3,12500.75,Köln,no,c
            0.125,1234567,Bonn,yes,d
            4.5,,Bonn,yes,e
            7,980,Bonn,no,f
            2.375,45000,Köln,yes,g
            6.5,17,Köln,no,h
            """;

    private static final String GERMAN = CLEAN.replace(',', ';').replace('.', ',');

    record Form(String name, String text) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Form> forms() {
        return Stream.of(
                new Form("CRLF", CLEAN.replace("\n", "\r\n")),
                new Form("CR", CLEAN.replace('\n', '\r')),
                new Form("CR CR LF", CLEAN.replace("\n", "\r\r\n")),
                new Form("no last line end", CLEAN.strip()),
                new Form("DOS end of file", CLEAN + "\u001a"),
                new Form("tabs", CLEAN.replace(',', '\t')),
                new Form("bars", CLEAN.replace(',', '|')),
                new Form("semicolons", CLEAN.replace(',', ';')),
                new Form("decimal commas", GERMAN),
                new Form("tabs and decimal commas", GERMAN.replace(';', '\t')),
                new Form(
                        "quoted decimal commas",
                        GERMAN.replaceAll("[^;\n]+", "\"$0\"").replace(';', ',')),
                new Form("sep=", "sep=;\r\n" + GERMAN),
                new Form("quoted sep=", "\"sep=:\"\n" + CLEAN.replace(',', ':')),
                new Form("grouped by commas", grouped(CLEAN, ",")),
                new Form("grouped by points", grouped(GERMAN, ".")),
                new Form("grouped by spaces", grouped(GERMAN, " ")),
                new Form("grouped by no-break spaces", grouped(GERMAN, "\u00A0")),
                new Form("grouped by narrow spaces", grouped(CLEAN, "\u202F")),
                new Form("grouped by apostrophes", grouped(CLEAN, "'")),
                new Form("lakhs", CLEAN.replace("1234567", "\"12,34,567\"")),
                new Form("typographic minus", CLEAN.replace('-', '\u2212')),
                new Form("exponents", GERMAN.replace("1200", "1,2E+03")),
                new Form("all quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
                new Form("delimiters in quotes", CLEAN.replace(",c\n", ", \"c, \"\"d\"\";\ne\" \n")),
                new Form("a quote inside a cell", CLEAN.replace(",c\n", ",5\" nail\n")),
                new Form("semicolons in text", CLEAN.replaceAll(",(.)\n", ",$1;$1\n")),
                new Form("spaces", CLEAN.replace(",", " \u00A0,\t ")),
                new Form("empty rows", "\n,,,,\n" + CLEAN.replace("\n", "\n,,,,\n \n")),
                new Form("many empty rows first", "\n".repeat(300) + GERMAN),
                new Form("empty columns", CLEAN.replace("\n", ",,,,,,,\n")),
                new Form("a delimiter after each row", CLEAN.replaceAll("(,.)\n", "$1,\n")),
                new Form("a delimiter after the header", CLEAN.replace("note", "note,")),
                new Form("title", "Households, by town\nExported 2024-01-02\n\n" + CLEAN),
                new Form("padded title", "Table 1;;;;\nWave:;3;;;\n;;;;\n" + GERMAN),
                new Form("names in capitals", CLEAN.replace("y,größe,town", "Y,GRÖßE,Town")),
                new Form("an exact name wins", CLEAN.replace("note", "Y")),
                new Form("decomposed accents", CLEAN.replace("ö", "o\u0308")),
                new Form("mixed yes and no", CLEAN.replace("yes,a", "YES,a").replace("no,c", "No,c")));
    }

    private static String grouped(String text, String mark) {
        return Pattern.compile("(\\d{4,})([.,]75)?").matcher(text).replaceAll(number -> {
            String whole = String.format(Locale.ROOT, "%,d", Long.parseLong(number.group(1)));
            return "\"" + whole.replace(",", mark) + (number.group(2) == null ? "" : number.group(2)) + "\"";
        });
    }

    private Path file(byte[] bytes) {
        try {
            return Files.write(folder.resolve("saved"), bytes);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static Fit fit(Path file, String equation, ReadOptions options) {
        try (ModelFrame prepared = Formulas.of(List.of(equation)).read(DataSource.of(file, options), RowDesign.PLAIN)) {
            return prepared.model().fit();
        }
    }

    private void assertClean(Path file, ReadOptions options) {
        Fit actual = fit(file, EQUATION, options);
        assertSame(fit(CLEAN, EQUATION), actual);
    }

    private static void assertSame(Fit expected, Fit actual) {
        assertEquals(expected.names(), actual.names());
        assertArrayEquals(expected.coefficients(), actual.coefficients());
        assertArrayEquals(expected.standardErrors(), actual.standardErrors());
    }

    private double[] x(String text, ReadOptions options) {
        try (NumericTable table = NumericTable.read(DataSource.of(file(text), options), List.of("x", "y"))) {
            return values(table.column("x"));
        }
    }

    @ParameterizedTest
    @MethodSource("forms")
    void aFormGivesTheCleanResult(Form form) {
        assertClean(file(form.text()), FOUND);
    }

    @ParameterizedTest
    @ValueSource(strings = {"NA", ".", "NaN", "nan", "#N/A", "N/A", "n/a", "#NV", "NULL", "<NA>", "\"\"", " "})
    void missingHasManySpellings(String spelling) {
        assertClean(file(CLEAN.replace(",,", "," + spelling + ",")), FOUND);
    }

    @ParameterizedTest
    @CsvSource({"-99,-99", "-99,-99.0", "refused,refused", "9999,9.999", "'-9,9','-9,9'"})
    void anOptionAddsASpellingOfMissing(String option, String cell) {
        String text = cell.equals("-99.0") ? CLEAN.replace(',', ';') : GERMAN;
        assertClean(file(text.replace(";;", ";" + cell + ";")), FOUND.missing(List.of(option)));
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-32LE,true", "UTF-16LE,false", "UTF-16BE,false"})
    void unicodeNeedsNoOption(Charset encoding, boolean marked) {
        assertClean(file(((marked ? "\uFEFF" : "") + GERMAN).getBytes(encoding)), FOUND);
    }

    @ParameterizedTest
    @ValueSource(strings = {"windows-1252", "IBM850"})
    void aCodePageIsAskedForOnlyWhereItMatters(Charset encoding) {
        Path file = file(CLEAN.getBytes(encoding));
        assertClean(file, FOUND.encoding(encoding));
        assertSame(fit(CLEAN, "y ~ owner"), fit(file, "y ~ owner", FOUND));
        assertRefused(() -> fit(file, "y ~ town", FOUND), "line 2", "ln\"", "--encoding");
        assertRefused(() -> fit(file, "y ~ größe", FOUND), "header", "--encoding");
        assertRefused(() -> fit(file, "y ~ .", FOUND), "header", "--encoding");
    }

    @Test
    void gzipAndStandardInputAreFilesToo() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        for (String part : List.of(GERMAN.substring(0, 50), GERMAN.substring(50))) {
            try (OutputStream out = new GZIPOutputStream(members)) {
                out.write(part.getBytes(UTF_8));
            }
        }
        byte[] packed = members.toByteArray();
        AtomicLong left = new AtomicLong(-1);
        assertClean(file(packed), FOUND.progress((done, total) -> left.set(total - done)));
        assertEquals(0, left.get());
        assertRefused(() -> assertClean(file(Arrays.copyOf(packed, packed.length - 12)), FOUND), "cut short");
        InputStream before = System.in;
        try {
            System.setIn(new ByteArrayInputStream(packed));
            assertClean(Path.of("-"), FOUND);
        } finally {
            System.setIn(before);
        }
    }

    @Test
    void optionsOverruleWhatWouldBeFound() {
        String twoHeaders = "a,b,c,d,e\n" + CLEAN;
        assertRefused(() -> assertClean(file(twoHeaders), FOUND), "unknown column y", "line 1", "--skip");
        assertClean(file(twoHeaders), FOUND.skip(1));
        assertClean(file(CLEAN.replace(',', ' ')), FOUND.delimiter(' '));
        assertRefused(() -> assertClean(file(CLEAN), FOUND.skip(9)), "empty after --skip 9");
    }

    @ParameterizedTest
    @ValueSource(strings = {"y;x\n1;7\n2;1.234\n", "y\tx\n1\t7\n2\t1,234\n", "y,x\n1,7\n2,\"1,234\"\n"})
    void anAmbiguousNumberNamesItsOption(String text) {
        boolean point = text.contains(".");
        assertRefused(() -> x(text, FOUND), "column x", "line 3", point ? "\"1.234\"" : "\"1,234\"", "--decimal");
        assertArrayEquals(new double[] {7, point ? 1.234 : 1234}, x(text, FOUND.decimal('.')));
        assertArrayEquals(new double[] {7, point ? 1234 : 1.234}, x(text, FOUND.decimal(',')));
    }

    @Test
    void theColumnAndThenTheFileSettleTheMark() {
        assertArrayEquals(new double[] {1.234, 7}, x("y,x\n1,1.234\n2,7\n", FOUND));
        assertArrayEquals(new double[] {1000, 0.5}, x("y;x\n1.5;1.000\n2;0,5\n", FOUND));
        assertArrayEquals(new double[] {-1234, 7}, x("y;x\n1,5;-1.234\n2;7\n", FOUND));
        assertArrayEquals(new double[] {1234, 7}, x("y,x\n1.5,\"1,234\"\n2,7\n", FOUND));
        assertRefused(() -> x("y;x\n1;2.5\n2;3,5\n", FOUND), "\"2.5\" on line 2", "\"3,5\" on line 3");
        assertRefused(() -> x("y,x\n1,2.125\n2,\"3,5\"\n", FOUND), "\"2.125\" on line 2", "--decimal");
        assertRefused(() -> x("y;x\n1;2.5\n2;3,5\n", FOUND.decimal(',')), "\"2.5\" on line 2", "not a number");
    }

    @Test
    void groupedIdentifiersStayApart() {
        try (DataFile data = FileFormats.open(file("id;y\n1;1\n1.000;2\n"), FOUND);
                DataTable table = data.read(data.header(), List.of("id"), List.of("id"), null)) {
            assertTrue(Cells.key(table.at(0, 0)) != Cells.key(table.at(0, 1)));
        }
    }

    @Test
    void letterCaseChangesNeitherADotNorACondition() {
        String capitals = CLEAN.replace("y,größe,town", "Y,größe,TOWN").replace("yes", "Yes");
        for (String equation : List.of("y ~ . - note - owner + town", "y ~ größe if owner == \"yes\"")) {
            assertSame(fit(CLEAN, equation), fit(capitals, equation));
        }
        assertRefused(CLEAN, "y ~ Y", "one column");
        assertRefused("y,ab,AB\n1,2,3\n", "y ~ Ab", "duplicate", "columns 2 and 3");
    }

    @Test
    void aSplitCellOrAStrayQuoteIsNeverTakenForData() {
        assertRefused("y,x,t\n1,2,a\n3,4,b\n5,6,5,\n", "y ~ x", "line 4", "4 cells");
        assertRefused("y,x\n1,5,2\n3,5,4\n6,5,1\n", "y ~ x", "line 2", "3 cells");
        assertRefused("y,x,t\n1,2,\"a\n3,4,\"b\n5,6,c\n", "y ~ x", "line 2", "quote");
    }
}
