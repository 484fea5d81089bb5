package io.ogive.kernel.internal.simd;

import java.lang.foreign.MemorySegment;

/** The loops on {@link RowMatrices}, under the rules of {@link Loops}. */
public interface MatrixLoops {
    /** out = a X Y + out, or without that last term. The output overlaps neither factor. */
    void product(double a, RowMatrices x, RowMatrices y, boolean add, RowMatrices out, int n);

    /** out = a X Y + out or a X Y, element by element. A step of zero repeats an element. The output may be a factor. */
    void elementwise(double a, RowMatrices x, RowMatrices y, boolean add, RowMatrices out, int n);

    /** Adds the lower triangle of a u v' to a vector that holds one as {@link RowMatrices#packed} says. */
    void addTriangle(double a, RowMatrices u, RowMatrices v, RowMatrices out, int n);

    /** out = √x, for a column. */
    void root(MemorySegment x, MemorySegment out, int n);
}
