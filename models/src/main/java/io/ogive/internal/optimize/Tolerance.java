package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Vectors;

/**
 * Where a search may end before the last digits.
 *
 * @param criterion as in {@link Direction}
 * @param step the longest move of any parameter. On the way to a limit at infinity the criterion vanishes, but the steps do not
 */
public record Tolerance(double criterion, double step) {
    public static final Tolerance NONE = new Tolerance(0, 0);

    /** Over this the Hessian changes in its third digit. */
    private static final double LONGEST_STEP = 1e-3;

    /** A single separated row among n takes steps of over 0.15/√n in orthonormal coordinates. */
    private static final double STEP_BY_ROOT = 0.1;

    public static Tolerance of(double criterion, double rows) {
        return new Tolerance(criterion, Math.min(LONGEST_STEP, STEP_BY_ROOT / Math.sqrt(rows)));
    }

    /** The unit is that of {@link Likelihood#unit}. */
    public boolean isMet(Direction direction, double unit) {
        return !direction.ridged()
                && direction.criterion() < criterion * unit
                && Vectors.maxAbs(direction.step()) < step;
    }
}
