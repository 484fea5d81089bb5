package io.ogive.internal.pass;

import io.ogive.internal.data.Pattern;
import io.ogive.internal.family.Cell;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.Arrays;

/**
 * What the rows of one pattern share at one value of the covariance. Some errors are seen. Given those, the hidden ones
 * are normal, and some contrasts of them lie in a box; standardised, these are its coordinates z. A contrast is one error,
 * reflected if its cell is open below, or in a choice a difference of two.
 */
final class Geometry {
    final Pattern pattern;

    /** The equations that show a value. */
    final int[] seen;

    /** The other equations that apply. */
    final int[] hidden;

    /** Turns the seen errors into independent standard normals. */
    final double[][] whitening;

    final double logNormalizer;

    /** The regression of the hidden errors on the seen ones. */
    final double[][] regression;

    /** The coordinates, as weights on the hidden errors less their regression. */
    final double[][] contrasts;

    final double[][] correlation;
    final double[][] precision;

    /** The regression of the hidden errors on the coordinates. */
    final double[][] gain;

    /** The covariance of the hidden errors given the coordinates: zero unless they are fewer. */
    final Matrix leftOver;

    /** Throws {@link io.ogive.internal.linalg.SingularMatrixException} where the covariance is singular. */
    Geometry(Pattern pattern, Matrix covariance) {
        this.pattern = pattern;
        int[] all = Vectors.range(0, covariance.rows);
        seen = Arrays.stream(all).filter(j -> pattern.cell(j) == Cell.POINT).toArray();
        hidden = Arrays.stream(all)
                .filter(j -> pattern.applies(j) && pattern.cell(j) != Cell.POINT)
                .toArray();
        Cholesky ofSeen = Cholesky.require(covariance.select(seen, seen));
        whitening = Matrix.identity(seen.length).toRows();
        Arrays.setAll(whitening, i -> ofSeen.solveFactor(whitening[i]));
        logNormalizer = -0.5 * ofSeen.logDeterminant() - seen.length * Gauss.LOG_ROOT_TWO_PI;
        Matrix slopes = ofSeen.solve(covariance.select(seen, hidden)).transpose();
        regression = slopes.toRows();
        Matrix conditional = covariance
                .select(hidden, hidden)
                .plus(-1, slopes.times(covariance.select(seen, hidden)))
                .symmetrized();
        Matrix weights = standardized(rawContrasts(), conditional);
        contrasts = weights.toRows();
        Matrix between = weights.sandwich(conditional);
        for (int k = 0; k < between.rows; k++) {
            between.set(k, k, 1);
        }
        correlation = between.toRows();
        Cholesky ofBox = Cholesky.require(between);
        precision = ofBox.inverse().toRows();
        Matrix onCoordinates = ofBox.solve(weights.times(conditional)).transpose();
        gain = onCoordinates.toRows();
        leftOver = weights.rows < hidden.length
                ? conditional.plus(-1, onCoordinates.sandwich(between))
                : new Matrix(hidden.length, hidden.length);
    }

    /**
     * A choice's utilities are differences from the base alternative. The chosen one exceeds each other that is on offer,
     * and zero if the base is; where the base is chosen, each is below zero like a probit's.
     */
    private Matrix rawContrasts() {
        int chosen = -1;
        Matrix rows = new Matrix(hidden.length, hidden.length);
        for (int h = 0; h < hidden.length; h++) {
            Cell cell = pattern.cell(hidden[h]);
            chosen = cell == Cell.LARGEST || cell == Cell.LARGEST_ABOVE ? h : chosen;
            rows.set(h, h, cell.side());
        }
        for (int h = 0; h < hidden.length && chosen >= 0; h++) {
            rows.set(h, chosen, 1);
        }
        int unbounded = chosen >= 0 && pattern.cell(hidden[chosen]) == Cell.LARGEST ? chosen : -1;
        int[] every = Vectors.range(0, hidden.length);
        return rows.select(Arrays.stream(every).filter(h -> h != unbounded).toArray(), every);
    }

    private static Matrix standardized(Matrix contrasts, Matrix conditional) {
        double[] variances = contrasts.sandwich(conditional).diagonal();
        for (int k = 0; k < contrasts.rows; k++) {
            for (int h = 0; h < contrasts.columns; h++) {
                contrasts.set(k, h, contrasts.get(k, h) / Math.sqrt(variances[k]));
            }
        }
        return contrasts;
    }
}
