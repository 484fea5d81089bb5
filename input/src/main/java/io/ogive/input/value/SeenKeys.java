package io.ogive.input.value;

import java.util.Arrays;

/** A set of doubles, other than NaN, that keeps their order and boxes nothing. */
final class SeenKeys {
    private double[] table = empty(64);
    private double[] keys = new double[32];
    private int size;

    private static double[] empty(int places) {
        double[] table = new double[places];
        Arrays.fill(table, Double.NaN);
        return table;
    }

    /** Whether it is new. */
    boolean add(double key) {
        if (!put(key)) {
            return false;
        }
        keys[size++] = key;
        if (size == keys.length) {
            table = empty(4 * size);
            Arrays.stream(keys).forEach(this::put);
            keys = Arrays.copyOf(keys, 2 * size);
        }
        return true;
    }

    private boolean put(double key) {
        int mask = table.length - 1;
        int place = (int) SampleFingerprint.mix(Double.doubleToRawLongBits(key)) & mask;
        while (table[place] != key && !Double.isNaN(table[place])) {
            place = (place + 1) & mask;
        }
        boolean added = table[place] != key;
        table[place] = key;
        return added;
    }

    double[] toArray() {
        return Arrays.copyOf(keys, size);
    }
}
