package io.ogive.input;

import java.util.HexFormat;

/** A 64-bit sum of hashes of cells and their rows. It tells samples apart, and is no defence against forgery. */
final class Fingerprint {
    private long sum;

    /** The order of the calls does not matter. */
    void add(Value value, RowMask rows) {
        double[] cells = new double[RowUsage.STEP];
        for (long from = 0; from < value.size(); from += cells.length) {
            int count = (int) Math.min(cells.length, value.size() - from);
            value.read(from, count, cells);
            for (int i = 0; i < count; i++) {
                if (rows.contains(from + i)) {
                    sum += mix(mix(from + i + 1) + bits(cells[i], value.table.cells));
                }
            }
        }
    }

    /** A text's code depends on which other columns were read, so its spelling stands for it. */
    private static long bits(double cell, Cells cells) {
        if (Cells.isText(cell)) {
            return cells.label(cell).hashCode();
        }
        return Double.doubleToLongBits(cell + 0.0);
    }

    /** The finaliser of SplitMix64 (Steele, Lea and Flood 2014). */
    static long mix(long bits) {
        long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    @Override
    public String toString() {
        return HexFormat.of().toHexDigits(sum);
    }
}
