package io.ogive.internal.model;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import java.util.Optional;

/** The latent regression under a linear restriction. Its first step is restricted GLS, and the rest pass through. */
record SharedRegression(LatentRegression inner, ConstraintMap restriction) implements CompleteData {

    @Override
    public Expectation expect(double[] theta, Imputation imputation) {
        return new Restricted(inner.expect(restriction.full(theta), imputation), this);
    }

    @Override
    public int steps() {
        return inner.steps();
    }

    @Override
    public Matrix directions(int step) {
        Matrix full = step == 0 ? restriction.span : inner.directions(step);
        return restriction.matrix().transpose().times(full);
    }

    @Override
    public boolean isMonotone() {
        return inner.isMonotone();
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return inner.isFeasible(restriction.full(theta));
    }

    @Override
    public boolean offers(Class<? extends Imputation> imputation) {
        return inner.offers(imputation);
    }

    @Override
    public boolean noiseIsMissingInformation() {
        return inner.noiseIsMissingInformation();
    }

    private record Restricted(LatentExpectation full, SharedRegression model) implements Expectation {

        @Override
        public double logLikelihood() {
            return full.logLikelihood();
        }

        @Override
        public double[] maximize(int step, double[] theta) {
            double[] from = model.restriction.full(theta);
            return model.restriction.restricted(
                    step == 0 ? full.maximizeWithin(model.restriction.span, from) : full.maximize(step, from));
        }

        /**
         * Ruud's (1991, section 3) EM on the unrestricted covariance. A choice's equations are all scaled back by one
         * factor, which keeps the restriction.
         */
        @Override
        public Optional<double[]> maximizeExpanded() {
            if (!model.inner.expands()) {
                return Optional.empty();
            }
            double[] linear = full.maximizeWithin(model.restriction.span, full.moments.origin());
            return Optional.of(model.restriction.restricted(full.expandedFrom(linear)));
        }

        @Override
        public double[] score() {
            return model.restriction.restricted(full.score());
        }

        @Override
        public Matrix information() {
            return model.restriction.restricted(full.information());
        }
    }
}
