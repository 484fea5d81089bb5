package io.ogive.internal.fit;

import io.ogive.internal.inference.Approximation;
import io.ogive.internal.inference.Bias;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Tolerance;

/** An approximate likelihood with the quickest estimate of its bias removed. Its curvature is the approximation's. */
record CorrectedLikelihood(Likelihood inner, Approximation approximation) implements Likelihood.Derived {
    /** Its score is simulated, and a search can come no nearer than about a third of a standard error. */
    private static final Tolerance TOLERANCE = new Tolerance(0.1, 0.1);

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        Evaluation approximate = inner.evaluate(theta, curvature);
        if (!approximate.isFinite()) {
            return approximate;
        }
        Bias bias = approximation.bias(theta, 1);
        double logLikelihood =
                bias.approximation().logLikelihood() + bias.series().logLikelihood();
        double[] score =
                Vectors.plus(bias.approximation().score(), 1, bias.series().score());
        for (Bias.Term batch : bias.batches()) {
            logLikelihood += batch.logLikelihood();
            score = Vectors.plus(score, 1, batch.score());
        }
        return new Evaluation(logLikelihood, score, approximate::information);
    }

    /** A line search judges a gain of under a tenth by the slopes. */
    @Override
    public double rounding(double[] theta) {
        return 1e12 * unit();
    }

    @Override
    public Tolerance tolerance() {
        return TOLERANCE;
    }
}
