package io.ogive.workflow.internal.format;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {

    @ParameterizedTest
    @CsvSource({
        "7.608487, 7.6085",
        "-0.02536078, -0.025361",
        "0.5, 0.50000",
        "9.999996, 10.000",
        "1234567.8, 1234568",
        "123456789, 1.2346e+08",
        "0.000099999999, 0.00010000",
        "-1.7e-17, -1.7000e-17",
        "1e300, 1.0000e+300",
        "-0.0, 0",
        "NaN, .",
        "-Infinity, -Inf"
    })
    void showsFiveDigitsAtAnySize(double value, String expected) {
        assertEquals(expected, Numbers.significant(value));
    }

    @Test
    void showsMoreDigitsOfAPreciseEstimate() {
        assertEquals("2000.1235", Numbers.significant(2000.123456, 0.0012));
        assertEquals("1700000012.3", Numbers.significant(1700000012.34, 2.5));
    }

    @Test
    void showsProbabilitiesAndCounts() {
        assertEquals("0.0514", Numbers.probability(0.05143));
        assertEquals("<0.0001", Numbers.probability(0));
        assertEquals("1 row", Numbers.count(1, "row"));
        assertEquals("1,234,567 rows", Numbers.count(1_234_567, "row"));
        assertEquals("123456.50", Numbers.count(123_456.5));
    }
}
