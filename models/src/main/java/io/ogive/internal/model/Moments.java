package io.ogive.internal.model;

import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MomentSums;

/**
 * The sufficient statistics of the latent regression (Ruud 1991, equation 3.6), expected or drawn, with the errors
 * measured from one value of the linear parameters.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Moments(Layout layout, double[] origin, Group[] groups) {

    /**
     * The statistics of the rows in which one set of equations applies; zero for the other equations. Z is the
     * regressors of the linear parameters, and e the errors.
     *
     * @param design Z'Z
     * @param cross Z'e
     * @param residual e'e
     */
    public record Group(double weight, Matrix design, Matrix cross, Matrix residual) {}

    /** Joins the sums of a pass with the cross-products of the regressors, which never change. */
    static Moments of(Layout layout, double[] theta, MomentSums positions, double[] sums, Matrix[] grams) {
        Group[] groups = new Group[grams.length];
        int[] linear = Vectors.range(0, layout.linear);
        int[] errorRows = Vectors.range(layout.linear, layout.linear + layout.equations);
        int cuts = layout.linear - layout.coefficients;
        int[] errorColumns = Vectors.range(cuts, cuts + layout.equations);
        for (int g = 0; g < groups.length; g++) {
            Matrix products = positions.products(sums, g);
            groups[g] = new Group(
                    positions.weight(sums, g),
                    cuts == 0 ? grams[g] : withCuts(layout, grams[g], products),
                    products.select(linear, errorColumns),
                    products.select(errorRows, errorColumns).mirrorUpper());
        }
        return new Moments(layout, theta, groups);
    }

    private static Matrix withCuts(Layout layout, Matrix gram, Matrix products) {
        Matrix design = new Matrix(layout.linear, layout.linear);
        for (int q = 0; q < layout.linear; q++) {
            for (int p = 0; p <= q; p++) {
                design.set(p, q, q < layout.coefficients ? gram.get(p, q) : products.get(p, q - layout.coefficients));
            }
        }
        return design.mirrorUpper();
    }

    /** The same statistics with the errors measured from other parameters: e - Z(θ - origin). */
    public Moments at(double[] theta) {
        Matrix change = new Matrix(layout.linear, layout.equations);
        for (int p = 0; p < layout.linear; p++) {
            change.set(p, layout.owner(p), theta[p] - origin[p]);
        }
        Group[] moved = new Group[groups.length];
        for (int g = 0; g < moved.length; g++) {
            Group group = groups[g];
            Matrix cross = group.cross.plus(-1, group.design.times(change));
            Matrix residual = group.residual.plus(
                    -1, group.cross.plus(1, cross).transpose().times(change).symmetrized());
            moved[g] = new Group(group.weight, group.design, cross, residual);
        }
        return new Moments(layout, theta, moved);
    }

    /** Adds the errors of other rows, measured from the same origin, whose regressors this design already counts. */
    Moments plus(Moments other) {
        Group[] sums = new Group[groups.length];
        for (int g = 0; g < sums.length; g++) {
            Group mine = groups[g];
            Group theirs = other.groups[g];
            sums[g] = new Group(
                    mine.weight + theirs.weight,
                    mine.design,
                    mine.cross.plus(1, theirs.cross),
                    mine.residual.plus(1, theirs.residual));
        }
        return new Moments(layout, origin, sums);
    }

    /** The normal log-likelihood of errors with these statistics. */
    double logLikelihood(Precisions precisions) {
        double sum = 0;
        for (int g = 0; g < groups.length; g++) {
            sum += precisions.logLikelihood(g, groups[g].weight, groups[g].residual);
        }
        return sum;
    }

    /** Z'Σ⁻¹Z. */
    public Matrix normalMatrix(Precisions precisions) {
        Matrix normal = new Matrix(layout.linear, layout.linear);
        for (int g = 0; g < groups.length; g++) {
            Matrix design = groups[g].design;
            for (int q = 0; q < layout.linear; q++) {
                for (int p = 0; p < layout.linear; p++) {
                    normal.add(p, q, precisions.of(g).get(layout.owner(p), layout.owner(q)) * design.get(p, q));
                }
            }
        }
        return normal;
    }

    /** Z'Σ⁻¹e, in a vector as long as θ. */
    public double[] gradient(Precisions precisions) {
        double[] gradient = new double[layout.size];
        for (int g = 0; g < groups.length; g++) {
            for (int j = 0; j < layout.equations; j++) {
                for (int p = 0; p < layout.linear; p++) {
                    gradient[p] += groups[g].cross.get(p, j) * precisions.of(g).get(j, layout.owner(p));
                }
            }
        }
        return gradient;
    }
}
