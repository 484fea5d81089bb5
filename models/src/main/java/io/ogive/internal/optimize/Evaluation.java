package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The log-likelihood at a point, its score, and an information matrix that may be computed on demand. */
public final class Evaluation {
    /** A point outside the parameter space. */
    public static final Evaluation INFEASIBLE =
            new Evaluation(Double.NEGATIVE_INFINITY, new double[0], new Matrix(0, 0));

    public final double logLikelihood;
    public final double[] score;
    private final Supplier<Matrix> source;
    private @Nullable Matrix information;

    public Evaluation(double logLikelihood, double[] score, Matrix information) {
        this(logLikelihood, score, () -> information);
    }

    /** For a matrix that costs passes of its own, which a rejected trial step should not pay. */
    public Evaluation(double logLikelihood, double[] score, Supplier<Matrix> information) {
        this.logLikelihood = logLikelihood;
        this.score = score;
        source = information;
    }

    public Matrix information() {
        if (information == null) {
            information = source.get();
        }
        return information;
    }

    public boolean isFinite() {
        return Double.isFinite(logLikelihood) && Vectors.isFinite(score);
    }
}
