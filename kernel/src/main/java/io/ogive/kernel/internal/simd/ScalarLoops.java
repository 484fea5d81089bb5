package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
import java.lang.foreign.MemorySegment;

/** The plain twin of {@link VectorLoops}. It needs no warm-up, no JVM flag and no fused multiply-add. */
final class ScalarLoops implements Loops {

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public void affine(double a, MemorySegment x, double c, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, a * get(x, i) + c);
        }
    }

    @Override
    public void add(double a, MemorySegment x, double b, MemorySegment y, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, a * get(x, i) + b * get(y, i));
        }
    }

    @Override
    public void multiply(double a, MemorySegment x, MemorySegment y, double c, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, a * get(x, i) * get(y, i) + c);
        }
    }

    @Override
    public void multiplyAdd(double a, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, a * get(x, i) * get(y, i) + get(z, i));
        }
    }

    @Override
    public void divide(MemorySegment x, MemorySegment y, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, get(x, i) / get(y, i));
        }
    }

    @Override
    public void max(MemorySegment x, MemorySegment y, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, Math.max(get(x, i), get(y, i)));
        }
    }

    @Override
    public void clamp(MemorySegment x, double low, double high, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, Math.min(Math.max(get(x, i), low), high));
        }
    }

    @Override
    public void exp(MemorySegment x, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, StrictMath.exp(get(x, i)));
        }
    }

    @Override
    public void log(MemorySegment x, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, StrictMath.log(get(x, i)));
        }
    }

    @Override
    public void density(MemorySegment x, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, Gauss.density(get(x, i)));
        }
    }

    @Override
    public void tails(MemorySegment x, MemorySegment density, MemorySegment below, MemorySegment above, int n) {
        for (int i = 0; i < n; i++) {
            double value = get(x, i);
            double tail = Gauss.smallerTail(value, get(density, i));
            set(below, i, value < 0 ? tail : 1 - tail);
            set(above, i, value < 0 ? 1 - tail : tail);
        }
    }

    @Override
    public void split(
            MemorySegment p,
            MemorySegment below,
            MemorySegment mass,
            MemorySegment centred,
            MemorySegment tailProduct,
            int n) {
        for (int i = 0; i < n; i++) {
            double lower = get(p, i) * get(mass, i) + get(below, i);
            double upper = (1 - get(p, i)) * get(mass, i);
            set(centred, i, lower - upper);
            set(tailProduct, i, 4 * lower * upper);
        }
    }

    @Override
    public void quantile(MemorySegment centred, MemorySegment logTailProduct, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, Gauss.centralQuantile(get(centred, i), get(logTailProduct, i)));
        }
    }

    @Override
    public void uniforms(long key, MemorySegment tags, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, Counters.uniform(key, tags.getAtIndex(JAVA_LONG, i)));
        }
    }

    @Override
    public int firstOutside(MemorySegment x, double low, double high, int from, int n) {
        int i = from;
        while (i < n && get(x, i) >= low && get(x, i) <= high) {
            i++;
        }
        return i;
    }

    @Override
    public void combine(
            MemorySegment x, int stride, int columns, double[] weights, int first, MemorySegment out, int n) {
        Columns.fill(out, 0, n);
        for (int j = 0; j < columns; j++) {
            double weight = weights[first + j];
            long start = (long) j * stride;
            for (int i = 0; i < n; i++) {
                set(out, i, get(out, i) + weight * get(x, start + i));
            }
        }
    }

    @Override
    public void dots(
            MemorySegment x, int stride, int columns, MemorySegment y, int column, double[] sums, int first, int n) {
        for (int j = 0; j < columns; j++) {
            sums[first + j] += dot(x, (long) j * stride, y, (long) column * stride, n);
        }
    }

    static double dot(MemorySegment x, long start, MemorySegment v, long vStart, int n) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += get(x, start + i) * get(v, vStart + i);
        }
        return sum;
    }

    @Override
    public void weighColumn(MemorySegment x, int stride, int from, MemorySegment w, MemorySegment out, int to, int n) {
        for (int i = 0; i < n; i++) {
            set(out, (long) to * stride + i, get(x, (long) from * stride + i) * get(w, i));
        }
    }
}
