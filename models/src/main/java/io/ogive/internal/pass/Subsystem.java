package io.ogive.internal.pass;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.io.Serializable;

/**
 * Some equations of a system whose σ is constant, with their own parameters: the coefficients, the free cut points, and then the
 * elements of the errors' covariance, as a packed triangle. Equations are counted among these.
 */
public final class Subsystem implements Serializable {
    public final int[] equations;

    /** The position in θ of each coefficient and cut point. */
    public final int[] positions;

    public final int linear;
    public final int size;

    final int coefficients;

    /** With one more entry, for the end. */
    final int[] firstCoefficient;

    final int[] firstCut;

    public Subsystem(Layout layout, int... equations) {
        this.equations = equations;
        int count = equations.length;
        firstCoefficient = new int[count + 1];
        firstCut = new int[count + 1];
        for (int a = 0; a < count; a++) {
            firstCoefficient[a + 1] = firstCoefficient[a] + layout.columns(equations[a]);
        }
        coefficients = firstCoefficient[count];
        firstCut[0] = coefficients;
        for (int a = 0; a < count; a++) {
            firstCut[a + 1] = firstCut[a] + layout.freeCuts(equations[a]);
        }
        linear = firstCut[count];
        size = linear + RowMatrices.packedSize(count);
        positions = new int[linear];
        for (int a = 0; a < count; a++) {
            System.arraycopy(layout.positions(equations[a]), 0, positions, firstCoefficient[a], columns(a));
            for (int level = 1; level <= cuts(a); level++) {
                positions[firstCut[a] + level - 1] = layout.cutPosition(equations[a], level);
            }
        }
    }

    public static Subsystem whole(Layout layout) {
        return new Subsystem(layout, Vectors.range(0, layout.equations));
    }

    int columns(int a) {
        return firstCoefficient[a + 1] - firstCoefficient[a];
    }

    int cuts(int a) {
        return firstCut[a + 1] - firstCut[a];
    }

    /** The position of an element of the covariance. */
    public int element(int a, int b) {
        return linear + RowMatrices.packed(a, b);
    }
}
