package io.ogive.internal.fit;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MillsPass;

/**
 * The second of two steps for one outcome: least squares on W = [X, m], in internal units. The response is the residual
 * from the system's start, which is least squares on X, so that a close fit loses no digits in the sum of squares.
 */
final class MillsRegression {
    /** A column is a combination of others if they leave less than this share of its sum of squares. */
    private static final double EXPLAINED = 1e-11;

    final int equation;

    /** The positions of W among the columns of the pass. */
    final int[] columns;

    /** What to add to the start's coefficients, and then λ, which is zero if m is collinear with X. */
    final double[] step;

    /** (W'W)⁻¹; NaN if m is collinear with X. */
    final Matrix bread;

    final boolean collinear;
    final MillsPass.Sums sums;

    private final MillsPass pass;

    /** The residual, as a combination of the columns of the pass. */
    private final double[] residual;

    MillsRegression(MillsPass pass, double[] statistic, Layout layout, int selector, int equation) {
        this.pass = pass;
        this.equation = equation;
        sums = pass.over(statistic, equation, equation);
        int k = layout.columns(equation);
        columns = Vectors.range(layout.firstCoefficient(equation), layout.firstCoefficient(equation) + k + 1);
        columns[k] = pass.column(selector);
        Matrix gram = sums.plain().select(columns, columns);
        Cholesky factor = Cholesky.of(gram);
        if (factor == null || factor.get(k, k) * factor.get(k, k) < EXPLAINED * gram.get(k, k)) {
            collinear = true;
            step = new double[k + 1];
            bread = Matrix.filled(k + 1, Double.NaN);
        } else {
            collinear = false;
            step = factor.solve(Vectors.select(sums.plain().column(pass.column(equation)), columns));
            bread = factor.inverse();
        }
        residual = new double[sums.plain().rows];
        residual[pass.column(equation)] = 1;
        for (int c = 0; c <= k; c++) {
            residual[columns[c]] = -step[c];
        }
    }

    double lambda() {
        return step[step.length - 1];
    }

    /** Whether nothing but rounding is left of the response. */
    boolean fitsExactly() {
        int response = pass.column(equation);
        return !(Vectors.dot(residual, sums.plain().times(residual))
                > EXPLAINED * sums.plain().get(response, response));
    }

    double variance() {
        return Math.max(0, covariance(this, sums));
    }

    /** The covariance of two outcomes' errors before selection, (e₁'e₂ + λ₁λ₂ Σδ)/n over the rows that they share. */
    double covariance(MillsRegression other, MillsPass.Sums shared) {
        int ones = pass.ones();
        double products = Vectors.dot(residual, shared.plain().times(other.residual));
        return (products + lambda() * other.lambda() * shared.timesDelta().get(ones, ones))
                / shared.plain().get(ones, ones);
    }
}
