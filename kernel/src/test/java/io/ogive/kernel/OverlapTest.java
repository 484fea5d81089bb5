package io.ogive.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class OverlapTest {
    /** More than one block. */
    private static final int ROWS = 700;

    private static final long BYTES = (long) ROWS * Double.BYTES;
    private static final MemorySegment ONE = MemorySegment.ofArray(new double[] {1});
    private static final MemorySegment FIVE = MemorySegment.ofArray(new double[] {5});

    private static double[] values(int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> (i + 1.0) / (count + 1))
                .toArray();
    }

    @Test
    void aPartialOverlapIsRefusedBeforeAnythingIsWritten() {
        double[] before = values(ROWS + 1);
        try (Arena arena = Arena.ofConfined()) {
            for (MemorySegment all :
                    List.of(MemorySegment.ofArray(before.clone()), arena.allocateFrom(JAVA_DOUBLE, before))) {
                MemorySegment early = all.asSlice(0, BYTES);
                MemorySegment late = all.asSlice(Double.BYTES, BYTES);
                refused("x", () -> Normal.CDF.apply(early.asReadOnly(), late));
                refused("x", () -> Normal.CDF.apply(late, early));
                refused("x", () -> Normal.CDF.apply(early.asSlice(0, Double.BYTES), early));
                refused("mean", () -> TruncatedNormal.of(early, ONE, ONE, FIVE).mean(late));
                refused("lower", () -> TruncatedNormal.sample(ONE, ONE, early, FIVE, 7, late));
                refused("p", () -> TruncatedNormal.of(ONE, ONE, ONE, FIVE).quantile(early, late));
                MemorySegment unit = MemorySegment.ofArray(new float[] {1});
                refused(
                        "upper",
                        () -> FloatTruncatedNormal.of(unit, unit, unit, early).sample(7, late));
                assertArrayEquals(before, all.toArray(JAVA_DOUBLE));
            }
        }
    }

    @Test
    void inPlaceAndAdjacentCallsGiveWhatSeparateArraysDo() {
        double[] expected = new double[ROWS];
        TruncatedNormal.of(MemorySegment.ofArray(values(ROWS)), ONE, ONE, FIVE).mean(expected);
        MemorySegment all = MemorySegment.ofArray(new double[2 * ROWS]).copyFrom(MemorySegment.ofArray(values(ROWS)));
        TruncatedNormal normal = TruncatedNormal.of(all.asSlice(0, BYTES), ONE, ONE, FIVE);
        for (MemorySegment out : List.of(all.asSlice(BYTES), all.asSlice(0, BYTES))) {
            normal.mean(out);
            assertArrayEquals(expected, out.toArray(JAVA_DOUBLE));
        }
    }

    private static void refused(String name, Executable call) {
        assertEquals(
                name + " overlaps the output; they must be the same memory, or share none",
                assertThrows(BadInputException.class, call).getMessage());
    }
}
