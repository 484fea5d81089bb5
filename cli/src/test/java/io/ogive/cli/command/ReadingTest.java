package io.ogive.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class ReadingTest {
    @Test
    void sizesAreInPowersOf1024() {
        assertEquals(0, Reading.bytes("0"));
        assertEquals(65_536, Reading.bytes("64k"));
        assertEquals(524_288_000, Reading.bytes("500MB"));
        assertEquals(1_610_612_736, Reading.bytes("1.5 GiB"));
        assertEquals(2_199_023_255_552L, Reading.bytes("2T"));
        assertEquals(Long.MAX_VALUE, Reading.bytes("99999999999t"));
    }
}
