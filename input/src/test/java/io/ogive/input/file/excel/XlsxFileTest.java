package io.ogive.input.file.excel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.input.ReadOptions;
import io.ogive.input.file.BinaryFixture;
import io.ogive.input.file.DataFile;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.StoredColumn;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class XlsxFileTest extends BinaryFixture {
    private static final Path BOOK = FORMATS.resolve("openxlsx.xlsx");
    private static final Path FORMULAS = FORMATS.resolve("xlsxwriter.xlsx");
    private static final Path LAYOUTS = FORMATS.resolve("layouts.xlsx");

    @Test
    void theFirstVisibleSheetGivesTheCleanFit() {
        assertReadsAsFair(BOOK, PLAIN);
    }

    @Test
    void titlesGapsAndNumbersAsTextGiveTheCleanFit() {
        assertReadsAsFair(BOOK, PLAIN.sheet("messy"));
        assertReadsAsFair(BOOK, PLAIN.sheet("3").skip(3));
    }

    @Test
    void formulasCountAsTheirSavedResults() {
        assertReadsAsFair(FORMULAS, PLAIN);
        assertRefused(() -> column(BOOK, PLAIN.sheet("Faults"), "stale"), "cell E3", "no saved result");
    }

    @Test
    void errorsAreMissingOrNamed() {
        assertArrayEquals(new double[] {1, Double.NaN, 2, 4, 7}, column(BOOK, PLAIN.sheet("Faults"), "gap"));
        assertRefused(() -> column(FORMULAS, PLAIN, "broken"), "cell J7", "#DIV/0!", "--missing");
        assertEquals(Double.NaN, column(FORMULAS, PLAIN.missing(List.of("#DIV/0!")), "broken")[5]);
    }

    @Test
    void refusalsNameThePlace() {
        ReadOptions faults = PLAIN.sheet("Faults");
        assertRefused(() -> fit(BOOK, faults, "y ~ word"), "row 4 of sheet \"Faults\"");
        assertRefused(() -> fit(BOOK, faults, "y ~ log(day)"), "\"2020-02-28\"");
        assertRefused(() -> column(BOOK, PLAIN.sheet("Mesy"), "age"), "did you mean Messy");
        assertRefused(() -> column(BOOK, PLAIN.sheet("Empty"), "age"), "is empty", "--sheet");
    }

    @Test
    void aChartSheetIsPassedOver() {
        assertEquals(SMALL_Y, labels(LAYOUTS, PLAIN, "y"));
        assertEquals(SMALL_STAMPS, labels(LAYOUTS, PLAIN.sheet("7"), "day"));
        assertRefused(() -> column(LAYOUTS, PLAIN.sheet("1"), "y"), "sheet \"Chart\"", "no cells");
    }

    @Test
    void totalsAreNotData() {
        assertEquals(SMALL_Y, labels(LAYOUTS, PLAIN.sheet("Table"), "y"));
        assertSameFit(fit(LAYOUTS, PLAIN.sheet("Text"), "y ~ x"), fit(LAYOUTS, PLAIN.sheet("Sums"), "y ~ x"));
        assertEquals(List.of("1", "3", "2", "5", "4", "9", ""), labels(LAYOUTS, PLAIN.sheet("Sums"), "y"));
        assertEquals(3, column(LAYOUTS, PLAIN.sheet("Sums"), "across")[0]);
        assertRefused(() -> column(LAYOUTS, PLAIN.sheet("Mean"), "y"), "cell A8", "statistic of its own column");
    }

    @Test
    void aMergedCellHoldsForAllItsRows() {
        assertEquals(List.of("a", "a", "b", "b", "b", ""), labels(LAYOUTS, PLAIN.sheet("Merged"), "g"));
        assertEquals(SMALL_Y, labels(LAYOUTS, PLAIN.sheet("Merged"), "y"));
        assertEquals(SMALL_Y, labels(LAYOUTS, PLAIN.sheet("Merged").skip(2), "y"));
    }

    @Test
    void escapedCharactersMakeNoNewLevel() {
        assertEquals(List.of("b", "b", "c\nd", "c\nd", "_x000D_", "bold"), labels(LAYOUTS, PLAIN.sheet("Text"), "g"));
    }

    @Test
    void datesAreTheSameHoweverTheyAreStored() {
        assertEquals(SMALL_STAMPS, labels(LAYOUTS, PLAIN.sheet("Dates"), "day"));
        for (String name : List.of("iso-dates.xlsx", "serial-dates.xlsx")) {
            assertEquals(SMALL_STAMPS, labels(FORMATS.resolve(name), PLAIN, "day"));
            assertEquals(SMALL_TIMES, labels(FORMATS.resolve(name), PLAIN, "time"));
        }
        assertEquals("1900-02-28", XlsxDates.ofSerial(59, false));
        assertEquals("1900-03-01", XlsxDates.ofSerial(61, false));
    }

    @Test
    void aFormulaThatOpenpyxlLeftUncomputedIsRefused() {
        assertRefused(() -> column(FORMATS.resolve("iso-dates.xlsx"), PLAIN, "stale"), "cell C2", "no saved result");
    }

    /** Prefixes, rows and cells without addresses, a phonetic guide, and a sum that was dragged sideways. */
    @Test
    void theRarerFormsOfASheetAreRead() throws IOException {
        Path book = withSheet("""
                <x:worksheet xmlns:x="http://purl.oclc.org/ooxml/spreadsheetml/main"><x:sheetData>
                <x:row><x:c t="inlineStr"><x:is><x:t>y</x:t><x:rPh><x:t>wai</x:t></x:rPh></x:is></x:c>
                  <x:c t="str"><x:v>x</x:v></x:c></x:row>
                <x:row><x:c><x:v>1E-2</x:v></x:c><x:c><x:v>2</x:v></x:c></x:row>
                <x:row><x:c><x:v>3</x:v></x:c><x:c t="str"><x:f>""</x:f><x:v></x:v></x:c></x:row>
                <x:row><x:c><x:f t="shared" ref="A4:B4" si="0">SUM(A2:A3)</x:f><x:v>3.01</x:v></x:c>
                  <x:c><x:f t="shared" si="0"/><x:v>2</x:v></x:c></x:row>
                </x:sheetData></x:worksheet>""");
        assertArrayEquals(new double[] {0.01, 3}, column(book, PLAIN, "y"));
        assertArrayEquals(new double[] {2, Double.NaN}, column(book, PLAIN, "x"));
    }

    @Test
    void aSheetThatIsCutShortOrDeclaresEntitiesIsRefused() throws IOException {
        String rows = "<worksheet><sheetData><row><c t='str'><v>y</v></c></row><row><c><v>1</v></c></row>";
        Path cut = withSheet(rows);
        assertRefused(() -> column(cut, PLAIN, "y"), "damaged");
        Path declaring = withSheet("<!DOCTYPE worksheet [<!ENTITY two '2'>]>" + rows
                + "<row><c><v>&two;</v></c></row></sheetData></worksheet>");
        assertRefused(() -> column(declaring, PLAIN, "y"), "damaged");
    }

    private Path withSheet(String xml) throws IOException {
        Path book = Files.write(folder.resolve("book.xlsx"), bytes("iso-dates.xlsx"));
        try (FileSystem zip = FileSystems.newFileSystem(book)) {
            Files.writeString(zip.getPath("xl/worksheets/sheet1.xml"), xml);
        }
        return book;
    }

    @Test
    void damageIsRefusedOrChangesNothing() throws IOException {
        double[] ages = column(FAIR, PLAIN, "age");
        int refused = refusals(bytes("xlsxwriter.xlsx"), 100, bytes -> {
            try (DataFile data = XlsxFile.open(Path.of("x"), new ByteArrayInputStream(bytes), PLAIN);
                    DataTable table = data.read(data.header(), List.of("age"))) {
                assertArrayEquals(ages, values(new StoredColumn(table, "age")));
            }
        });
        assertTrue(refused > 50, "refused " + refused);
    }
}
