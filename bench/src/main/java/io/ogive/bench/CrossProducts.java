package io.ogive.bench;

import io.ogive.blas.Blas;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Machine;
import io.ogive.kernel.internal.simd.Products;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;

/** X'WX of one block in cache. Commons Statistics has no such function. */
public class CrossProducts extends Suite {
    private static final int ROWS = Columns.ROWS;
    private static final int MOST_COLUMNS = 200;

    @Param({"10", "50"})
    public int columns;

    private final Arena arena = Arena.ofAuto();
    private final MemorySegment x = random(MOST_COLUMNS);
    private final MemorySegment weights = random(1);
    private final double[] sums = new double[MOST_COLUMNS * MOST_COLUMNS];
    private final Products vector = new Products(Machine.of(Kernel.VECTOR, true), arena, MOST_COLUMNS);
    private final Products scalar = new Products(Machine.of(Kernel.SCALAR, true), arena, MOST_COLUMNS);
    private final Products plain = new Products(new Machine(false, Blas.plain()), arena, MOST_COLUMNS);

    /** The vector loops weigh, and OpenBLAS multiplies. */
    @Benchmark
    @OperationsPerInvocation(ROWS)
    public double[] vector() {
        return add(vector);
    }

    /** The scalar loops weigh, and OpenBLAS multiplies. */
    @Benchmark
    @OperationsPerInvocation(ROWS)
    public double[] scalar() {
        return add(scalar);
    }

    /** The scalar loops without OpenBLAS. */
    @Benchmark
    @OperationsPerInvocation(ROWS)
    public double[] plainJava() {
        return add(plain);
    }

    private double[] add(Products products) {
        products.add(
                x, columns, products.weigh(x, columns, ROWS, weights, ROWS), columns, ROWS, ROWS, sums, 0, columns);
        return sums;
    }

    private MemorySegment random(int count) {
        double[] values =
                new SplittableRandom(count).doubles((long) count * ROWS).toArray();
        return Columns.allocate(arena, count).copyFrom(MemorySegment.ofArray(values));
    }
}
