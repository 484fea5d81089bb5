package io.ogive.internal.predict;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.PartialCorrelations;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.plan.DependentErrors;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** Draws correlated standard normals, each a function of a key and a row's tag. */
final class CorrelatedNormals {
    private final Cholesky factor;

    /**
     * Errors whose correlation is not known, as those of a switching model's regimes, are independent given the others.
     *
     * @param correlation of two different errors; NaN where it is not known
     */
    CorrelatedNormals(List<String> names, ToDoubleBiFunction<Integer, Integer> correlation) {
        int size = names.size();
        Matrix stated = Matrix.identity(size);
        List<int[]> known = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            for (int i = 0; i < j; i++) {
                stated.setSymmetric(i, j, correlation.applyAsDouble(i, j));
                if (!Double.isNaN(stated.get(i, j))) {
                    known.add(new int[] {i, j});
                }
            }
        }
        try {
            Correlations structure = new PartialCorrelations(size, known);
            factor = Cholesky.require(structure.matrix(structure.parameters(stated), 0));
        } catch (SingularMatrixException singular) {
            throw new BadInputException("the correlations are not positive definite"
                    + DependentErrors.blame(DependentErrors.of(names, stated)));
        }
    }

    double draw(int j, long key, long tag) {
        double error = 0;
        for (int i = 0; i <= j; i++) {
            if (factor.get(i, j) != 0) {
                error += factor.get(i, j) * Gauss.quantile(Counters.uniform(Counters.key(key, i), tag));
            }
        }
        return error;
    }
}
