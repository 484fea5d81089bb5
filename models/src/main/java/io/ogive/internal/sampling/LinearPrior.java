package io.ogive.internal.sampling;

import io.ogive.internal.data.Design;
import io.ogive.internal.family.Response;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.GramPass;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MomentsPass;
import java.util.ArrayList;
import java.util.List;

/**
 * The normal prior on the coefficients of means and log scales and on the cut points, in internal units: its log density is pull'θ - θ'Pθ/2.
 *
 * <p>The weak default is Zellner's (1986) g-prior, P = X'X/(n s²). It limits the root mean square of the linear predictor,
 * not each coefficient, so it is the same however the regressors are coded, and does not shrink the large, opposed
 * coefficients of a year and its square.
 */
final class LinearPrior {
    /** The s of an equation whose error has a variance of 1, and the prior sd of its free cut points. */
    private static final double LATENT_SCALE = 5;

    /** The s of a measured equation, in standard deviations of its response. Censoring can hide most of the latent variance. */
    private static final double MEASURED_SCALE = 10;

    /** The s of a log scale, whose regressors are orthonormal: each may change σ by a factor of about e. */
    private static final double LOG_SD_SCALE = 1;

    final Matrix precision;
    final double[] pull;

    /** The reported parameters that have no proper prior. */
    final List<Integer> improper = new ArrayList<>();

    LinearPrior(PriorSpec spec, ModelPlan model) {
        Parameterization names = model.unconstrained().parameterization();
        int size = model.firstCovariance();
        int[] linear = Vectors.range(0, size);
        double[] origin = new double[names.entries().size()];
        List<PriorSpec.Normal> stated = new ArrayList<>();
        List<Integer> indices = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            PriorSpec.Normal normal = spec.normals()
                    .getOrDefault(names.entries().get(i).name(), spec.normals().get(PriorSpec.EVERY));
            if (normal != null) {
                stated.add(normal);
                indices.add(i);
            } else if (!spec.weak() && !model.problem().parameterization().isFixed(i)) {
                improper.add(i);
            }
        }
        Matrix sum = spec.weak() && indices.size() < size ? weak(model) : new Matrix(size, size);
        Matrix rows =
                names.jacobian(origin).select(indices.stream().mapToInt(i -> i).toArray(), linear);
        if (spec.weak() && !indices.isEmpty() && indices.size() < size) {
            sum = sum.plus(-1, marginalPrecision(sum, rows));
        }
        double[] shift = names.values(origin);
        double[] pulls = new double[size];
        Matrix columns = rows.transpose();
        for (int k = 0; k < stated.size(); k++) {
            double[] row = Vectors.times(1 / stated.get(k).sd(), columns.column(k));
            sum.addOuterProduct(1, row);
            pulls = Vectors.plus(
                    pulls,
                    (stated.get(k).mean() - shift[indices.get(k)])
                            / stated.get(k).sd(),
                    row);
        }
        precision = sum;
        pull = pulls;
    }

    /**
     * The part of a precision that is the marginal prior of some linear functions. Without it, what remains is the prior
     * of the rest given those, so a stated prior replaces the default and does not multiply it.
     */
    private static Matrix marginalPrecision(Matrix precision, Matrix functions) {
        Matrix covariance = functions.sandwich(Cholesky.require(precision).inverse());
        return functions.transpose().sandwich(Cholesky.require(covariance).inverse());
    }

    private static Matrix weak(ModelPlan model) {
        Layout layout = model.data().layout;
        Matrix[] grams = GramPass.run(model.data().dataset, layout, MomentsPass.Rows.ALL, model.data().runner);
        double[] perRow = new double[layout.equations];
        for (int j = 0; j < perRow.length; j++) {
            Design design = model.data().design(j);
            Response family = design.response();
            double scale = family.hasUnits() ? MEASURED_SCALE * design.responseSd() : LATENT_SCALE;
            // A log rate has no natural zero, as it moves with the unit of time.
            scale += Math.abs(family.typicalIndex(design.meanBound()));
            // Alternatives share their coefficients, so each brings its part of one prior.
            int sharers = family.sharesScale() ? layout.equations : 1;
            perRow[j] = 1 / (model.data().dataset.weight(j) * scale * scale * sharers);
        }
        Matrix precision = Matrix.identity(layout.firstCovariance).times(1 / (LATENT_SCALE * LATENT_SCALE));
        for (int p = layout.linear; p < layout.firstCovariance; p++) {
            precision.set(p, p, 1 / (LOG_SD_SCALE * LOG_SD_SCALE));
        }
        for (int q = 0; q < layout.coefficients; q++) {
            for (int p = 0; p < layout.coefficients; p++) {
                double products = 0;
                for (int g = 0; g < grams.length && layout.owner(p) == layout.owner(q); g++) {
                    products += grams[g].get(p, q);
                }
                precision.set(p, q, products * perRow[layout.owner(p)]);
            }
        }
        return model.restricted(precision);
    }

    double logDensity(double[] theta) {
        return 0.5 * (Vectors.dot(pull, theta) + Vectors.dot(gradient(theta), theta));
    }

    /** By the linear parameters, which come first in θ. */
    double[] gradient(double[] theta) {
        return Vectors.minus(pull, precision.times(theta));
    }
}
