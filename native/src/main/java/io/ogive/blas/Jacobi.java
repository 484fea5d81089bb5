package io.ogive.blas;

import java.util.Arrays;

/** The symmetric eigenproblem by cyclic Jacobi rotations, which keep small eigenvalues accurate. */
final class Jacobi {
    private static final int SWEEP_LIMIT = 50;

    private Jacobi() {}

    /** As {@link Blas#eigen}. */
    static double[] eigen(int n, double[] vectors) {
        double[] a = vectors.clone();
        Arrays.setAll(vectors, i -> i % (n + 1) == 0 ? 1 : 0);
        boolean rotated = true;
        for (int sweep = 0; sweep < SWEEP_LIMIT && rotated; sweep++) {
            rotated = false;
            for (int q = 1; q < n; q++) {
                for (int p = 0; p < q; p++) {
                    if (Math.abs(a[q * n + p]) > 1e-16 * Math.sqrt(Math.abs(a[p * n + p] * a[q * n + q]))) {
                        annihilate(n, a, vectors, p, q);
                        rotated = true;
                    }
                }
            }
        }
        double[] values = new double[n];
        Arrays.setAll(values, i -> a[i * n + i]);
        return values;
    }

    private static void annihilate(int n, double[] a, double[] vectors, int p, int q) {
        double offDiagonal = a[q * n + p];
        double ratio = (a[q * n + q] - a[p * n + p]) / (2 * offDiagonal);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.hypot(ratio, 1));
        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
        double first = a[p * n + p] - tangent * offDiagonal;
        double second = a[q * n + q] + tangent * offDiagonal;
        rotateColumns(n, vectors, p, q, cosine, tangent * cosine);
        rotateColumns(n, a, p, q, cosine, tangent * cosine);
        for (int i = 0; i < n; i++) {
            a[i * n + p] = a[p * n + i];
            a[i * n + q] = a[q * n + i];
        }
        a[p * n + p] = first;
        a[q * n + q] = second;
        a[q * n + p] = 0;
        a[p * n + q] = 0;
    }

    private static void rotateColumns(int n, double[] m, int p, int q, double cosine, double sine) {
        for (int i = 0; i < n; i++) {
            double left = m[p * n + i];
            double right = m[q * n + i];
            m[p * n + i] = cosine * left - sine * right;
            m[q * n + i] = sine * left + cosine * right;
        }
    }
}
