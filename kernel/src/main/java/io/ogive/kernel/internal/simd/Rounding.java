package io.ogive.kernel.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Turns columns of doubles into floats. It runs once on each, so it goes through arrays, which a new JVM compiles soonest. */
public final class Rounding {
    private final double[] doubles = new double[Columns.ROWS];
    private final float[] floats = new float[Columns.ROWS];

    /** The output gets zeros for padding, and may overlap the input. */
    public void round(MemorySegment x, MemorySegment out, int n) {
        MemorySegment.copy(x, JAVA_DOUBLE, 0, doubles, 0, n);
        for (int i = 0; i < n; i++) {
            floats[i] = (float) doubles[i];
        }
        Arrays.fill(floats, n, FloatColumns.padded(n), 0);
        MemorySegment.copy(floats, 0, out, JAVA_FLOAT, 0, FloatColumns.padded(n));
    }
}
