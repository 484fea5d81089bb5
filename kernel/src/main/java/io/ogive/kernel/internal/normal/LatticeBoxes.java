package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Probabilities and moments of boxes in any dimension, by the GHK simulator (Geweke 1991; Hajivassiliou and McFadden 1998;
 * Keane 1994; Genz 1992) on a lattice that each row shifts at random. The lanes hold the lattice's points, so one row is
 * as fast as many.
 *
 * <p>The moments are not averages of the draws. They follow from the exact gradient of the simulated log probability, by
 * the identities that hold for the true one. A score built from them is then the gradient of the simulated likelihood,
 * as a line search needs.
 */
public final class LatticeBoxes {
    private final Scratch s;
    private final Loops loops;
    private final Lattice lattice;
    private final long key;
    private final Box box;
    private final int size;

    /** The current row's coordinates, in the order of integration, and the Cholesky factor in that order. */
    private final int[] order;

    private final double[][] factor;

    /** The sum of the points' weights over exp(logScale), and its gradient by the mean and by the factor. */
    private double logScale;

    private double total;
    private final double[] byMean;
    private final double[][] byFactor;

    private LatticeBoxes(Scratch scratch, Lattice lattice, long key, Box box) {
        s = scratch;
        loops = scratch.loops;
        this.lattice = lattice;
        this.key = key;
        this.box = box;
        size = box.size();
        order = new int[size];
        factor = new double[size][size];
        byMean = new double[size];
        byFactor = new double[size][size];
    }

    /**
     * The results are new columns of the scratch.
     *
     * @param tightness for each coordinate, a column that is larger where its range is less likely. Such coordinates go
     *     first, which cuts the error. It must not change with the parameters, or the likelihood would jump
     * @param tags each row's tag for random numbers
     */
    public static BoxMoments moments(
            Box box, MemorySegment[] tightness, MemorySegment tags, Lattice lattice, long key, Scratch scratch) {
        BoxMoments out = BoxMoments.zeros(box.size(), box.rows(), scratch);
        LatticeBoxes simulator = new LatticeBoxes(scratch, lattice, key, box);
        for (int row = 0; row < box.rows(); row++) {
            simulator.prepare(tightness, row);
            for (int from = 0; from < lattice.size; from += Columns.ROWS) {
                scratch.checkCancelled();
                int mark = scratch.mark();
                simulator.add(row, tags.getAtIndex(JAVA_LONG, row), from, Math.min(Columns.ROWS, lattice.size - from));
                scratch.release(mark);
            }
            simulator.write(row, out);
        }
        return out;
    }

    private void prepare(MemorySegment[] tightness, int row) {
        for (int k = 0; k < size; k++) {
            int index = k;
            for (; index > 0 && get(tightness[order[index - 1]], row) < get(tightness[k], row); index--) {
                order[index] = order[index - 1];
            }
            order[index] = k;
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = box.correlation()[order[i]][order[j]];
                for (int k = 0; k < j; k++) {
                    rest -= factor[i][k] * factor[j][k];
                }
                factor[i][j] = i == j ? Math.sqrt(rest) : rest / factor[j][j];
            }
            Arrays.fill(byFactor[i], 0);
        }
        Arrays.fill(byMean, 0);
        total = 0;
        logScale = Double.NEGATIVE_INFINITY;
    }

    /** One coordinate at each point: its range given the earlier draws, its draw, and the densities at its ends. */
    private final class Stage {
        final Box range;
        final MemorySegment uniform;
        final MemorySegment draw;
        final MemorySegment lowerDensity;
        final MemorySegment upperDensity;

        /** The derivative of the weights' sum by the draw. */
        final MemorySegment adjoint;

        Stage(int k, int row, MemorySegment uniform, Stage[] earlier, MemorySegment logWeight, int n) {
            this.uniform = uniform;
            double diagonal = factor[k][k];
            MemorySegment lower = s.constant(get(box.lower()[order[k]], row) / diagonal, n);
            for (int j = 0; j < k; j++) {
                s.accumulate(-factor[k][j] / diagonal, earlier[j].draw, lower, n);
            }
            MemorySegment widths = box.width()[order[k]];
            MemorySegment width = widths == null ? null : s.constant(get(widths, row) / diagonal, n);
            range = Box.range(lower, width, n);
            range.marginalMoments(0, s);
            s.accumulate(1, s.ranges.logMass, logWeight, n);
            lowerDensity = s.affine(1, width == null ? s.ranges.mean : s.ranges.lowerDensity, 0, n);
            upperDensity = width == null ? lowerDensity : s.affine(1, s.ranges.upperDensity, 0, n);
            draw = k < size - 1 ? range.quantile(0, uniform, s) : lower;
            adjoint = s.constant(0, n);
        }
    }

    private void add(int row, long tag, int from, int n) {
        Stage[] stages = new Stage[size];
        MemorySegment weight = s.constant(0, n);
        for (int k = 0; k < size; k++) {
            MemorySegment uniform = k < size - 1 ? lattice.uniforms(k, key, tag, from, n, s) : s.ones;
            stages[k] = new Stage(k, row, uniform, stages, weight, n);
        }
        rescale(weight, n);
        loops.affine(1, weight, -logScale, weight, n);
        loops.exp(weight, weight, n);
        total += s.dot(weight, s.ones, n);
        for (int k = size - 1; k >= 0; k--) {
            int mark = s.mark();
            reverse(k, stages, weight, n);
            s.release(mark);
        }
    }

    /** Carries the derivatives of the weights' sum from a stage's ends back to the mean, the factor and earlier draws. */
    private void reverse(int k, Stage[] stages, MemorySegment weight, int n) {
        Stage stage = stages[k];
        MemorySegment lower = stage.range.lower()[0];
        MemorySegment width = stage.range.width()[0];
        boolean drawn = k < size - 1;
        MemorySegment byShift = s.multiply(-1, weight, stage.lowerDensity, 0, n);
        if (drawn) {
            loops.multiplyAdd(
                    1,
                    stage.adjoint,
                    drawSlope(stage, lower, s.affine(-1, stage.uniform, 1, n), n),
                    byShift,
                    byShift,
                    n);
        }
        double byWidth = 0;
        if (width != null) {
            MemorySegment byUpper = s.multiply(1, weight, stage.upperDensity, 0, n);
            if (drawn) {
                MemorySegment upper = s.add(1, lower, 1, width, n);
                loops.multiplyAdd(1, stage.adjoint, drawSlope(stage, upper, stage.uniform, n), byUpper, byUpper, n);
            }
            byWidth = s.dot(byUpper, width, n);
            s.accumulate(1, byUpper, byShift, n);
        }
        double diagonal = factor[k][k];
        byMean[k] -= s.dot(byShift, s.ones, n) / diagonal;
        byFactor[k][k] -= (s.dot(byShift, lower, n) + byWidth) / diagonal;
        for (int j = 0; j < k; j++) {
            byFactor[k][j] -= s.dot(byShift, stages[j].draw, n) / diagonal;
            s.accumulate(-factor[k][j] / diagonal, byShift, stages[j].adjoint, n);
        }
    }

    /** The derivative of an inverse-CDF draw z by an end: the share of the mass beyond z, times φ(end)/φ(z). */
    private MemorySegment drawSlope(Stage stage, MemorySegment end, MemorySegment share, int n) {
        MemorySegment ratio = s.multiply(0.5, s.add(1, stage.draw, -1, end, n), s.add(1, stage.draw, 1, end, n), 0, n);
        loops.exp(ratio, ratio, n);
        return s.multiply(1, ratio, share, 0, n);
    }

    /** Raises the scale to the largest log weight, so that no weight overflows and not all underflow. */
    private void rescale(MemorySegment logWeight, int n) {
        double largest = logScale;
        for (int i = loops.firstOutside(logWeight, Double.NEGATIVE_INFINITY, largest, 0, n);
                i < n && !Double.isNaN(largest);
                i = loops.firstOutside(logWeight, Double.NEGATIVE_INFINITY, largest, i + 1, n)) {
            largest = get(logWeight, i);
        }
        double shrink = StrictMath.exp(logScale - largest);
        logScale = largest;
        total *= shrink;
        for (int i = 0; i < size; i++) {
            byMean[i] *= shrink;
            for (int j = 0; j <= i; j++) {
                byFactor[i][j] *= shrink;
            }
        }
    }

    /**
     * With L the factor, and g and G the gradients of the log probability by the mean and by L, the whitened variable
     * has mean L'g. Its second moment is I plus the lower triangle of L'G, mirrored.
     */
    private void write(int row, BoxMoments out) {
        set(out.logMass(), row, logScale + StrictMath.log(total / lattice.size));
        double[] mean = new double[size];
        double[][] covariance = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int k = i; k < size; k++) {
                mean[i] += factor[k][i] * byMean[k] / total;
            }
            for (int j = 0; j <= i; j++) {
                double sum = (i == j ? 1 : 0) - mean[i] * mean[j];
                for (int k = i; k < size; k++) {
                    sum += factor[k][i] * byFactor[k][j] / total;
                }
                covariance[i][j] = sum;
                covariance[j][i] = sum;
            }
        }
        double[] half = new double[size];
        for (int i = 0; i < size; i++) {
            set(out.mean()[order[i]], row, Triangles.dot(factor[i], mean, i + 1));
            for (int k = 0; k < size; k++) {
                half[k] = Triangles.dot(factor[i], covariance[k], i + 1);
            }
            for (int j = 0; j <= i; j++) {
                set(out.covariance()[order[i]][order[j]], row, Triangles.dot(factor[j], half, j + 1));
            }
        }
    }
}
