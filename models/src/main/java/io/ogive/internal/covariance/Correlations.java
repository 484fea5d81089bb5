package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The correlation matrix of the errors, as a function of unbounded parameters: one for each pair of equations that ever
 * apply together.
 *
 * <p>Equations are taken in turn. Each has a partial correlation tanh(z) with each earlier partner, given the partners
 * before that (Lewandowski, Kurowicka and Joe 2009), and is otherwise independent of the past given its partners. Every z
 * gives a positive definite matrix, and every boundary lies at an infinite z. The turn is that of maximum cardinality
 * search (Tarjan and Yannakakis 1984), so that pairs that never meet put no limit on those that do, unless the meetings
 * form a ring of four or more equations.
 */
public final class Correlations {

    /** Two equations that apply together in some row, in ascending order. */
    public record Pair(int first, int second) {}

    /** In the order of their parameters. */
    public final List<Pair> pairs = new ArrayList<>();

    private final int equations;
    private final int[] turn;

    /** For each equation, its partners that come earlier in the turn, in that order. */
    private final int[][] partners;

    /** The place of each pair among the parameters, or -1. */
    private final int[][] place;

    public Correlations(int equations, List<int[]> groups) {
        this.equations = equations;
        place = new int[equations][equations];
        for (int i = 0; i < equations; i++) {
            place[i][i] = -1;
            for (int j = i + 1; j < equations; j++) {
                place[i][j] = meet(groups, i, j) ? pairs.size() : -1;
                place[j][i] = place[i][j];
                if (place[i][j] >= 0) {
                    pairs.add(new Pair(i, j));
                }
            }
        }
        turn = new int[equations];
        partners = new int[equations][];
        boolean[] taken = new boolean[equations];
        for (int t = 0; t < equations; t++) {
            int next = -1;
            for (int j = 0; j < equations; j++) {
                if (!taken[j]) {
                    int candidate = j;
                    partners[j] = Arrays.stream(turn, 0, t)
                            .filter(i -> place[i][candidate] >= 0)
                            .toArray();
                    next = next < 0 || partners[j].length > partners[next].length ? j : next;
                }
            }
            turn[t] = next;
            taken[next] = true;
        }
    }

    private static boolean meet(List<int[]> groups, int i, int j) {
        return groups.stream()
                .anyMatch(group -> Arrays.binarySearch(group, i) >= 0 && Arrays.binarySearch(group, j) >= 0);
    }

    /** The matrix for the parameters that start at {@code z[first]}. */
    public Matrix matrix(double[] z, int first) {
        Matrix correlation = Matrix.identity(equations);
        // Row t holds the equation's weights on the independent normals of the turns so far.
        double[][] loadings = new double[equations][];
        for (int t = 0; t < equations; t++) {
            int j = turn[t];
            double[] loading = new double[equations];
            double unexplained = 1;
            List<double[]> basis = new ArrayList<>();
            for (int partner : partners[j]) {
                double[] direction = loadings[partner];
                for (double[] earlier : basis) {
                    direction = Vectors.plus(direction, -Vectors.dot(direction, earlier), earlier);
                }
                basis.add(Vectors.times(1 / Math.sqrt(Vectors.dot(direction, direction)), direction));
                double value = z[first + place[partner][j]];
                loading = Vectors.plus(loading, unexplained * StrictMath.tanh(value), basis.getLast());
                unexplained /= StrictMath.cosh(value);
            }
            loading[t] = unexplained;
            loadings[j] = loading;
            for (int before = 0; before < t; before++) {
                correlation.setSymmetric(turn[before], j, Vectors.dot(loadings[turn[before]], loading));
            }
        }
        return correlation;
    }

    /**
     * The parameters of a matrix, of which only the pairs that meet are read.
     *
     * @throws io.ogive.internal.linalg.SingularMatrixException if they fit no positive definite matrix
     */
    public double[] parameters(Matrix correlation) {
        double[] z = new double[pairs.size()];
        for (int j : turn) {
            int last = partners[j].length;
            int[] family = Arrays.copyOf(partners[j], last + 1);
            family[last] = j;
            // Partners that never meet each other have the correlation that the earlier parameters imply.
            Matrix within = (pairs.size() == equations * (equations - 1) / 2 ? correlation : matrix(z, 0))
                    .select(family, family);
            for (int m = 0; m < last; m++) {
                within.setSymmetric(m, last, correlation.get(family[m], j));
            }
            Cholesky factor = Cholesky.require(within);
            double unexplained = factor.get(last, last);
            for (int m = last - 1; m >= 0; m--) {
                double ratio = factor.get(m, last) / unexplained;
                z[place[family[m]][j]] = Math.copySign(StrictMath.log(Math.abs(ratio) + Math.hypot(ratio, 1)), ratio);
                unexplained = Math.hypot(unexplained, factor.get(m, last));
            }
        }
        return z;
    }

    /** The log determinant of the derivative of the pairs' correlations by their parameters, which is triangular. */
    public double logJacobian(double[] z) {
        Matrix correlation = matrix(z, 0);
        double sum = 0;
        for (int j : turn) {
            sum += 0.5
                    * Cholesky.require(correlation.select(partners[j], partners[j]))
                            .logDeterminant();
            for (int m = 0; m < partners[j].length; m++) {
                // Its own tanh has the slope sech², and it shrinks each later partner's share by one sech.
                sum -= (partners[j].length - m + 1) * StrictMath.log(StrictMath.cosh(z[place[partners[j][m]][j]]));
            }
        }
        return sum;
    }
}
