package io.ogive.internal.model;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Tolerance;
import io.ogive.internal.pass.BoxModel;
import io.ogive.internal.pass.BoxPass;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.Subsystem;
import java.util.Arrays;
import java.util.List;

/** The log-likelihood of a system by expectation propagation, with its analytic score and Hessian. */
final class PropagatedLikelihood implements Likelihood {
    /** The last sweep's change, times the root of the rows. What it leaves moves the maximum by under 0.01 standard errors. */
    private static final double SWEEP_TOLERANCE = 0.3;

    private static final double LOOSEST_SWEEP = 3e-3;

    /** Within 0.03 standard errors in any direction, from where the correction of the bias takes one more step. */
    private static final double CRITERION = 1e-3;

    /** With fewer rows for each parameter, the scores' outer product is a poor guide to the curvature. */
    private static final int ROWS_FOR_OUTER = 50;

    private final PackedData data;
    private final Layout layout;
    private final double logJacobian;
    private final double sweepTolerance;

    /** The last point, and the last at which the Hessian was taken. */
    private double[] lastPoint = new double[0];

    private Evaluation last = Evaluation.INFEASIBLE;
    private double[] hessianPoint = new double[0];
    private Matrix hessian = new Matrix(0, 0);

    PropagatedLikelihood(PackedData data) {
        this(data, Math.min(LOOSEST_SWEEP, SWEEP_TOLERANCE / Math.sqrt(data.observations())));
    }

    PropagatedLikelihood(PackedData data, double sweepTolerance) {
        this.data = data;
        this.sweepTolerance = sweepTolerance;
        layout = data.layout;
        logJacobian = LatentRegression.logJacobian(data);
    }

    BoxModel model(double[] theta) {
        return new BoxModel(
                new Predictor(data.dataset, layout, theta), List.of(Subsystem.whole(layout)), sweepTolerance);
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        if (curvature != Curvature.NONE && curvature != Curvature.OBSERVED) {
            return run(theta, curvature);
        }
        if (!Arrays.equals(theta, lastPoint)) {
            last = run(theta, Curvature.NONE);
            lastPoint = theta.clone();
        }
        return new Evaluation(last.logLikelihood, last.score, () -> observed(theta));
    }

    /** The last Hessian serves for any point that a search cannot tell from its own. */
    private Matrix observed(double[] theta) {
        if (hessianPoint.length == 0
                || !(Vectors.maxAbs(Vectors.minus(theta, hessianPoint))
                        < tolerance().step())) {
            hessian = run(theta, Curvature.OBSERVED).information();
            hessianPoint = theta.clone();
        }
        return hessian;
    }

    private Evaluation run(double[] theta, Curvature curvature) {
        if (!layout.isFeasible(theta)) {
            return Evaluation.INFEASIBLE;
        }
        try {
            Evaluation sums = new BoxPass(model(theta), curvature, data.dataset.clusters())
                    .evaluate(data.runner)
                    .getFirst();
            ElementChain chain = new ElementChain(layout, theta);
            return new Evaluation(
                    sums.logLikelihood + logJacobian,
                    chain.score(sums.score),
                    switch (curvature) {
                        case NONE -> sums.information();
                        case OBSERVED -> chain.observed(sums.information(), sums.score);
                        default -> chain.outer(sums.information());
                    });
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED;
    }

    @Override
    public Tolerance tolerance() {
        return Tolerance.of(CRITERION, data.observations());
    }

    @Override
    public Curvature guide() {
        return data.observations() < ROWS_FOR_OUTER * (double) layout.size ? Curvature.OBSERVED : Curvature.OUTER;
    }

    /** It is analytic, but no more accurate than the sweeps. */
    @Override
    public boolean hasAnalyticHessian() {
        return false;
    }

    @Override
    public double unit() {
        return data.unitWeight();
    }

    @Override
    public double weight() {
        return data.dataset.weight();
    }

    /** A row's error is of the second order in what its sweeps leave. */
    @Override
    public double rounding(double[] theta) {
        return weight() * (1 + 1e10 * sweepTolerance * sweepTolerance);
    }
}
