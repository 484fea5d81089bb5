package io.ogive.kernel.internal.normal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.kernel.internal.scalar.Counters;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.math.BigInteger;

/** A rank-one lattice rule of Korobov's form: point i is i(1, m, m², …)/size, modulo 1. Immutable. */
public final class Lattice implements Serializable {
    /** More candidates for the multiplier gain little. */
    private static final int CANDIDATES = 128;

    /** Keeps a shifted point off the faces of the unit cube. */
    private static final double INSIDE = 1e-15;

    final int size;

    /** The points, by dimension. */
    private final double[][] points;

    public Lattice(int size, int dimensions) {
        this.size = size;
        long best = 1;
        double leastError = Double.POSITIVE_INFINITY;
        int tries = Math.min(CANDIDATES, size / 2);
        for (int candidate = 0; candidate < tries; candidate++) {
            long multiplier = tries < CANDIDATES ? candidate + 1 : 1 + Math.floorMod(Counters.tag(candidate), size / 2);
            while (!BigInteger.valueOf(multiplier).gcd(BigInteger.valueOf(size)).equals(BigInteger.ONE)) {
                multiplier++;
            }
            double error = worstCaseError(points(size, dimensions, multiplier));
            if (error < leastError) {
                leastError = error;
                best = multiplier;
            }
        }
        points = points(size, dimensions, best);
    }

    /**
     * A new column of one coordinate of some points, shifted at random and folded by the baker's transformation
     * 1 - |2x - 1|, which makes an integrand periodic.
     */
    MemorySegment uniforms(int dimension, long key, long tag, int from, int n, Scratch s) {
        MemorySegment x = s.take();
        MemorySegment.copy(points[dimension], from, x, JAVA_DOUBLE, 0, n);
        int mark = s.mark();
        s.loops.affine(1, x, Counters.uniform(Counters.key(key, dimension), tag) - 1, x, n);
        s.loops.affine(2, absolute(x, n, s), -1, x, n);
        s.loops.affine(-1, absolute(x, n, s), 1, x, n);
        s.loops.clamp(x, INSIDE, 1 - INSIDE, x, n);
        s.release(mark);
        return x;
    }

    private static MemorySegment absolute(MemorySegment x, int n, Scratch s) {
        MemorySegment positive = s.take();
        s.loops.clamp(x, 0, Double.POSITIVE_INFINITY, positive, n);
        return s.add(2, positive, -1, x, n);
    }

    private static double[][] points(int size, int dimensions, long multiplier) {
        double[][] points = new double[dimensions][size];
        long generator = 1;
        for (double[] coordinate : points) {
            for (int i = 0; i < size; i++) {
                coordinate[i] = (double) (i * generator % size) / size;
            }
            generator = generator * multiplier % size;
        }
        return points;
    }

    /** The criterion P₂ of Sloan and Joe (1994), up to constants, with weights that fall as later coordinates matter less. */
    private static double worstCaseError(double[][] points) {
        double sum = 0;
        for (int i = 0; points.length > 0 && i < points[0].length; i++) {
            double product = 1;
            for (int k = 0; k < points.length; k++) {
                double x = points[k][i];
                product *= 1 + 3.0 / (k + 1) * (x * x - x + 1.0 / 6);
            }
            sum += product;
        }
        return sum;
    }
}
