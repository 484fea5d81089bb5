package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TruncnormTest {
    private static final String HEADER = "mean,sd,lower,upper,p";

    /** More than one chunk of the command's. */
    private static final int MANY = 9_000;

    @TempDir
    Path folder;

    @Test
    void answersMatchClosedFormsAndMpmath() {
        Path file = Data.csv(folder, HEADER, "3,2,,,0.5", "0,1,0,,0.5", "0,1,10,11,0.3");
        List<String> lines = ogive("truncnorm", file).succeeds().out().lines().toList();
        assertEquals("log_mass,mean,variance,quantile", lines.getFirst());
        assertEquals(4, lines.size());
        assertArrayEquals(new double[] {0, 3, 4, 3}, numbers(lines.get(1)), 1e-11);
        double[] half = {-Math.log(2), Math.sqrt(2 / Math.PI), 1 - 2 / Math.PI, 0.6744897501960817};
        assertArrayEquals(half, numbers(lines.get(2)), 1e-11);
        double[] far = {-53.23131022558312, 10.09806837493302, 0.009420771902336495, 10.035258979079268};
        assertArrayEquals(far, numbers(lines.get(3)), 1e-11);
    }

    @Test
    void everyRowOfALongFileGetsItsOwnAnswer() {
        List<String> lines = ogive("truncnorm", Data.csv(folder, shiftedNormals()))
                .succeeds()
                .out()
                .lines()
                .toList();
        assertEquals(MANY + 1, lines.size());
        for (int row = 1; row <= MANY; row++) {
            assertArrayEquals(new double[] {0, row, 1, row}, numbers(lines.get(row)), 1e-10);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0,0,,,0.5|standard deviation must be positive",
                "0,-1,,,0.5|standard deviation must be positive",
                "0,1,2,1,0.5|lower limit must be below",
                "0,1,,,1.5|between 0 and 1",
                ",1,,,0.5|mean is missing",
                "0,1,x,,0.5|lower"
            })
    void aLateErrorNamesItsLineAndLeavesNoOutput(String line, String cause) {
        String[] lines = shiftedNormals();
        lines[MANY - 1] = line;
        ogive("truncnorm", Data.csv(folder, lines), "--kernel", "scalar").isRefused(cause, "line " + MANY);
    }

    @Test
    void aMissingColumnIsNamed() {
        ogive("truncnorm", Data.csv(folder, "mean,sd,lower,p", "0,1,0,0.5")).isRefused("upper");
    }

    private static String[] shiftedNormals() {
        String[] lines = new String[MANY + 1];
        Arrays.setAll(lines, row -> row == 0 ? HEADER : row + ",1,,,0.5");
        return lines;
    }

    private static double[] numbers(String line) {
        return Arrays.stream(line.split(",", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }
}
