package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A free correlation matrix.
 *
 * <p>Equations are taken in turn. Each has a partial correlation tanh(z) with each earlier partner, given the partners
 * before that (Lewandowski, Kurowicka and Joe 2009), and is otherwise independent of the past given its partners. Every z
 * gives a positive definite matrix, and every boundary lies at an infinite z. The turn is that of maximum cardinality
 * search (Tarjan and Yannakakis 1984), so that pairs that never meet put no limit on those that do, unless the meetings
 * form a ring of four or more equations.
 */
public final class PartialCorrelations implements Correlations {

    private static final double STEP = 1e-5;

    private final List<Pair> pairs = new ArrayList<>();

    private final int equations;
    private final int[] turn;

    /** For each equation, its partners that come earlier in the turn, in that order. */
    private final int[][] partners;

    /** The position of each pair among the parameters, or -1. */
    private final int[][] position;

    public PartialCorrelations(int equations, List<int[]> groups) {
        this.equations = equations;
        position = new int[equations][equations];
        boolean[][] meet = new boolean[equations][equations];
        for (int[] group : groups) {
            for (int i : group) {
                for (int j : group) {
                    meet[i][j] = true;
                }
            }
        }
        for (int i = 0; i < equations; i++) {
            position[i][i] = -1;
            for (int j = i + 1; j < equations; j++) {
                position[i][j] = meet[i][j] ? pairs.size() : -1;
                position[j][i] = position[i][j];
                if (position[i][j] >= 0) {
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
                            .filter(i -> position[i][candidate] >= 0)
                            .toArray();
                    next = next < 0 || partners[j].length > partners[next].length ? j : next;
                }
            }
            turn[t] = next;
            taken[next] = true;
        }
    }

    @Override
    public List<Pair> pairs() {
        return pairs;
    }

    @Override
    public Matrix matrix(double[] z, int first) {
        Dual[] factor = factor(z, first, -1);
        Matrix correlation = Matrix.identity(equations);
        for (int j = 0; j < equations; j++) {
            for (int i = 0; i < j; i++) {
                correlation.setSymmetric(i, j, Vectors.dot(factor[i].value, factor[j].value));
            }
        }
        return correlation;
    }

    @Override
    public Matrix derivative(double[] z, int first, int pair) {
        Dual[] factor = factor(z, first, pair);
        Matrix derivative = new Matrix(equations, equations);
        for (Pair other : pairs) {
            derivative.setSymmetric(
                    other.first(), other.second(), factor[other.first()].dotSlope(factor[other.second()]));
        }
        return derivative;
    }

    /** Whether all pairs meet. The turn is then the equations' own order. */
    private boolean isComplete() {
        return pairs.size() == equations * (equations - 1) / 2;
    }

    @Override
    public Matrix jacobian(double[] z) {
        return isComplete() ? new VineFactor(position, z).jacobian() : Correlations.super.jacobian(z);
    }

    /** By central differences, where some pairs never meet. */
    @Override
    public Matrix hessian(double[] z, double[] weights) {
        if (isComplete()) {
            return new VineFactor(position, z).hessian(weights);
        }
        Matrix hessian = new Matrix(z.length, z.length);
        for (int p = 0; p < z.length; p++) {
            double[] above = z.clone();
            double[] below = z.clone();
            above[p] += STEP;
            below[p] -= STEP;
            hessian.setColumn(
                    p,
                    jacobian(above)
                            .plus(-1, jacobian(below))
                            .times(0.5 / STEP)
                            .transpose()
                            .times(weights));
        }
        return hessian.symmetrized();
    }

    /** A vector and its derivative. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Dual(double[] value, double[] slope) {
        Dual(int size) {
            this(new double[size], new double[size]);
        }

        /** This plus a multiple of another, given the multiple's derivative too. */
        Dual plus(double factor, double factorSlope, Dual other) {
            return new Dual(
                    Vectors.plus(value, factor, other.value),
                    Vectors.plus(Vectors.plus(slope, factor, other.slope), factorSlope, other.value));
        }

        double dotSlope(Dual other) {
            return Vectors.dot(slope, other.value) + Vectors.dot(value, other.slope);
        }

        /** The unit vector along the part of this that is orthogonal to some orthonormal ones. */
        Dual orthonormalTo(List<Dual> basis) {
            Dual rest = this;
            for (Dual earlier : basis) {
                rest = rest.plus(-Vectors.dot(rest.value, earlier.value), -rest.dotSlope(earlier), earlier);
            }
            double per = 1 / Math.sqrt(Vectors.dot(rest.value, rest.value));
            return new Dual(value.length).plus(per, -0.5 * per * per * per * rest.dotSlope(rest), rest);
        }
    }

    /**
     * Each equation's row of the Cholesky factor, whose columns are in the order of the turns, with its derivative by the
     * parameter of one pair.
     */
    private Dual[] factor(double[] z, int first, int pair) {
        Dual[] rows = new Dual[equations];
        for (int t = 0; t < equations; t++) {
            int j = turn[t];
            Dual row = new Dual(equations);
            double unexplained = 1;
            double unexplainedSlope = 0;
            List<Dual> basis = new ArrayList<>();
            for (int m = 0; m < partners[j].length; m++) {
                int own = position[partners[j][m]][j];
                double tanh = StrictMath.tanh(z[first + own]);
                double cosh = StrictMath.cosh(z[first + own]);
                double slope = unexplainedSlope * tanh + (own == pair ? unexplained / (cosh * cosh) : 0);
                if (partners[j].length == t) {
                    // Where every earlier equation is a partner, their rows' orthonormal basis is the axes.
                    row.value[m] = unexplained * tanh;
                    row.slope[m] = slope;
                } else {
                    basis.add(rows[partners[j][m]].orthonormalTo(basis));
                    row = row.plus(unexplained * tanh, slope, basis.getLast());
                }
                unexplainedSlope = (unexplainedSlope - (own == pair ? unexplained * tanh : 0)) / cosh;
                unexplained /= cosh;
            }
            row.value[t] = unexplained;
            row.slope[t] = unexplainedSlope;
            rows[j] = row;
        }
        return rows;
    }

    @Override
    public double[] partials(double[] z) {
        return z;
    }

    private boolean allMeet(int[] some) {
        return Arrays.stream(some).allMatch(i -> Arrays.stream(some).allMatch(j -> i == j || position[i][j] >= 0));
    }

    @Override
    public double[] parameters(Matrix correlation) {
        double[] z = new double[pairs.size()];
        for (int j : turn) {
            int last = partners[j].length;
            int[] family = Arrays.copyOf(partners[j], last + 1);
            family[last] = j;
            // Partners that never meet each other have the correlation that the earlier parameters imply.
            Matrix within = (isComplete() || allMeet(partners[j]) ? correlation : matrix(z, 0)).select(family, family);
            for (int m = 0; m < last; m++) {
                within.setSymmetric(m, last, correlation.get(family[m], j));
            }
            Cholesky factor = Cholesky.require(within);
            double unexplained = factor.get(last, last);
            for (int m = last - 1; m >= 0; m--) {
                double ratio = factor.get(m, last) / unexplained;
                z[position[family[m]][j]] =
                        Math.copySign(StrictMath.log(Math.abs(ratio) + Math.hypot(ratio, 1)), ratio);
                unexplained = Math.hypot(unexplained, factor.get(m, last));
            }
        }
        return z;
    }

    /** The derivative is triangular. */
    @Override
    public double logJacobian(double[] z) {
        Matrix correlation = matrix(z, 0);
        double sum = 0;
        for (int j : turn) {
            sum += 0.5
                    * Cholesky.require(correlation.select(partners[j], partners[j]))
                            .logDeterminant();
            for (int m = 0; m < partners[j].length; m++) {
                // Its own tanh has the slope sech², and it shrinks each later partner's share by one sech.
                sum -= (partners[j].length - m + 1) * StrictMath.log(StrictMath.cosh(z[position[partners[j][m]][j]]));
            }
        }
        return sum;
    }
}
