package io.ogive.internal.family;

import io.ogive.Column;
import java.util.Arrays;

/** One value for any number of rows. Blocks do not store such a limit. */
public record ConstantColumn(double value) implements Column {

    /** The value of a constant column, or NaN for any other. */
    static double valueOf(Column column) {
        return column instanceof ConstantColumn constant ? constant.value : Double.NaN;
    }

    @Override
    public long size() {
        return ANY_SIZE;
    }

    @Override
    public void read(long from, int count, double[] into) {
        Arrays.fill(into, 0, count, value);
    }
}
