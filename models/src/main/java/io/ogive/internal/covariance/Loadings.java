package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Standardised loadings L, a row for each equation, whose correlations LL' no rotation changes. One rotation is singled out by
 * an anchor for each factor: an equation that loads positively on that factor, and not at all on later ones.
 */
public final class Loadings {
    private static final int ROUNDS = 30;

    /** These keep a start away from a factor without loadings, which is a saddle point, and from a Heywood case. */
    private static final double LEAST_EIGENVALUE = 0.05;

    private static final double MOST_COMMUNALITY = 0.9;

    private Loadings() {}

    /** Iterated principal axes. The diagonal, and the pairs without a correlation, take the values of the last round. */
    public static Matrix principalAxes(int equations, int factors, List<Correlations.Pair> pairs, double[] rho) {
        Matrix loadings = new Matrix(equations, factors);
        Matrix reduced = Matrix.identity(equations).times(0.5);
        for (int round = 0; round < ROUNDS; round++) {
            for (int p = 0; p < rho.length; p++) {
                reduced.setSymmetric(pairs.get(p).first(), pairs.get(p).second(), rho[p]);
            }
            Eigen eigen = new Eigen(reduced);
            double[] values = eigen.values();
            List<Integer> largestFirst = IntStream.range(0, equations)
                    .boxed()
                    .sorted(Comparator.comparingDouble(axis -> -values[axis]))
                    .toList();
            for (int k = 0; k < factors; k++) {
                int axis = largestFirst.get(k);
                double length = Math.sqrt(Math.max(values[axis], LEAST_EIGENVALUE));
                loadings.setColumn(k, Vectors.times(length, eigen.vectors().column(axis)));
            }
            for (int j = 0; j < equations; j++) {
                double shrink = Math.min(1, Math.sqrt(MOST_COMMUNALITY) / length(loadings, j, 0));
                for (int k = 0; k < factors; k++) {
                    loadings.set(j, k, shrink * loadings.get(j, k));
                }
            }
            reduced = loadings.times(loadings.transpose());
        }
        return loadings;
    }

    /**
     * Each factor's anchor is the first equation whose loadings on that factor and the later ones are at least a share of the
     * longest such. This is threshold pivoting, and a share of 1 gives the best conditioned anchors.
     */
    public static int[] anchors(Matrix loadings, double share) {
        Matrix rotated = loadings.copy();
        int[] anchors = new int[loadings.columns];
        boolean[] taken = new boolean[loadings.rows];
        for (int k = 0; k < anchors.length; k++) {
            double[] lengths = new double[loadings.rows];
            for (int j = 0; j < lengths.length; j++) {
                lengths[j] = length(rotated, j, k);
            }
            double least = share * Vectors.maxAbs(lengths);
            while (taken[anchors[k]] || lengths[anchors[k]] < least) {
                anchors[k]++;
            }
            taken[anchors[k]] = true;
            rotated = rotated.times(turn(rotated, anchors[k], k));
        }
        return anchors;
    }

    /** The orthogonal Q for which LQ has the given anchors. */
    public static Matrix rotation(Matrix loadings, int[] anchors) {
        Matrix rotation = Matrix.identity(anchors.length);
        for (int k = 0; k < anchors.length; k++) {
            rotation = rotation.times(turn(loadings.times(rotation), anchors[k], k));
        }
        return rotation;
    }

    /** How many of the factors an equation may load on: all, unless it is an anchor. */
    public static int width(int[] anchors, int equation) {
        int k = 0;
        while (k < anchors.length - 1 && anchors[k] != equation) {
            k++;
        }
        return k + 1;
    }

    /** Householder's reflection that gathers an equation's loadings, from one factor on, into a positive one on that factor. */
    private static Matrix turn(Matrix loadings, int equation, int factor) {
        double[] normal = new double[loadings.columns];
        for (int k = factor; k < normal.length; k++) {
            normal[k] = loadings.get(equation, k);
        }
        double sign = Math.copySign(1, normal[factor]);
        normal[factor] += sign * length(loadings, equation, factor);
        Matrix turn = Matrix.identity(normal.length);
        if (normal[factor] != 0) {
            turn.addOuterProduct(-2 / Vectors.dot(normal, normal), normal);
            turn.setColumn(factor, Vectors.times(-sign, turn.column(factor)));
        }
        return turn;
    }

    private static double length(Matrix loadings, int equation, int firstFactor) {
        double squares = 0;
        for (int k = firstFactor; k < loadings.columns; k++) {
            squares += loadings.get(equation, k) * loadings.get(equation, k);
        }
        return Math.sqrt(squares);
    }
}
