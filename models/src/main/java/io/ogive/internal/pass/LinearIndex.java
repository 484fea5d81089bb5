package io.ogive.internal.pass;

import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Slot;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.scalar.Gauss;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;

/**
 * The rows of a pattern with at most one censored value, as linear functions of a vector f of their data.
 *
 * <p>f holds each equation's regressors and its standardised residual at the mode, and then a 1. Each equation's error at its
 * bound is f'uₖ(θ). Given the other errors, the censored one is a standard normal above a = f'g(θ), where g = ±Σₖ Ωⱼₖuₖ/√Ωⱼⱼ.
 * If its range has two ends, θ multiplies every row's width by the same 1 + s(θ).
 */
public final class LinearIndex {
    /** The length of f. */
    public final int size;

    private final Pattern pattern;
    private final Predictor mode;
    private final Layout layout;
    private final int[] applying;

    /** Where each equation that applies starts in f. */
    private final int[] first;

    /** The censored equation, or -1. */
    private final int censored;

    private final double[] weightsAtMode;
    private final double widthFactorAtMode;

    public LinearIndex(Pattern pattern, Predictor mode, Precisions atMode) {
        this.pattern = pattern;
        this.mode = mode;
        layout = mode.layout;
        applying = mode.groups().get(pattern.group);
        first = new int[applying.length];
        int next = 0;
        int hidden = -1;
        for (int k = 0; k < applying.length; k++) {
            first[k] = next;
            next += layout.columns(applying[k]) + 1;
            hidden = pattern.cell(applying[k]) == Cell.POINT ? hidden : applying[k];
        }
        size = next + 1;
        censored = hidden;
        weightsAtMode = isCensored() ? weights(mode.theta, atMode) : new double[size];
        widthFactorAtMode = isTwoSided() ? widthFactor(mode.theta, atMode) : 0;
    }

    public boolean isCensored() {
        return censored >= 0;
    }

    public boolean isTwoSided() {
        return isCensored() && pattern.cell(censored) == Cell.BETWEEN;
    }

    /** Whether some equation shows its value. */
    public boolean hasObserved() {
        return applying.length > (isCensored() ? 1 : 0);
    }

    /** The change of g from the mode, and then s. */
    public double[] change(double[] theta, Precisions precisions) {
        double[] change = new double[size + 1];
        if (isCensored()) {
            System.arraycopy(Vectors.minus(weights(theta, precisions), weightsAtMode), 0, change, 0, size);
        }
        change[size] = isTwoSided() ? widthFactor(theta, precisions) / widthFactorAtMode - 1 : 0;
        return change;
    }

    /**
     * The log density of the observed values of rows with a total weight and the cross-product Σff'. Their precision is
     * Ω - ΩⱼΩⱼ'/Ωⱼⱼ.
     */
    public double observedLogDensity(double[] theta, Precisions precisions, double weight, Matrix gram) {
        Matrix omega = precisions.of(pattern.group);
        double sum = weight * precisions.logNormalizer(pattern.group);
        if (isCensored()) {
            sum += weight * (Gauss.LOG_ROOT_TWO_PI - 0.5 * StrictMath.log(omega.get(censored, censored)));
        }
        for (int k = 0; k < applying.length; k++) {
            int i = applying[k];
            if (i != censored) {
                double[] own = new double[size];
                addGap(k, theta, 1, own);
                double[] weighted = new double[size];
                for (int l = 0; l < applying.length; l++) {
                    int j = applying[l];
                    double explained = isCensored()
                            ? omega.get(i, censored) * omega.get(j, censored) / omega.get(censored, censored)
                            : 0;
                    addGap(l, theta, j == censored ? 0 : omega.get(i, j) - explained, weighted);
                }
                sum -= 0.5 * Vectors.dot(own, gram.times(weighted));
            }
        }
        return sum;
    }

    /** One row's f. */
    public double[] row(Block block, int row) {
        double[] f = new double[size];
        for (int k = 0; k < applying.length; k++) {
            int j = applying[k];
            int columns = layout.columns(j);
            double mean = Columns.get(block.slot(j, Slot.OFFSET), row);
            for (int c = 0; c < columns; c++) {
                f[first[k] + c] = Columns.get(block.regressors(j), (long) c * block.stride + row);
                mean += f[first[k] + c] * mode.theta[layout.firstCoefficient(j) + c];
            }
            double bound = mode.isCategorical(j) ? cut(mode.theta, j) : Columns.get(block.slot(j, Slot.BOUND), row);
            f[first[k] + columns] = (bound - mean) / mode.sd(j);
        }
        f[size - 1] = 1;
        return f;
    }

    /** The a of a row at the mode. */
    public double lowerEnd(double[] f) {
        return Vectors.dot(f, weightsAtMode);
    }

    /** The standardised width of a row's range at the mode. */
    public double width(Block block, int row) {
        if (!isTwoSided()) {
            return Double.POSITIVE_INFINITY;
        }
        return widthFactorAtMode
                * (mode.isCategorical(censored) ? 1 : Columns.get(block.slot(censored, Slot.WIDTH), row));
    }

    /** Writes f for a block's rows, into a matrix with the block's stride. */
    void rows(Block block, MemorySegment f, Workspace w) {
        long column = (long) block.stride * Double.BYTES;
        for (int k = 0; k < applying.length; k++) {
            int j = applying[k];
            int columns = layout.columns(j);
            MemorySegment.copy(block.regressors(j), 0, f, first[k] * column, columns * column);
            MemorySegment residual = mode.gap(block, j, 1 / mode.sd(j), w);
            MemorySegment.copy(residual, 0, f, (first[k] + columns) * column, column);
        }
        MemorySegment.copy(w.ones, 0, f, (size - 1) * column, column);
    }

    MemorySegment lowerEnds(Block block, MemorySegment f, Workspace w) {
        MemorySegment a = w.take();
        w.loops.combine(f, block.stride, size, weightsAtMode, 0, a, block.rows);
        return a;
    }

    MemorySegment widths(Block block, Workspace w) {
        return w.affine(
                widthFactorAtMode,
                mode.isCategorical(censored) ? w.ones : block.slot(censored, Slot.WIDTH),
                0,
                block.rows);
    }

    private double[] weights(double[] theta, Precisions precisions) {
        Matrix omega = precisions.of(pattern.group);
        double factor = pattern.cell(censored).side() / Math.sqrt(omega.get(censored, censored));
        double[] g = new double[size];
        for (int k = 0; k < applying.length; k++) {
            addGap(k, theta, factor * omega.get(censored, applying[k]), g);
        }
        return g;
    }

    /** Adds a multiple of uₖ. */
    private void addGap(int k, double[] theta, double factor, double[] sum) {
        int j = applying[k];
        int columns = layout.columns(j);
        for (int c = 0; c < columns; c++) {
            int p = layout.firstCoefficient(j) + c;
            sum[first[k] + c] -= factor * (theta[p] - mode.theta[p]);
        }
        sum[first[k] + columns] += factor * mode.sd(j);
        sum[size - 1] += mode.isCategorical(j) ? factor * (cut(theta, j) - cut(mode.theta, j)) : 0;
    }

    private double cut(double[] theta, int j) {
        return layout.cut(theta, j, Math.max(0, pattern.level(j) - 1));
    }

    private double widthFactor(double[] theta, Precisions precisions) {
        double perSd = Math.sqrt(precisions.of(pattern.group).get(censored, censored));
        return mode.isCategorical(censored) ? perSd * layout.width(theta, censored, pattern.level(censored)) : perSd;
    }
}
