package io.ogive.kernel.internal;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Has the JIT compile the loops before a job needs them. Vector code runs hundreds of times slower until C2 has compiled
 * it, and the compiler counts calls, so many calls on very short columns get there for little work.
 */
public final class WarmUp {
    /** Past C2's default threshold of 5,000 calls. */
    private static final int CALLS = 6_000;

    /** C2 also compiles after 600 calls with 15,000 turns of loops, which a polynomial's inner loop soon makes. */
    private static final int POLYNOMIAL_CALLS = 1_200;

    private WarmUp() {}

    public static void run(Machine machine) {
        Loops loops = machine.loops();
        // Two vectors and a ragged end, so that every branch of every loop is seen.
        int rows = 2 * loops.lanes() + 3;
        // Jobs use shared arenas, and code that was compiled for another kind would be thrown away.
        try (Arena arena = Arena.ofShared()) {
            MemorySegment x = Columns.allocate(arena, 3);
            MemorySegment out = Columns.allocate(arena, 3);
            int stride = Columns.padded(rows);
            for (int i = 0; i < 3 * stride; i++) {
                Columns.set(x, i, i + 1);
            }
            double[] sums = new double[3];
            // The polynomials go first: they are the slowest while cold.
            repeat(
                    POLYNOMIAL_CALLS,
                    () -> loops.density(x, out, rows),
                    () -> loops.tails(x, x, out, out, rows),
                    () -> loops.log(x, out, rows));
            repeat(
                    CALLS,
                    () -> loops.affine(1, x, 1, out, rows),
                    () -> loops.combine(x, stride, 3, sums, 0, out, rows),
                    () -> loops.dots(x, stride, 3, x, sums, 0, rows),
                    () -> loops.dots(x, stride, 1, x, sums, 0, rows),
                    () -> loops.add(1, x, 1, x, out, rows),
                    () -> loops.multiply(1, x, x, 1, out, rows),
                    () -> loops.multiplyAdd(1, x, x, x, out, rows),
                    () -> loops.divide(x, x, out, rows),
                    () -> loops.clamp(x, 0, 1, out, rows),
                    () -> loops.firstOutside(x, 5, 99, loops.firstOutside(x, 0, 9, 0, rows), rows),
                    () -> loops.weigh(x, stride, 3, x, out, rows),
                    () -> machine.blas().crossProduct(rows, stride, x, 3, x, 3, out));
            // The loops of draws and mixtures are left out: their jobs are long, and a short fit would wait behind
            // them.
        }
    }

    private static void repeat(int times, Runnable... calls) {
        for (Runnable call : calls) {
            for (int i = 0; i < times; i++) {
                call.run();
            }
        }
    }
}
