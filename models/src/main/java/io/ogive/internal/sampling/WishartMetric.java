package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations.Pair;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fisher's information for some log σ and the correlations, from n rows that each have all d errors. It is never formed, so
 * each operation costs d³ and not d⁶.
 *
 * <p>A change in those coordinates is a change X in the standardised covariance, with Xᵢⱼ = dρᵢⱼ + ρᵢⱼ(d log σᵢ + d log σⱼ).
 * Its squared length is n tr(R⁻¹XR⁻¹X)/2, so the inverse takes a gradient G to 2RGR/n. Holding a σ is the constraint Xⱼⱼ = 0,
 * and the projection onto those subtracts RΛR for a diagonal Λ.
 */
final class WishartMetric implements Metric {
    private final Matrix correlation;
    private final Cholesky factor;
    private final Matrix inverse;
    private final double rows;
    private final int[] moving;
    private final int[] held;
    private final List<Pair> pairs;
    private final List<Pair> missing;

    /** Of R∘R among the held equations, which takes Λ to the diagonal of RΛR. */
    private final Cholesky squares;

    /**
     * @param moving the equations whose log σ is a coordinate, in ascending order
     * @param missing the pairs that have no coordinate, and follow by {@link Completion}
     */
    WishartMetric(Matrix correlation, double rows, int[] moving, List<Pair> pairs, List<Pair> missing) {
        this.missing = missing;
        this.correlation = correlation;
        this.rows = rows;
        this.moving = moving;
        this.pairs = pairs;
        factor = Cholesky.require(correlation);
        inverse = factor.inverse();
        held = IntStream.range(0, correlation.rows)
                .filter(j -> Arrays.binarySearch(moving, j) < 0)
                .toArray();
        Matrix products = correlation.select(held, held);
        for (int b = 0; b < held.length; b++) {
            for (int a = 0; a < held.length; a++) {
                products.set(a, b, products.get(a, b) * products.get(a, b));
            }
        }
        squares = Cholesky.require(products);
    }

    @Override
    public double[] solve(double[] gradient) {
        Matrix g = new Matrix(correlation.rows, correlation.rows);
        for (int k = 0; k < moving.length; k++) {
            g.set(moving[k], moving[k], gradient[k] / rows);
        }
        for (int p = 0; p < pairs.size(); p++) {
            int i = pairs.get(p).first();
            int j = pairs.get(p).second();
            double slope = gradient[moving.length + p] / rows;
            g.setSymmetric(i, j, slope);
            g.add(i, i, -slope * correlation.get(i, j));
            g.add(j, j, -slope * correlation.get(i, j));
        }
        return coordinates(correlation.timesOften(g).timesOften(correlation));
    }

    /** With R = U'U, X is the symmetric part of U'ZU, for a triangular Z of independent normals. */
    @Override
    public double[] draw(RandomStream random) {
        Matrix upper = new Matrix(correlation.rows, correlation.rows);
        Matrix noise = new Matrix(correlation.rows, correlation.rows);
        for (int j = 0; j < upper.rows; j++) {
            for (int i = 0; i <= j; i++) {
                upper.set(i, j, factor.get(i, j));
                noise.set(i, j, random.normal() * Math.sqrt((i == j ? 2 : 4) / rows));
            }
        }
        return coordinates(upper.transpose().timesOften(noise).timesOften(upper).symmetrized());
    }

    @Override
    public double squaredLength(double[] velocity) {
        Matrix x = new Matrix(correlation.rows, correlation.rows);
        for (int k = 0; k < moving.length; k++) {
            x.set(moving[k], moving[k], 2 * velocity[k]);
        }
        for (int p = 0; p < pairs.size(); p++) {
            int i = pairs.get(p).first();
            int j = pairs.get(p).second();
            x.setSymmetric(i, j, velocity[moving.length + p] + byScales(x, i, j));
        }
        Matrix relative = inverse.timesOften(missing.isEmpty() ? x : new Completion(inverse, missing).ofChange(x));
        return 0.5 * rows * relative.traceOfProduct(relative);
    }

    private double[] coordinates(Matrix change) {
        Matrix x = held.length == 0 ? change : projected(change);
        double[] coordinates = new double[moving.length + pairs.size()];
        for (int k = 0; k < moving.length; k++) {
            coordinates[k] = 0.5 * x.get(moving[k], moving[k]);
        }
        for (int p = 0; p < pairs.size(); p++) {
            int i = pairs.get(p).first();
            int j = pairs.get(p).second();
            coordinates[moving.length + p] = x.get(i, j) - byScales(x, i, j);
        }
        return coordinates;
    }

    /** The part of Xᵢⱼ that the two standard deviations make. */
    private double byScales(Matrix x, int i, int j) {
        return 0.5 * correlation.get(i, j) * (x.get(i, i) + x.get(j, j));
    }

    private Matrix projected(Matrix x) {
        double[] multipliers = squares.solve(Vectors.select(x.diagonal(), held));
        Matrix weighted = new Matrix(x.rows, x.rows);
        for (int k = 0; k < held.length; k++) {
            weighted.setColumn(held[k], Vectors.times(multipliers[k], correlation.column(held[k])));
        }
        return x.plus(-1, weighted.timesOften(correlation));
    }
}
