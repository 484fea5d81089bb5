package io.ogive.internal.covariance;

import static io.ogive.internal.covariance.MarginalCorrelations.atanh;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * From the free coordinates φ of a factor model to the θ of the model without factors. Both start with the same coordinates. Then
 * θ has each pair's atanh ρ, for ρ = lᵢ'lⱼ, and φ has the parameters z of the standardised {@link Loadings} l.
 *
 * <p>An error has the partial correlation tanh zₖ with factor k given the earlier ones, so lₖ = tanh zₖ Πₘ sech zₘ over m &lt; k,
 * and the unique share of its variance is Πₖ sech² zₖ. Every z is feasible, and a Heywood case lies at an infinite one.
 */
public final class FactorMap {
    public final int equations;
    public final int factors;

    /** The number of coordinates that φ and θ have in common. */
    public final int common;

    public final List<Correlations.Pair> pairs;
    private final int[] anchors;

    /** Where each equation's z start in φ, and then its length. */
    private final int[] first;

    public FactorMap(int common, int equations, List<Correlations.Pair> pairs, int[] anchors) {
        this.common = common;
        this.equations = equations;
        this.pairs = pairs;
        this.anchors = anchors.clone();
        factors = anchors.length;
        first = new int[equations + 1];
        first[0] = common;
        for (int j = 0; j < equations; j++) {
            first[j + 1] = first[j] + Loadings.width(anchors, j);
        }
    }

    /** The length of φ. */
    public int size() {
        return first[equations];
    }

    /** The positions of an equation's z in φ. */
    public int[] positions(int equation) {
        return Vectors.range(first[equation], first[equation + 1]);
    }

    /** The φ with the common coordinates of a θ, and loadings in any rotation. It is not finite if they leave no unique variance. */
    public double[] free(double[] theta, Matrix loadings) {
        Matrix rotated = loadings.times(Loadings.rotation(loadings, anchors));
        double[] free = Arrays.copyOf(theta, size());
        for (int j = 0; j < equations; j++) {
            double unexplained = 1;
            for (int p = first[j]; p < first[j + 1]; p++) {
                free[p] = atanh(rotated.get(j, p - first[j]) / unexplained);
                unexplained /= StrictMath.cosh(free[p]);
            }
        }
        return free;
    }

    /** θ. */
    public double[] full(double[] free) {
        double[][] l = loadings(free).toRows();
        double[] theta = Arrays.copyOf(free, common + pairs.size());
        for (int p = 0; p < pairs.size(); p++) {
            theta[common + p] =
                    atanh(Vectors.dot(l[pairs.get(p).first()], l[pairs.get(p).second()]));
        }
        return theta;
    }

    public Matrix loadings(double[] free) {
        Matrix loadings = new Matrix(equations, factors);
        for (int j = 0; j < equations; j++) {
            double unexplained = 1;
            for (int p = first[j]; p < first[j + 1]; p++) {
                loadings.set(j, p - first[j], unexplained * StrictMath.tanh(free[p]));
                unexplained /= StrictMath.cosh(free[p]);
            }
        }
        return loadings;
    }

    /** The share of an error's variance that the factors leave. */
    public double uniqueness(double[] free, int equation) {
        double unexplained = 1;
        for (int p : positions(equation)) {
            unexplained /= StrictMath.cosh(free[p]);
        }
        return unexplained * unexplained;
    }

    /** For each z in φ, at its position, the derivative of its own equation's loadings. */
    public double[][] slopes(double[] free) {
        double[][] l = loadings(free).toRows();
        double[][] slopes = new double[size()][factors];
        for (int j = 0; j < equations; j++) {
            double unexplained = 1;
            for (int p = first[j]; p < first[j + 1]; p++) {
                double cosh = StrictMath.cosh(free[p]);
                slopes[p][p - first[j]] = unexplained / (cosh * cosh);
                for (int k = p - first[j] + 1; k < factors; k++) {
                    slopes[p][k] = -StrictMath.tanh(free[p]) * l[j][k];
                }
                unexplained /= cosh;
            }
        }
        return slopes;
    }

    /** ∂θ/∂φ'. */
    public Matrix jacobian(double[] free) {
        double[][] l = loadings(free).toRows();
        double[][] slopes = slopes(free);
        Matrix jacobian = new Matrix(common + pairs.size(), size());
        for (int p = 0; p < common; p++) {
            jacobian.set(p, p, 1);
        }
        for (int pair = 0; pair < pairs.size(); pair++) {
            int[] both = {pairs.get(pair).first(), pairs.get(pair).second()};
            double rho = Vectors.dot(l[both[0]], l[both[1]]);
            for (int side = 0; side < 2; side++) {
                for (int p : positions(both[side])) {
                    jacobian.set(common + pair, p, Vectors.dot(slopes[p], l[both[1 - side]]) / (1 - rho * rho));
                }
            }
        }
        return jacobian;
    }

    /** Σₚ sₚ ∂²θₚ/∂φ∂φ' for a score s by θ. A pair has ∂²θ = 2ρ ∂θ ∂θ' + ∂²ρ/(1 - ρ²). */
    public Matrix curvature(double[] free, double[] score) {
        double[][] l = loadings(free).toRows();
        double[][] slopes = slopes(free);
        Matrix jacobian = jacobian(free);
        Matrix upper = new Matrix(size(), size());
        double[][] byLoading = new double[equations][factors];
        for (int pair = 0; pair < pairs.size(); pair++) {
            int i = pairs.get(pair).first();
            int j = pairs.get(pair).second();
            int row = common + pair;
            double rho = Vectors.dot(l[i], l[j]);
            double byRho = score[row] / (1 - rho * rho);
            byLoading[i] = Vectors.plus(byLoading[i], byRho, l[j]);
            byLoading[j] = Vectors.plus(byLoading[j], byRho, l[i]);
            for (int a = first[i]; a < first[i + 1]; a++) {
                for (int b = first[j]; b < first[j + 1]; b++) {
                    upper.add(a, b, byRho * Vectors.dot(slopes[a], slopes[b]));
                }
            }
            for (int[] block : new int[][] {{i, i}, {i, j}, {j, j}}) {
                for (int a : positions(block[0])) {
                    for (int b : positions(block[1])) {
                        upper.add(a, b, 2 * rho * score[row] * jacobian.get(row, a) * jacobian.get(row, b));
                    }
                }
            }
        }
        for (int j = 0; j < equations; j++) {
            addWithin(free, j, l[j], slopes, byLoading[j], upper);
        }
        return upper.mirrorUpper();
    }

    /** The second derivatives of one equation's loadings, weighted by the score by those. */
    private void addWithin(double[] free, int j, double[] l, double[][] slopes, double[] score, Matrix upper) {
        for (int a = first[j]; a < first[j + 1]; a++) {
            int own = a - first[j];
            double tanh = StrictMath.tanh(free[a]);
            upper.add(a, a, -2 * tanh * slopes[a][own] * score[own]);
            for (int k = own + 1; k < factors; k++) {
                upper.add(a, a, (2 * tanh * tanh - 1) * l[k] * score[k]);
            }
            for (int b = a + 1; b < first[j + 1]; b++) {
                upper.add(a, b, -tanh * Vectors.dot(slopes[b], score));
            }
        }
    }
}
