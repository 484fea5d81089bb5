package io.ogive.internal.absorbed;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.GramSchmidt;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.plan.ConstraintMap;
import io.ogive.internal.term.Basis;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The coordinates φ of the common parameters, with θ = Tφ. The regressors that the effects span have no part in them, and what the
 * effects leave of the others is orthonormal.
 */
final class WithinBasis {
    /** The effects span a regressor if they leave this share of its standard deviation, below which its information has few digits. */
    private static final double SPANNED = 3e-6;

    /** Solutions this rough show a design in which no regressor is near that. */
    private static final double ROUGH = 1e-3;

    private static final double CLEARLY_FREE = 0.2;
    private static final double EXACT = 1e-20;

    final ConstraintMap map;

    /** Among the mean's columns, those that are dropped, with the intercept first. */
    final int[] spanned;

    /** The unweighted projection of the regressors. */
    final Projection projection;

    /** The least share of its variance that the effects leave of a combination of the kept regressors, roughly. */
    final double leastShare;

    /** From θ to the φ whose linear predictor is nearest, but for the effects. */
    private final Matrix nearest;

    WithinBasis(Indicators indicators) {
        PackedData data = indicators.rows.data;
        int k = data.layout.coefficients;
        int size = data.layout.size;
        double n = (double) data.dataset.rows();
        double[] ones = new double[indicators.rows.numbers()];
        Arrays.fill(ones, 1);
        LevelSystem system = new LevelSystem(indicators, ones);
        projection = new Projection(indicators, null);
        projection.accumulate((sums, position) -> {
            if (position < k) {
                indicators.addWeightedSums(ones, position, sums);
            }
        });
        Matrix total = gram(data);
        int[] free = Vectors.range(1, size);
        Matrix within = projection.reduce(total, system, ROUGH * ROUGH * n).times(1 / n);
        if (Cholesky.of(within.select(free, free).plusDiagonal(-CLEARLY_FREE)) == null) {
            within = projection.reduce(total, system, EXACT * n).times(1 / n);
        }
        for (int p = 0; p < size; p++) {
            within.set(p, p, Math.max(0, within.get(p, p)));
        }
        double[] noise = new double[size];
        Arrays.fill(noise, SPANNED);
        // The internal columns are triangular in the user's, so the same ones are combinations of those before.
        int[] kept = Basis.of(within, noise).kept();
        spanned = IntStream.range(0, k)
                .filter(c -> Arrays.binarySearch(kept, c) < 0)
                .toArray();
        Matrix basis = orthonormal(axes(data), within);
        map = new ConstraintMap(basis, new double[size]);
        nearest = basis.transpose().times(within);
        leastShare =
                1 / Math.max(1, Vectors.maxAbs(basis.times(basis.transpose()).diagonal()));
    }

    /** X'X, and the number of rows for each other parameter. */
    static Matrix gram(PackedData data) {
        int size = data.layout.size;
        int k = data.layout.coefficients;
        double[] sums = data.runner.run(Pass.of(size * size, (block, w, statistic) -> {
            MemorySegment x = block.regressors(0);
            w.products.addUpper(x, x, k, block.stride, block.rows, statistic, 0, size);
        }));
        for (int p = k; p < size; p++) {
            sums[p * size + p] = (double) data.dataset.rows();
        }
        return Matrix.copyOf(size, size, sums, 0).mirrorUpper();
    }

    /** A basis of the θ with no internal intercept, in which each spanned regressor's coefficient is zero. */
    private Matrix axes(PackedData data) {
        int size = data.layout.size;
        double[][] coefficients = data.design(0).mean.coefficientMap().toRows();
        List<double[]> rows = new ArrayList<>();
        for (int c : spanned) {
            double[] row = c == 0 ? new double[] {1} : coefficients[c];
            rows.add(Arrays.copyOf(Vectors.times(1 / Vectors.maxAbs(row), row), size + 1));
        }
        return ConstraintMap.solving(rows, size).byFree(Matrix.identity(size));
    }

    private static Matrix orthonormal(Matrix axes, Matrix metric) {
        GramSchmidt vectors = new GramSchmidt(metric::times);
        Matrix basis = new Matrix(axes.rows, axes.columns);
        for (int c = 0; c < axes.columns; c++) {
            double[] residual = vectors.residual(axes.column(c));
            vectors.add(residual, Math.max(vectors.squaredLength(residual), Math.ulp(1.0)));
            basis.setColumn(c, vectors.basis().get(c));
        }
        return basis;
    }

    /** The φ that stands in for a θ, or for a change of it. */
    double[] coordinates(double[] theta) {
        return nearest.times(theta);
    }
}
