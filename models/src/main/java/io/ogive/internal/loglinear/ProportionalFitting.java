package io.ogive.internal.loglinear;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import java.util.List;

/** ECM for a table (van Dyk, Meng and Rubin 1995, section 4.2): each CM-step scales the cells to fit one margin. */
final class ProportionalFitting implements CompleteData {
    /** An empty marginal cell has its maximum at probability zero, where θ is infinite, so a step only shrinks it by this. */
    private static final double SHRINKAGE = 0.1;

    private final Contrasts model;
    private final Counts counts;
    private final List<int[]> updated;
    private final List<Matrix> projections;

    ProportionalFitting(Contrasts model, Counts counts) {
        this.model = model;
        this.counts = counts;
        updated = model.maximal.stream().map(model::inside).toList();
        projections = model.maximal.stream().map(model::projection).toList();
    }

    @Override
    public Expectation expect(double[] theta, Imputation imputation) {
        return new Completed(model.probabilities(theta));
    }

    @Override
    public int steps() {
        return model.maximal.size();
    }

    @Override
    public Matrix directions(int step) {
        return Matrix.identity(model.size()).select(Vectors.range(0, model.size()), updated.get(step));
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta) && model.isFeasible(theta);
    }

    private final class Completed implements Expectation {
        private final double[] p;
        private final double[] cells;
        private final double logLikelihood;

        Completed(double[] p) {
            this.p = p;
            cells = counts.completed(p);
            logLikelihood = counts.logLikelihood(p);
        }

        @Override
        public double logLikelihood() {
            return logLikelihood;
        }

        @Override
        public double[] maximize(int step, double[] theta) {
            Margin margin = model.maximal.get(step);
            double[] target = margin.sum(cells);
            double[] fitted = margin.sum(model.probabilities(theta));
            double[] logRatios = new double[margin.size];
            for (int index = 0; index < margin.size; index++) {
                double ratio = target[index] / counts.total / fitted[index];
                logRatios[index] = StrictMath.log(ratio > 0 ? ratio : SHRINKAGE);
            }
            double[] change = projections.get(step).times(logRatios);
            double[] next = theta.clone();
            for (int i = 0; i < change.length; i++) {
                next[updated.get(step)[i]] += change[i];
            }
            return next;
        }

        @Override
        public double[] score() {
            return model.total(Vectors.plus(cells, -counts.total, p));
        }

        @Override
        public Matrix information() {
            return model.centredCrossProduct(Vectors.times(counts.total, p), model.total(p));
        }
    }
}
