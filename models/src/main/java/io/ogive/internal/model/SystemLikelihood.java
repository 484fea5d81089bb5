package io.ogive.internal.model;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.HeldLikelihood;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.SystemRows;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The log-likelihood of a system. The value and the score come from an E-step, or from the rows where σ differs by row. The Hessian is analytic in the
 * coefficients, and its other columns are central differences of the score (Ruud 1991, equation 4.6).
 */
final class SystemLikelihood implements Likelihood.Derived {
    /** Leaves a relative error of about 1e-8. */
    private static final double STEP = 1e-4;

    /** Over so short a move the Hessian changes in its sixth digit, so the last one still serves. */
    private static final double SAME_POINT = 2e-6;

    /** A box's probability has a few digits fewer than a range's. */
    private static final double ROUNDING = 30;

    private final LatentRegression regression;
    private final Layout layout;
    private final RowLikelihood rows;
    private final IntPredicate isHeld;
    private double @Nullable [] lastPoint;
    private Matrix lastHessian = new Matrix(0, 0);

    /** The same with some parameters held, whose columns of the Hessian then cost no passes. */
    static Likelihood holding(PackedData data, LatentRegression regression, IntPredicate isHeld) {
        return new HeldLikelihood(new SystemLikelihood(data, regression, isHeld), isHeld);
    }

    SystemLikelihood(PackedData data, LatentRegression regression) {
        this(data, regression, _ -> false);
    }

    private SystemLikelihood(PackedData data, LatentRegression regression, IntPredicate isHeld) {
        this.isHeld = isHeld;
        this.regression = regression;
        layout = data.layout;
        rows = new RowLikelihood(
                data,
                regression.logJacobian(),
                predictor -> new SystemRows(regression.systemImputer(predictor, Imputation.EXACT)));
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        if (!regression.isFeasible(theta)) {
            return Evaluation.INFEASIBLE;
        }
        try {
            if (curvature != Curvature.NONE && curvature != Curvature.OBSERVED) {
                return rows.evaluate(theta, curvature);
            }
            if (layout.isHeteroskedastic()) {
                Evaluation at = rows.evaluate(theta, Curvature.NONE);
                return new Evaluation(at.logLikelihood, at.score, () -> observed(theta));
            }
            Expectation expectation = regression.expect(theta, Imputation.EXACT);
            return new Evaluation(expectation.logLikelihood(), expectation.score(), () -> observed(theta));
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        return rows.logLikelihoods(points);
    }

    @Override
    public Likelihood inner() {
        return rows;
    }

    private Matrix observed(double[] theta) {
        if (lastPoint != null && Vectors.maxAbs(Vectors.minus(theta, lastPoint)) < SAME_POINT) {
            return lastHessian;
        }
        Matrix information = rows.evaluate(theta, Curvature.OBSERVED).information();

        for (int p = layout.coefficients; p < layout.size; p++) {
            if (isHeld.test(p)) {
                continue;
            }
            double[] column = scoreDrop(theta, p);
            for (int q = 0; q < layout.size; q++) {
                double share = q < layout.coefficients ? 1 : 0.5;
                information.add(q, p, share * column[q]);
                information.add(p, q, share * column[q]);
            }
        }
        lastPoint = theta;
        lastHessian = information;
        return information;
    }

    private double[] scoreDrop(double[] theta, int position) {
        double step = STEP;
        for (int level = 1; position < layout.linear && level <= layout.freeCuts(layout.owner(position)); level++) {
            step = Math.min(step, STEP * layout.width(theta, layout.owner(position), level));
        }
        double[] below = theta.clone();
        double[] above = theta.clone();
        below[position] -= step;
        above[position] += step;
        Evaluation low = evaluate(below, Curvature.NONE);
        Evaluation high = evaluate(above, Curvature.NONE);
        return low.isFinite() && high.isFinite()
                ? Vectors.times(0.5 / step, Vectors.minus(low.score, high.score))
                : Vectors.times(Double.NaN, theta);
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED;
    }

    @Override
    public boolean hasAnalyticHessian() {
        return false;
    }

    @Override
    public double rounding(double[] theta) {
        return ROUNDING * rows.rounding(theta);
    }
}
