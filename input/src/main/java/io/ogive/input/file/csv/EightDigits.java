package io.ogive.input.file.csv;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads up to eight decimal digits as one long, so that their number costs no mispredicted branch. */
final class EightDigits {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EVERY_BYTE = 0x0101010101010101L;
    private static final long[] POWERS = {1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000};

    private EightDigits() {}

    /** Eight bytes with the first lowest, in which each digit has become its value. */
    static long at(byte[] bytes, int position) {
        return (long) LONGS.get(bytes, position) ^ ('0' * EVERY_BYTE);
    }

    /** How many digits come before anything else. A byte over 9 has its top bit, or gets it from the sum. */
    static int leading(long digits) {
        long others = (digits | (digits + (0x80 - 10) * EVERY_BYTE)) & (EVERY_BYTE << 7);
        return Long.numberOfTrailingZeros(others) >>> 3;
    }

    /** A number with the first {@code count} digits written after it. */
    static long append(long number, long digits, int count) {
        // The bytes that follow are shifted out in two halves, since a shift by 64 would be none.
        int half = 4 * (Long.BYTES - count);
        return number * POWERS[count] + value(digits << half << half);
    }

    /** Neighbours merge into pairs, fours and the whole. */
    private static long value(long digits) {
        long pairs = (10 * digits + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (100 * pairs + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
        return (10_000 * fours + (fours >>> 32)) & 0xFFFFFFFFL;
    }
}
