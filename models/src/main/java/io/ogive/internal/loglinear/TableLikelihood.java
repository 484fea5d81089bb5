package io.ogive.internal.loglinear;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.loglinear.Counts.Pattern;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;

/**
 * The likelihood of partly classified counts. With d a cell's centred contrasts, a case's score s is the mean of d over
 * the cells that it may lie in. With y the completed counts, Louis's (1982) identity makes the observed information
 * Σ (Np - y) dd' over the cells plus Σ ss' over the cases.
 */
final class TableLikelihood implements Likelihood {
    /** Information of less than this a case is rounding error. */
    private static final double ROUNDING = 1e-13;

    private final Contrasts model;
    private final Counts counts;

    /** Whether each of the model's margins is seen in some pattern, which is enough to identify it. */
    private final boolean marginsAreSeen;

    TableLikelihood(Contrasts model, Counts counts) {
        this.model = model;
        this.counts = counts;
        marginsAreSeen = model.maximal.stream()
                .allMatch(margin -> counts.patterns().stream()
                        .anyMatch(pattern -> Contrasts.contains(pattern.margin().kept, margin.kept)));
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        if (!Vectors.isFinite(theta) || !model.isFeasible(theta)) {
            return Evaluation.INFEASIBLE;
        }
        double[] p = model.probabilities(theta);
        double[] residuals = Vectors.plus(counts.completed(p), -counts.total, p);
        return new Evaluation(counts.logLikelihood(p), model.total(residuals), () -> switch (curvature) {
            case NONE -> new Matrix(0, 0);
            case OBSERVED -> observed(p, residuals);
            case OUTER -> scoreProducts(p, false);
            case EXPECTED -> scoreProducts(p, true);
            case OUTER_OF_WEIGHTED, CLUSTERED -> throw new IllegalArgumentException("a table has no " + curvature);
        });
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.OUTER_OF_WEIGHTED && curvature != Curvature.CLUSTERED;
    }

    @Override
    public double weight() {
        return counts.total;
    }

    /**
     * On a curved ridge of maxima, what is left of the score makes the Hessian look regular. Fisher's information is
     * singular all along such a ridge, so there it stands in, less its rounding error.
     */
    private Matrix observed(double[] p, double[] residuals) {
        if (!marginsAreSeen) {
            Matrix fisher = scoreProducts(p, true).plusDiagonal(-ROUNDING * counts.total);
            if (Cholesky.of(fisher) == null) {
                return fisher;
            }
        }
        return scoreProducts(p, false).plus(-1, model.centredCrossProduct(residuals, model.total(p)));
    }

    /** Σ ss' over the cases seen, or over those expected given the total of each pattern. */
    private Matrix scoreProducts(double[] p, boolean expected) {
        double[] mean = model.total(p);
        Matrix sum = new Matrix(mean.length, mean.length);
        for (Pattern pattern : counts.patterns()) {
            Margin margin = pattern.margin();
            double[] sums = margin.sum(p);
            double[] cases = expected ? Vectors.times(pattern.total(), sums) : pattern.counts();
            double[][] scores = new double[margin.size][mean.length];
            for (int cell = 0; cell < p.length; cell++) {
                int index = margin.indexOf(cell);
                if (cases[index] > 0) {
                    scores[index] = Vectors.plus(scores[index], p[cell] / sums[index], model.centred(cell, mean));
                }
            }
            for (int index = 0; index < margin.size; index++) {
                if (cases[index] > 0) {
                    sum.addOuterProduct(cases[index], scores[index]);
                }
            }
        }
        return sum;
    }
}
