package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations.Pair;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import java.util.List;

/**
 * How the correlations of pairs that never meet follow the others, which matters where a sweep draws absent errors too. They
 * keep Ω = R⁻¹ zero at those pairs (Dempster 1972), so a change X keeps ΩXΩ zero there.
 */
final class Completion {
    private final Matrix omega;
    private final List<Pair> missing;
    private final Cholesky information;

    Completion(Matrix omega, List<Pair> missing) {
        this.omega = omega;
        this.missing = missing;
        Matrix products = new Matrix(missing.size(), missing.size());
        for (int b = 0; b < missing.size(); b++) {
            int k = missing.get(b).first();
            int l = missing.get(b).second();
            for (int a = 0; a < missing.size(); a++) {
                int i = missing.get(a).first();
                int j = missing.get(a).second();
                products.set(a, b, omega.get(i, k) * omega.get(j, l) + omega.get(i, l) * omega.get(j, k));
            }
        }
        information = Cholesky.require(products);
    }

    /** A change in the covariance, with the elements at the missing pairs that its others imply. */
    Matrix ofChange(Matrix x) {
        return x.plus(-1, multipliers(omega.sandwich(x)));
    }

    /** A gradient by all correlations, as one by those that are parameters. */
    Matrix ofGradient(Matrix gradient) {
        return gradient.plus(-1, omega.sandwich(multipliers(gradient)));
    }

    /** The Λ that is zero but at the missing pairs, and for which ΩΛΩ equals a matrix there. */
    private Matrix multipliers(Matrix matrix) {
        double[] values = information.solve(missing.stream()
                .mapToDouble(pair -> matrix.get(pair.first(), pair.second()))
                .toArray());
        Matrix multipliers = new Matrix(omega.rows, omega.rows);
        for (int a = 0; a < values.length; a++) {
            multipliers.setSymmetric(missing.get(a).first(), missing.get(a).second(), values[a]);
        }
        return multipliers;
    }
}
