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
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class XlsxFileTest extends BinaryFixture {
    private static final Path BOOK = FORMATS.resolve("openxlsx.xlsx");
    private static final Path FORMULAS = FORMATS.resolve("xlsxwriter.xlsx");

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
