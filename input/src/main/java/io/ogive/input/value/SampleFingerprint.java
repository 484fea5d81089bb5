package io.ogive.input.value;

import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import java.io.Serializable;
import java.util.HexFormat;
import java.util.Objects;

/**
 * The sum of hash(cell) BASE^row modulo a prime, so that those of partitions can be joined. It tells samples apart, and
 * is no defence against forgery.
 */
public record SampleFingerprint(long sum) implements Serializable {
    public static final SampleFingerprint EMPTY = new SampleFingerprint(0);

    private static final int BITS = 61;
    private static final long PRIME = (1L << BITS) - 1;
    private static final long BASE = 0x1e37_79b9_7f4a_7c15L;

    /** The order of the calls does not matter. */
    public SampleFingerprint plus(Value value, RowMask rows) {
        long total = sum;
        long power = 1;
        double[] cells = new double[DataTable.STEP];
        for (long from = 0; from < value.size(); from += cells.length) {
            int count = (int) Math.min(cells.length, value.size() - from);
            value.read(from, count, cells);
            for (int i = 0; i < count; i++) {
                if (rows.contains(from + i)) {
                    long hash = mix(bits(cells[i], value.table.cells) + BASE) >>> (Long.SIZE - BITS);
                    total = reduced(total + times(hash, power));
                }
                power = times(power, BASE);
            }
        }
        return new SampleFingerprint(total);
    }

    /** With that of a partition which starts at some row. */
    public SampleFingerprint plus(SampleFingerprint partition, long firstRow) {
        long shifted = partition.sum;
        long square = BASE;
        for (long rest = firstRow; rest > 0; rest >>= 1) {
            shifted = (rest & 1) == 1 ? times(shifted, square) : shifted;
            square = times(square, square);
        }
        return new SampleFingerprint(reduced(sum + shifted));
    }

    /** Since 2^61 is 1 modulo the prime, the high bits of a product are added to the low. */
    private static long times(long a, long b) {
        long low = a * b;
        return reduced((low & PRIME) + ((Math.multiplyHigh(a, b) << (Long.SIZE - BITS)) | (low >>> BITS)));
    }

    private static long reduced(long x) {
        return x >= PRIME ? x - PRIME : x;
    }

    /** A text's code depends on which other columns were read, so its spelling stands for it. */
    private static long bits(double cell, Cells cells) {
        return Cells.isText(cell) ? hash(cells.label(cell)) : Double.doubleToLongBits(cell + 0.0);
    }

    /** The same for all spellings of a yes, no, true or false. */
    static long hash(String text) {
        String spelling = Objects.requireNonNullElse(Cells.truth(text), text);
        long hash = spelling.length();
        for (int i = 0; i < spelling.length(); i++) {
            hash = mix(hash * BASE + spelling.charAt(i));
        }
        return hash;
    }

    /**
     * The finaliser of SplitMix64 (Steele, Lea and Flood 2014). Model files store what it gives, so it must not follow
     * a change in the kernel's generator.
     */
    public static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(sum);
    }
}
