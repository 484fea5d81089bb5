package io.ogive.kernel;

import java.lang.foreign.MemorySegment;

/**
 * Counter-based uniform random numbers on (0, 1). Element i is a function of the seed and i alone, with the same bits on
 * every kernel and machine.
 */
public final class Uniforms {
    private Uniforms() {}

    public static void fill(long seed, double[] out) {
        fill(seed, MemorySegment.ofArray(out));
    }

    /** The segment takes doubles in the platform's byte order, on or off the heap. */
    public static void fill(long seed, MemorySegment out) {
        try (Chunks chunks = new Chunks(Kernel.AUTO, Chunks.length("the output", out))) {
            MemorySegment column = chunks.column();
            while (chunks.next()) {
                chunks.uniforms(seed, column);
                chunks.write(column, out);
            }
        }
    }
}
