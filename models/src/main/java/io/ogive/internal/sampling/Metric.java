package io.ogive.internal.sampling;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;

/** The precision M of a normal approximation, as far as a {@link Hamiltonian} move needs it. */
interface Metric {

    /** M⁻¹g. */
    double[] solve(double[] gradient);

    /** A draw from N(0, M⁻¹). */
    double[] draw(RandomStream random);

    /** v'Mv. */
    double squaredLength(double[] velocity);

    static Metric of(Matrix precision) {
        Cholesky factor = Cholesky.require(precision);
        return new Metric() {
            @Override
            public double[] solve(double[] gradient) {
                return factor.solve(gradient);
            }

            @Override
            public double[] draw(RandomStream random) {
                return factor.solveFactor(random.normals(precision.rows));
            }

            @Override
            public double squaredLength(double[] velocity) {
                return Vectors.dot(velocity, precision.times(velocity));
            }
        };
    }
}
