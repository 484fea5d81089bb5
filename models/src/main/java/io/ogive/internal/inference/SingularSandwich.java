package io.ogive.internal.inference;

import io.ogive.Warning;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.List;

/**
 * What a singular outer product of scores does to robust and clustered errors. At the maximum, a cluster's score is zero in any
 * direction that it alone determines, so the sandwich has no variance there.
 */
final class SingularSandwich {
    /** A variance below this share of the model-based one is what is left of the score at convergence. */
    private static final double ZERO = 1e-10;

    /** A parameter depends on those directions if they hold this share of its model-based variance. */
    private static final double NOTABLE = 0.02;

    private static final int MOST_NAMES = 4;

    /** The entries whose sandwich variance is zero in theory. */
    final List<Integer> withoutVariance = new ArrayList<>();

    final List<Warning> warnings = new ArrayList<>();

    /** The meat is over the weight of a typical row. Without clusters their number is 0. A repaired meat has its own warning. */
    SingularSandwich(
            Parameterization names, double[] theta, Matrix information, Matrix meat, int clusters, boolean repaired) {
        Cholesky factor = Cholesky.of(information);
        if (factor == null || !meat.isFinite() || Cholesky.of(meat.plus(-ZERO, information)) != null) {
            return;
        }
        Matrix whitening = whitening(factor, theta.length);
        Eigen eigen = new Eigen(whitening.transpose().sandwich(meat));
        double[] ratios = eigen.values();
        double[][] loadings =
                names.jacobian(theta).times(whitening).times(eigen.vectors()).toRows();
        List<Integer> understated = new ArrayList<>();
        for (int i = 0; i < loadings.length; i++) {
            double total = Vectors.dot(loadings[i], loadings[i]);
            double lost = 0;
            double kept = 0;
            for (int k = 0; k < ratios.length; k++) {
                double square = loadings[i][k] * loadings[i][k];
                lost += ratios[k] < ZERO ? square : 0;
                kept += ratios[k] < ZERO ? 0 : ratios[k] * square;
            }
            if (kept < ZERO * total) {
                withoutVariance.add(i);
            } else if (!repaired && lost > NOTABLE * total && (clusters == 0 || clusters > theta.length)) {
                understated.add(i);
            }
        }
        String unit = clusters > 0 ? "cluster" : "row";
        warn(
                names,
                withoutVariance,
                repaired
                        ? "the two-way clustered variance of %s is not positive, so no standard error is given"
                        : "every " + unit + " is fitted exactly in %s, so the "
                                + (clusters > 0 ? "clustered" : "robust")
                                + " variance is zero and no standard error is given");
        warn(
                names,
                understated,
                "one " + unit + " alone determines a part of %s, so the standard error leaves out that " + unit
                        + "'s variance and is too small");
    }

    /** The W for which W'HW is the identity, from the factor of H. */
    static Matrix whitening(Cholesky factor, int order) {
        Matrix whitening = Matrix.identity(order);
        for (int p = 0; p < order; p++) {
            whitening.setColumn(p, factor.solveFactor(whitening.column(p)));
        }
        return whitening;
    }

    private void warn(Parameterization names, List<Integer> entries, String format) {
        List<ParameterId> ids = entries.stream().map(names.ids()::get).toList();
        if (!ids.isEmpty()) {
            String some = String.join(
                    ", ", ids.stream().limit(MOST_NAMES).map(ParameterId::name).toList());
            warnings.add(Warnings.of(
                    Warning.Code.SINGULAR_SANDWICH,
                    format.formatted(
                            some + (ids.size() > MOST_NAMES ? " and " + (ids.size() - MOST_NAMES) + " more" : "")),
                    ids));
        }
    }
}
