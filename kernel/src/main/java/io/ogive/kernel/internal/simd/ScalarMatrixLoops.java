package io.ogive.kernel.internal.simd;

import java.lang.foreign.MemorySegment;

/** The plain twin of {@link VectorMatrixLoops}. */
final class ScalarMatrixLoops implements MatrixLoops {
    @Override
    public void product(double a, RowMatrices x, RowMatrices y, boolean add, RowMatrices out, int n) {
        for (int j = 0; j < out.columns(); j++) {
            for (int i = 0; i < out.rows(); i++) {
                for (int row = 0; row < n; row++) {
                    double sum = 0;
                    for (int k = 0; k < x.columns(); k++) {
                        sum += x.value(i, k, row) * y.value(k, j, row);
                    }
                    out.set(i, j, row, a * sum + (add ? out.value(i, j, row) : 0));
                }
            }
        }
    }

    @Override
    public void elementwise(double a, RowMatrices x, RowMatrices y, boolean add, RowMatrices out, int n) {
        for (int j = 0; j < out.columns(); j++) {
            for (int i = 0; i < out.rows(); i++) {
                for (int row = 0; row < n; row++) {
                    out.set(i, j, row, a * x.value(i, j, row) * y.value(i, j, row) + (add ? out.value(i, j, row) : 0));
                }
            }
        }
    }

    @Override
    public void addTriangle(double a, RowMatrices u, RowMatrices v, RowMatrices out, int n) {
        for (int i = 0, p = 0; i < u.rows(); i++) {
            for (int j = 0; j <= i; j++, p++) {
                for (int row = 0; row < n; row++) {
                    out.set(p, 0, row, out.value(p, 0, row) + a * u.value(i, 0, row) * v.value(j, 0, row));
                }
            }
        }
    }

    @Override
    public void root(MemorySegment x, MemorySegment out, int n) {
        for (int row = 0; row < n; row++) {
            Columns.set(out, row, Math.sqrt(Columns.get(x, row)));
        }
    }
}
