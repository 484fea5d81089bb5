package io.ogive.kernel.internal.normal;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.FloatColumns;
import io.ogive.kernel.internal.simd.FloatLoops;
import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.Machine;
import io.ogive.kernel.internal.simd.Products;
import io.ogive.kernel.internal.simd.Rounding;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** One block's moments, draws, sweep and cross-products, with a ragged end and a few rare lanes. */
final class HotLoops {
    private static final int ROWS = 83;
    private static final int COLUMNS = 5;

    private final Loops loops;
    private final FloatLoops floats;
    private final MemorySegment floatA;
    private final MemorySegment floatWidth;
    private final MemorySegment[] floatColumns;
    private final Ranges ranges;
    private final Products products;
    private final MemorySegment x;
    private final MemorySegment a;
    private final MemorySegment b;
    private final MemorySegment width;
    private final MemorySegment tags;
    private final MemorySegment u;
    private final MemorySegment predictor;
    private final MemorySegment out;
    private final double[] beta = {0.3, -0.2, 0.9, 0.1, -1.1};
    private final double[] sums = new double[COLUMNS * COLUMNS];
    private long digest;

    HotLoops(Kernel kernel, Arena arena) {
        Machine machine = Machine.of(kernel, true);
        loops = machine.loops();
        ranges = new Ranges(loops, arena);
        products = new Products(machine, arena, COLUMNS);
        SplittableRandom random = new SplittableRandom(6);
        x = Columns.allocate(arena, COLUMNS)
                .copyFrom(MemorySegment.ofArray(
                        random.doubles(COLUMNS * Columns.ROWS, -1, 1).toArray()));
        a = Columns.allocate(arena);
        b = Columns.allocate(arena);
        width = Columns.allocate(arena);
        tags = Columns.allocate(arena);
        u = Columns.allocate(arena);
        predictor = Columns.allocate(arena);
        out = Columns.allocate(arena);
        for (int row = 0; row < ROWS; row++) {
            Columns.set(a, row, row == 20 ? 300 : random.nextDouble(-4, 4));
            Columns.set(width, row, row == 50 ? 1e-7 : random.nextDouble(0.2, 3));
            Columns.set(b, row, Columns.get(a, row) + Columns.get(width, row));
            tags.setAtIndex(JAVA_LONG, row, Counters.tag(row));
        }
        floats = machine.floatLoops(arena);
        floatA = FloatColumns.allocate(arena);
        floatWidth = FloatColumns.allocate(arena);
        floatColumns = new MemorySegment[] {floatA, floatWidth, floatA};
        new Rounding().round(a, floatA, ROWS);
        new Rounding().round(width, floatWidth, ROWS);
    }

    /** Prints what a fresh JVM logs, and then the digest of its first calls. */
    public static void main(String[] arguments) {
        Logger logger = Logger.getLogger("io.ogive");
        logger.setUseParentHandlers(false);
        logger.addHandler(new Handler() {
            @Override
            public void publish(LogRecord entry) {
                System.out.println("logged: " + entry.getMessage());
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        });
        try (Arena arena = Arena.ofShared()) {
            long cold = new HotLoops(Kernel.AUTO, arena).run();
            // A second job must log nothing more.
            new HotLoops(Kernel.AUTO, arena).run();
            System.out.println("digest: " + cold);
        }
        // A logger that nothing holds may be collected with its handlers.
        logger.setUseParentHandlers(true);
    }

    /** Runs every loop, and returns a digest of the bits of all results. */
    long run() {
        digest = 0;
        moments();
        draws();
        sweep();
        crossProducts();
        floatSweep();
        return digest;
    }

    private void moments() {
        ranges.above(a, ROWS);
        absorbMoments();
        ranges.between(a, b, width, ROWS);
        absorbMoments();
        loops.exp(ranges.logMass, out, ROWS);
        absorb(out);
    }

    private void draws() {
        loops.uniforms(7, tags, u, ROWS);
        ranges.quantileBetween(a, b, width, u, out, ROWS);
        absorb(out);
    }

    private void sweep() {
        Arrays.fill(sums, 0);
        loops.combine(x, Columns.ROWS, COLUMNS, beta, 0, predictor, ROWS);
        ranges.quantileAbove(predictor, u, out, ROWS);
        loops.dots(x, Columns.ROWS, COLUMNS, out, sums, 0, ROWS);
        absorbSums();
    }

    private void floatSweep() {
        Arrays.fill(sums, 0);
        floats.combine(floatWidth, floatA, 0, COLUMNS, beta, 0, predictor, ROWS);
        floats.drawAbove(7, tags, predictor, out, ROWS);
        floats.dots(floatWidth, 0, 1, out, sums, 0, ROWS);
        floats.drawBetween(8, tags, floatA, floatWidth, out, ROWS);
        floats.lookUp(floatWidth, beta, predictor, ROWS);
        floats.notch(predictor, 0.5, predictor, ROWS);
        floats.addSigned(2, floatWidth, out, floatA, predictor, out, ROWS);
        floats.cross(floatWidth, 0, 2, floatColumns, 0, 3, sums, ROWS);
        floats.dots(floatWidth, 0, COLUMNS, out, sums, 1, ROWS);
        absorbSums();
    }

    private void crossProducts() {
        Arrays.fill(sums, 0);
        products.addWeightedUpper(x, u, COLUMNS, Columns.ROWS, ROWS, sums, 0, COLUMNS);
        MemorySegment weighted = products.weigh(x, COLUMNS, Columns.ROWS, u, ROWS);
        products.add(x, COLUMNS, weighted, COLUMNS, Columns.ROWS, ROWS, sums, 0, COLUMNS);
        absorbSums();
    }

    private void absorbMoments() {
        absorb(ranges.logMass);
        absorb(ranges.mean);
        absorb(ranges.variance);
    }

    private void absorbSums() {
        for (double sum : sums) {
            absorb(sum);
        }
    }

    private void absorb(MemorySegment column) {
        for (int row = 0; row < ROWS; row++) {
            absorb(column.getAtIndex(JAVA_DOUBLE, row));
        }
    }

    private void absorb(double value) {
        digest = Counters.key(digest, Double.doubleToLongBits(value));
    }
}
