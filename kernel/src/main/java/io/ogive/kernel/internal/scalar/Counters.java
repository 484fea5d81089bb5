package io.ogive.kernel.internal.scalar;

/**
 * Random numbers with no state: a uniform is a hash of a key, which names a stream, and a tag, which names a row. Draws
 * therefore do not depend on threads or on the order of the rows.
 *
 * <p>The hash is the SplitMix64 finaliser (Steele, Lea and Flood 2014, with Stafford's constants). Keys and tags are
 * hashed already, so each uniform has two rounds behind it and no two streams are shifts of each other.
 */
public final class Counters {
    public static final long FIRST_MULTIPLIER = 0xbf58476d1ce4e5b9L;
    public static final long SECOND_MULTIPLIER = 0x94d049bb133111ebL;
    public static final long BITS_OF_ONE = 0x3ff0000000000000L;

    /** Taken from a number in [1, 2), this leaves an odd multiple of 2⁻⁵³: never 0 or 1, and 1 - u is exact. */
    public static final double ALMOST_ONE = 1 - 0x1p-53;

    private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

    private static final long FIRST_INVERSE = inverse(FIRST_MULTIPLIER);
    private static final long SECOND_INVERSE = inverse(SECOND_MULTIPLIER);
    private static final long GAMMA_INVERSE = inverse(GOLDEN_GAMMA);

    private Counters() {}

    /** The tag of the row at an index in the data. */
    public static long tag(long row) {
        return mix((row + 1) * GOLDEN_GAMMA);
    }

    /** The index of the row that has a tag: each step of the hash can be undone. */
    public static long row(long tag) {
        long z = unshift(tag, 31) * SECOND_INVERSE;
        z = unshift(z, 27) * FIRST_INVERSE;
        return unshift(z, 30) * GAMMA_INVERSE - 1;
    }

    /** Undoes z ^ z >>> bits, for over 21 bits. */
    private static long unshift(long z, int bits) {
        return z ^ z >>> bits ^ z >>> (2 * bits);
    }

    /** The inverse of an odd number modulo 2⁶⁴. Each of Newton's steps doubles the bits that are right. */
    private static long inverse(long odd) {
        long x = odd;
        for (int step = 0; step < 5; step++) {
            x *= 2 - odd * x;
        }
        return x;
    }

    /** The key of a stream under a parent key or a seed. Chain the calls for purpose, chain, iteration and so on. */
    public static long key(long parent, long child) {
        return mix(mix(parent ^ SECOND_MULTIPLIER) + (child + 1) * GOLDEN_GAMMA);
    }

    /** A uniform on (0, 1). */
    public static double uniform(long key, long tag) {
        return Double.longBitsToDouble(mix(key ^ tag) >>> 12 | BITS_OF_ONE) - ALMOST_ONE;
    }

    private static long mix(long value) {
        long z = (value ^ value >>> 30) * FIRST_MULTIPLIER;
        z = (z ^ z >>> 27) * SECOND_MULTIPLIER;
        return z ^ z >>> 31;
    }
}
