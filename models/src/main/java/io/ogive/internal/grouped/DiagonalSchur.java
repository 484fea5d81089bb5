package io.ogive.internal.grouped;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.runtime.Call;
import java.util.Arrays;

/**
 * The Schur complement of one factor with one effect for each of very many levels. Conjugate gradients solve it exactly, and its
 * determinant is taken as that of its diagonal. Where the levels of the two factors meet at random, with n and n' rows each, that
 * leaves out about 1/(2nn') for each level.
 */
final class DiagonalSchur implements SchurComplement {
    private static final double RESIDUAL = 1e-20;
    private static final int MOST_STEPS = 2_000;

    private final EffectLoadings loadings;
    private final Couplings couplings;

    /** The diagonals of H₂₂ and of the complement. */
    private final double[] own;

    private final double[] diagonal;

    DiagonalSchur(EffectLoadings loadings, Couplings couplings, int order) {
        this.loadings = loadings;
        this.couplings = couplings;
        own = new double[order];
        diagonal = new double[order];
    }

    @Override
    public void factor(double[] information) {
        Arrays.fill(own, 1);
        double[] values = loadings.values[loadings.firstEntry[1]];
        int[] positions = loadings.positions[loadings.firstEntry[1]];
        for (int row = 0; row < information.length; row++) {
            own[positions[row] - loadings.firstEffect[1]] += information[row] * values[row] * values[row];
        }
        System.arraycopy(own, 0, diagonal, 0, own.length);
        for (double[] entries : couplings.values()) {
            for (int slot = 0; slot < entries.length; slot++) {
                diagonal[couplings.columns()[slot]] -= entries[slot] * entries[slot];
            }
        }
    }

    @Override
    public double logDeterminant() {
        return Arrays.stream(diagonal).map(StrictMath::log).sum();
    }

    @Override
    public double[] solve(double[] b) {
        double[] x = new double[b.length];
        double[] residual = b;
        double[] direction = overDiagonal(b);
        double size = Vectors.dot(residual, direction);
        double goal = RESIDUAL * size;
        for (int step = 0; step < MOST_STEPS && size > goal; step++) {
            Call.stopIfInterrupted();
            double[] image = times(direction);
            double length = size / Vectors.dot(direction, image);
            x = Vectors.plus(x, length, direction);
            residual = Vectors.plus(residual, -length, image);
            double[] scaled = overDiagonal(residual);
            double next = Vectors.dot(residual, scaled);
            direction = Vectors.plus(scaled, next / size, direction);
            size = next;
        }
        return x;
    }

    private double[] overDiagonal(double[] x) {
        double[] scaled = new double[x.length];
        Arrays.setAll(scaled, i -> x[i] / diagonal[i]);
        return scaled;
    }

    private double[] times(double[] x) {
        double[] through = new double[loadings.firstEffect[1]];
        couplings.subtractTimes(x, through);
        double[] image = new double[x.length];
        Arrays.setAll(image, i -> own[i] * x[i]);
        couplings.subtractTransposeTimes(Vectors.times(-1, through), image);
        return image;
    }

    @Override
    public void invert() {}

    @Override
    public double inverse(int i, int j) {
        return i == j ? 1 / diagonal[i] : 0;
    }

    @Override
    public void timesInverse(int[] columns, double[] values, int first, int count, double[] out) {
        for (int i = 0; i < count; i++) {
            out[i] = values[first + i] / diagonal[columns[first + i]];
        }
    }
}
