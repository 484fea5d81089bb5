package io.ogive.kernel.internal.scalar;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CountersTest {
    @Test
    void aTagGivesBackItsRow() {
        LongStream.concat(
                        LongStream.concat(LongStream.range(0, 10_000), new SplittableRandom(1).longs(10_000)),
                        LongStream.of(Integer.MAX_VALUE, 1L << 31, 1L << 32, Long.MAX_VALUE))
                .forEach(row -> assertEquals(row, Counters.row(Counters.tag(row))));
    }
}
