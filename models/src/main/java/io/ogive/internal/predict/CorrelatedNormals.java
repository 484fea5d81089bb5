package io.ogive.internal.predict;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/** Draws correlated standard normals, each a function of a key and a row's tag. */
final class CorrelatedNormals {
    /** Error j is the sum over i of {@code loadings[j][i]} times the ith independent normal. */
    private final double[][] loadings;

    /**
     * Each error is regressed on the earlier ones whose correlation with it is known, the best known coming first. So the
     * errors of a switching model's regimes, which no row shows together, are independent given the probit's.
     *
     * @param correlation of two different errors; NaN where it is not known
     */
    CorrelatedNormals(int size, ToDoubleBiFunction<Integer, Integer> correlation) {
        Matrix stated = Matrix.identity(size);
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < j; i++) {
                stated.setSymmetric(i, j, correlation.applyAsDouble(i, j));
            }
        }
        int[] order = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingLong(j ->
                        Arrays.stream(stated.column(j)).filter(Double::isNaN).count()))
                .mapToInt(Integer::intValue)
                .toArray();
        loadings = new double[size][size];
        for (int step = 0; step < size; step++) {
            int j = order[step];
            int[] known = Arrays.stream(order, 0, step)
                    .filter(i -> !Double.isNaN(stated.get(i, j)))
                    .toArray();
            if (known.length > 0) {
                regress(j, known, stated);
            }
            double rest = 1 - Vectors.dot(loadings[j], loadings[j]);
            if (!(rest > 0)) {
                throw new BadInputException("the correlations are not positive definite");
            }
            loadings[j][j] = Math.sqrt(rest);
        }
    }

    private void regress(int j, int[] known, Matrix stated) {
        Matrix among = new Matrix(known.length, known.length);
        for (int a = 0; a < known.length; a++) {
            for (int b = 0; b < known.length; b++) {
                among.set(a, b, Vectors.dot(loadings[known[a]], loadings[known[b]]));
            }
        }
        double[] slopes = Cholesky.require(among)
                .solve(Arrays.stream(known).mapToDouble(i -> stated.get(i, j)).toArray());
        for (int a = 0; a < known.length; a++) {
            loadings[j] = Vectors.plus(loadings[j], slopes[a], loadings[known[a]]);
        }
    }

    double draw(int j, long key, long tag) {
        double error = 0;
        for (int i = 0; i < loadings.length; i++) {
            if (loadings[j][i] != 0) {
                error += loadings[j][i] * Gauss.quantile(Counters.uniform(Counters.key(key, i), tag));
            }
        }
        return error;
    }
}
