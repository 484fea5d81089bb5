package io.ogive.internal.levels;

import java.util.Arrays;

/** Numbers the distinct values of a column as they come, in an open-addressed table that boxes nothing. */
public final class LevelCodes {
    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    /** Each value's number plus one, or zero for an empty place. */
    private int[] table = new int[64];

    private long[] bits = new long[32];
    private int size;

    /** NaN is a value like any other. */
    public int code(double value) {
        // Adding zero makes -0 and 0 one key.
        return codeOfKey(Double.doubleToLongBits(value + 0.0));
    }

    /** The same for any 64 bits. */
    public int codeOfKey(long key) {
        int place = place(key);
        if (table[place] > 0) {
            return table[place] - 1;
        }
        bits[size++] = key;
        table[place] = size;
        if (size == bits.length) {
            grow();
        }
        return size - 1;
    }

    /** The number of a value, or -1 if it has not come. */
    public int find(double value) {
        return table[place(Double.doubleToLongBits(value + 0.0))] - 1;
    }

    private int place(long key) {
        int mask = table.length - 1;
        int place = (int) (((key ^ (key >>> 32)) * GOLDEN_GAMMA) >>> 33) & mask;
        while (table[place] != 0 && bits[table[place] - 1] != key) {
            place = (place + 1) & mask;
        }
        return place;
    }

    private void grow() {
        bits = Arrays.copyOf(bits, 2 * size);
        table = new int[4 * size];
        for (int code = 0; code < size; code++) {
            table[place(bits[code])] = code + 1;
        }
    }

    public int size() {
        return size;
    }

    public long key(int code) {
        return bits[code];
    }

    public double value(int code) {
        return Double.longBitsToDouble(bits[code]);
    }
}
