package io.ogive.internal.loglinear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The table summed over all but some factors. Here and in the whole table, the first factor varies fastest. */
final class Margin {
    /** The factors kept, in ascending order. */
    final int[] kept;

    final int size;

    private final List<TableFactor> factors;
    private final int[] strides;
    private final int[] indexOfCell;

    Margin(List<TableFactor> factors, int[] kept) {
        this.factors = factors;
        this.kept = kept;
        strides = new int[factors.size()];
        int stride = 1;
        for (int f : kept) {
            strides[f] = stride;
            stride *= factors.get(f).size();
        }
        size = stride;
        indexOfCell = new int[factors.stream().mapToInt(TableFactor::size).reduce(1, Math::multiplyExact)];
        int filled = 1;
        for (int f = 0; f < factors.size(); f++) {
            int end = filled * factors.get(f).size();
            for (int cell = filled; cell < end; cell++) {
                indexOfCell[cell] = indexOfCell[cell - filled] + strides[f];
            }
            filled = end;
        }
    }

    int indexOf(int cell) {
        return indexOfCell[cell];
    }

    /** The level of a kept factor at an index of this margin. */
    int level(int index, int factor) {
        return index / strides[factor] % factors.get(factor).size();
    }

    double[] sum(double[] cells) {
        double[] sums = new double[size];
        for (int cell = 0; cell < cells.length; cell++) {
            sums[indexOfCell[cell]] += cells[cell];
        }
        return sums;
    }

    /** Such as {@code P=less,C=A}. */
    String label(int index) {
        return Arrays.stream(kept)
                .mapToObj(f ->
                        factors.get(f).name() + "=" + factors.get(f).levels().get(level(index, f)))
                .collect(Collectors.joining(","));
    }
}
