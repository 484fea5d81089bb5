package io.ogive.bench;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.normal.Box;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Param;

/** A block of orthants with equal correlations. Their corners are normal about zero, so hardly any is rare. */
@SuppressWarnings("NullAway.Init") // JMH calls each suite's set-up method first.
public abstract class BoxSuite extends Suite {
    static final int ROWS = Columns.ROWS;
    static final double CORRELATION = 0.4;

    @Param({"VECTOR", "SCALAR"})
    public Kernel kernel;

    Scratch scratch;
    Box box;
    MemorySegment tags;

    final void simulate(int dimensions) {
        Arena arena = Arena.ofAuto();
        SplittableRandom random = new SplittableRandom(5);
        scratch = new Scratch(Machine.of(kernel, true).loops(), arena);
        box = new Box(
                new MemorySegment[dimensions], new MemorySegment[dimensions], matrix(dimensions, 1, CORRELATION), ROWS);
        Arrays.setAll(box.lower(), _ -> Columns.allocate(arena));
        tags = Columns.allocate(arena);
        for (int row = 0; row < ROWS; row++) {
            tags.setAtIndex(JAVA_LONG, row, Counters.tag(row));
            for (MemorySegment lower : box.lower()) {
                Columns.set(lower, row, random.nextGaussian());
            }
        }
    }

    static double[][] matrix(int size, double diagonal, double elsewhere) {
        double[][] matrix = new double[size][size];
        for (int i = 0; i < size; i++) {
            Arrays.fill(matrix[i], elsewhere);
            matrix[i][i] = diagonal;
        }
        return matrix;
    }
}
