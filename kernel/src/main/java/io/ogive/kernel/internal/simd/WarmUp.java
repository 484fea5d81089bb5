package io.ogive.kernel.internal.simd;

import com.sun.management.ThreadMXBean;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Has the JIT compile the loops before a job needs them. Vector code runs hundreds of times slower until C2 has compiled
 * it, and the compiler counts calls, so short columns get there for little work.
 *
 * <p>Until then each vector is an object on the heap, so a loop is known to be compiled once it allocates nothing.
 */
public final class WarmUp {
    /**
     * C2 takes a method after 600 calls with 15,000 turns of its loops, or else after 5,000 calls. Columns this long reach the
     * first well before the second, which would compile the lambda that calls a loop and leave the loop itself as it was.
     */
    private static final int VECTORS = 12;

    private static final int CALLS_IN_ROUND = 25;

    /** A pause after each round leaves the processor to the compiler. */
    private static final long PAUSE = TimeUnit.MICROSECONDS.toNanos(300);

    /** This bounds the wait for a compiler that is busy or has given up. */
    private static final int MOST_ROUNDS = 2_000;

    /** Code that never allocates gets so many calls. */
    private static final int PLAIN_CALLS = 6_000;

    /** Enough for a whole group of five, a short one and a single column. */
    private static final int COLUMNS = 7;

    private static final AtomicBoolean MATRICES_BEGUN = new AtomicBoolean();

    private final Machine machine;
    private final Arena arena;
    private final Loops loops;
    private final double[] sums = new double[COLUMNS];
    private final MemorySegment x;
    private final MemorySegment out;

    /** Whole vectors and a ragged end, so that every branch of every loop is seen. */
    private final int rows;

    private WarmUp(Machine machine, Arena arena) {
        this.machine = machine;
        this.arena = arena;
        loops = machine.loops();
        rows = (machine.vectors() ? VECTORS : 2) * loops.lanes() + 3;
        x = Columns.allocate(arena, COLUMNS);
        out = Columns.allocate(arena, COLUMNS);
        for (int i = 0; i < COLUMNS * Columns.padded(rows); i++) {
            Columns.set(x, i, i + 1);
        }
    }

    /** Returns when the loops of fits, and if asked those of draws and mixtures, are compiled, or on an interrupt. */
    public static void run(Machine machine, boolean everything) {
        // Code that is compiled while all segments are native is thrown away when the first on the heap appears.
        MemorySegment.ofArray(new byte[0]).fill((byte) 0);
        // Jobs use shared arenas, and code that was compiled for another kind would be thrown away.
        try (Arena arena = Arena.ofShared()) {
            WarmUp warmUp = new WarmUp(machine, arena);
            warmUp.compile(warmUp.fits());
            warmUp.callBlas();
            if (everything) {
                warmUp.compile(warmUp.floatSweeps());
                warmUp.compile(warmUp.others());
            }
        }
    }

    /** The same for the loops on small matrices, which few jobs need. Only the first call for the vector loops does anything. */
    public static void matrices(MatrixLoops loops) {
        if (loops instanceof ScalarMatrixLoops || MATRICES_BEGUN.getAndSet(true)) {
            return;
        }
        try (Arena arena = Arena.ofShared()) {
            int n = Columns.padded(1);
            MemorySegment column = Columns.allocate(arena, 1);
            RowMatrices x = RowMatrices.dense(column, 3, 3, n);
            RowMatrices out = RowMatrices.dense(Columns.allocate(arena, 1), 6, 3, n);
            RowMatrices square = out.part(0, 3, 0, 3);
            RowMatrices vector = x.column(0);
            RowMatrices single = square.column(0);
            RowMatrices triangle = out.column(0);
            List.<Runnable>of(
                            () -> {
                                loops.product(1, x, x, false, square, n);
                                loops.product(1, x, vector, true, single, n);
                            },
                            () -> {
                                loops.elementwise(1, x, x, false, square, n);
                                loops.elementwise(1, x, x, true, square, n);
                                loops.addTriangle(1, vector, vector, triangle, n);
                            },
                            () -> loops.root(column, column, VECTORS * n))
                    .forEach(WarmUp::repeatUntilCompiled);
        }
    }

    private List<Runnable> fits() {
        int stride = Columns.padded(rows);
        double[] weights = new double[COLUMNS];
        return List.of(
                () -> loops.affine(1, x, 1, out, rows),
                () -> {
                    loops.dots(x, stride, COLUMNS, x, sums, 0, rows);
                    loops.dots(x, stride, 3, x, sums, 0, 1);
                },
                () -> {
                    loops.dots(x, stride, 1, x, sums, 0, 2 * rows);
                    loops.dots(x, stride, 1, x, sums, 0, 1);
                },
                () -> loops.density(x, out, rows),
                () -> loops.tails(x, x, out, out, rows),
                () -> loops.log(x, out, rows),
                () -> loops.combine(x, stride, 2, weights, 0, out, rows),
                () -> loops.add(1, x, 1, x, out, rows),
                () -> loops.multiply(1, x, x, 1, out, rows),
                () -> loops.multiplyAdd(1, x, x, x, out, rows),
                () -> loops.divide(x, x, out, rows),
                () -> loops.clamp(x, 0, 1, out, rows),
                () -> {
                    loops.firstOutside(x, 0, rows, 0, rows);
                    loops.firstOutside(x, 0, 9, 0, rows);
                    loops.firstOutside(x, 5, rows, 0, rows);
                },
                () -> loops.weigh(x, stride, 1, x, out, rows));
    }

    /** A native call runs through method handles, which are slow until they are compiled too. */
    private void callBlas() {
        repeat(() -> machine.blas().crossProduct(3, 8, x, 3, x, 3, out), PLAIN_CALLS);
    }

    private List<Runnable> floatSweeps() {
        FloatLoops floats = machine.floatLoops(arena);
        int n = 2 * rows;
        // Every column of this matrix is the same one.
        int stride = 0;
        MemorySegment a = FloatColumns.constant(arena, 1);
        MemorySegment far = FloatColumns.constant(arena, 1);
        FloatColumns.set(far, n / 2, 2 * FloatLoops.FAR);
        MemorySegment farBelow = FloatColumns.constant(arena, 1);
        FloatColumns.set(farBelow, n - 1, -2 * FloatLoops.FAR);
        double[] weights = new double[COLUMNS];
        MemorySegment[] right = {out, out, out};
        return List.of(
                () -> {
                    floats.combine(a, a, stride, COLUMNS, weights, 0, out, n);
                    floats.combine(a, a, stride, 0, weights, 0, out, n);
                },
                () -> floats.uniforms(1, out, n),
                () -> floats.quantileAbove(a, a, out, n),
                () -> {
                    floats.firstFar(a, a, 0, n);
                    floats.firstFar(far, a, n / 2 - 1, n);
                    floats.firstFar(a, farBelow, n - 2, n);
                },
                () -> {
                    floats.dots(a, stride, COLUMNS, a, sums, 0, n);
                    floats.dots(a, stride, 1, a, sums, 0, 1);
                },
                () -> floats.cross(a, stride, 2, right, 0, right.length, sums, n),
                () -> floats.add(1, a, 1, a, 0, out, n),
                () -> floats.addSigned(1, a, a, a, a, out, n),
                () -> floats.lookUp(a, weights, out, n),
                () -> floats.notch(a, 1, out, n));
    }

    private List<Runnable> others() {
        return List.of(
                () -> loops.uniforms(1, x, out, rows),
                () -> loops.split(x, x, x, out, out, rows),
                () -> loops.quantile(x, x, out, rows),
                () -> loops.exp(x, out, rows),
                () -> loops.max(x, x, out, rows));
    }

    private void compile(List<Runnable> calls) {
        for (Runnable call : calls) {
            if (machine.vectors()) {
                repeatUntilCompiled(call);
            } else {
                repeat(call, PLAIN_CALLS);
            }
        }
    }

    private static void repeatUntilCompiled(Runnable call) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            long before = Allocations.bytes();
            repeat(call, CALLS_IN_ROUND);
            if (Allocations.bytes() == before) {
                return;
            }
            LockSupport.parkNanos(PAUSE);
        }
    }

    private static void repeat(Runnable call, int times) {
        for (int i = 0; i < times && !Thread.currentThread().isInterrupted(); i++) {
            call.run();
        }
    }

    /** A class of its own, so that it loads only where its module is present, as it is beside the vector kernel. */
    private static final class Allocations {
        private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

        private Allocations() {}

        static long bytes() {
            return THREADS.getCurrentThreadAllocatedBytes();
        }
    }
}
