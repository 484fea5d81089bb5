package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The error of {@link PropagatedBoxes}, by the GHK simulator with the sites as its guide. Each coordinate is drawn from the
 * approximation given the earlier ones, with its own site replaced by its range. The weights then vary little, in any dimension,
 * where plain GHK's vary ever more. The approximation's own draws from the same points are the control variates.
 *
 * <p>The lanes hold the lattice's points, so it takes one row at a time.
 */
public final class SiteLattice {
    /**
     * A site falls away on the open side of a one-sided range, where the truth does not, and that gives the weights a heavy tail.
     * So the guide keeps this share of such a site's precision. Among twelve probits at ρ = 0.9, it cuts the error by two thirds.
     */
    private static final double KEPT = 0.45;

    private final PropagatedBoxes boxes;
    private final Lattice lattice;
    private final Scratch s;
    private final Loops loops;
    private final int points;
    private final int stride;

    /** The standardised innovations, and the draws about the approximation's mean; of the simulator and of the control. */
    private final MemorySegment innovations;

    private final MemorySegment draws;
    private final MemorySegment normals;
    private final MemorySegment controls;

    /** The current row's coordinates that are not points, and the Cholesky factors of the guide and of the approximation. */
    private int[] order = new int[0];

    private double[][] factor = new double[0][];
    private double[][] controlFactor = new double[0][];
    private final double[] sums;

    /** The lattice has at most {@link Columns#ROWS} points, in as many dimensions as the boxes. */
    public SiteLattice(PropagatedBoxes boxes, Lattice lattice) {
        this.boxes = boxes;
        this.lattice = lattice;
        s = boxes.m.columns;
        loops = s.loops;
        points = lattice.size;
        stride = Columns.padded(points);
        innovations = boxes.m.room((long) stride * boxes.size);
        draws = boxes.m.room((long) stride * boxes.size);
        normals = boxes.m.room((long) stride * boxes.size);
        controls = boxes.m.room((long) stride * boxes.size);

        sums = new double[boxes.size];
    }

    /** A row's coordinates that are not points, tightest first. */
    public int[] order(int row) {
        int[] sorted = new int[boxes.size];
        int hidden = 0;
        for (int k = 0; k < boxes.size; k++) {
            if (!boxes.isPoint(k, row)) {
                sums[k] = boxes.precision.value(k, 0, row) * covariance(k, k, row);
                int index = hidden++;
                for (; index > 0 && sums[sorted[index - 1]] < sums[k]; index--) {
                    sorted[index] = sorted[index - 1];
                }
                sorted[index] = k;
            }
        }
        return Arrays.copyOf(sorted, hidden);
    }

    /**
     * Adds a row's corrections from one shift of the lattice, which follows from a key and a tag. They are smooth in the
     * parameters for as long as the {@link #order} is the same.
     */
    public void add(int row, int[] coordinates, long key, long tag, BoxChanges out) {
        s.checkCancelled();
        order = coordinates;
        int mark = s.mark();
        MemorySegment weight = s.constant(prepare(row), points);
        for (int k = 0; k < order.length; k++) {
            int stage = s.mark();
            draw(k, row, lattice.uniforms(k, key, tag, 0, points, s), weight);
            s.release(stage);
        }
        loops.exp(weight, weight, points);
        double total = s.dot(weight, s.ones, points);
        Columns.set(out.logMass(), row, Columns.get(out.logMass(), row) + StrictMath.log(total / points));
        addMoments(draws, s.affine(1 / total, weight, 0, points), row, out);
        addMoments(controls, s.constant(-1.0 / points, points), row, out);
        s.release(mark);
    }

    private double covariance(int i, int j, int row) {
        return boxes.covariance.value(RowMatrices.packed(i, j), 0, row);
    }

    /** Finds the factors, and returns the log of the guide's integral over the approximation's. */
    private double prepare(int row) {
        double[][] matrix = new double[order.length][order.length];
        for (int i = 0; i < order.length; i++) {
            for (int j = 0; j <= i; j++) {
                matrix[i][j] = covariance(order[i], order[j], row);
            }
        }
        controlFactor = Triangles.factor(matrix);
        double shrinkage = 1;
        for (int k = 0; k < order.length; k++) {
            shrinkage *= ease(matrix, k, boxes.precision.value(order[k], 0, row) - guidePrecision(order[k], row));
        }
        factor = Triangles.factor(matrix);
        return -0.5 * StrictMath.log(shrinkage);
    }

    private double guidePrecision(int k, int row) {
        return boxes.precision.value(k, 0, row) * (boxes.width.value(k, 0, row) == Double.POSITIVE_INFINITY ? KEPT : 1);
    }

    /** Takes some precision from one coordinate of a covariance's lower triangle, and returns the factor on the precision's determinant. */
    private double ease(double[][] matrix, int k, double precision) {
        for (int i = 0; i < matrix.length; i++) {
            sums[i] = matrix[Math.max(i, k)][Math.min(i, k)];
        }
        double rest = 1 - precision * sums[k];
        for (int i = 0; i < matrix.length && precision != 0; i++) {
            double gain = precision / rest * sums[i];
            for (int j = 0; j <= i; j++) {
                matrix[i][j] += gain * sums[j];
            }
        }
        return rest;
    }

    /** Draws the k-th coordinate, and adds the log of its range's mass over its site's, both under the conditional cavity. */
    private void draw(int k, int row, MemorySegment uniform, MemorySegment logWeight) {
        int n = points;
        int at = order[k];
        double mean = boxes.mean.value(at, 0, row);
        double precision = boxes.precision.value(at, 0, row);
        // The site about the approximation's mean is exp(level + slope x - precision x²/2).
        double slope = boxes.shift.value(at, 0, row) - precision * mean;
        double level = boxes.logScale.value(at, 0, row) + mean * (slope + 0.5 * precision * mean);

        double sd = factor[k][k];
        double inflation = 1 / (1 - guidePrecision(at, row) * sd * sd);
        double cavitySd = sd * Math.sqrt(inflation);

        MemorySegment conditional = s.take();
        loops.combine(innovations, stride, k, factor[k], 0, conditional, n);
        MemorySegment centre = s.affine(inflation, conditional, -inflation * slope * sd * sd, n);
        MemorySegment a = s.affine(-1 / cavitySd, centre, (boxes.lower.value(at, 0, row) - mean) / cavitySd, n);
        MemorySegment b = s.affine(-1 / cavitySd, centre, (boxes.upper.value(at, 0, row) - mean) / cavitySd, n);
        MemorySegment width = s.constant(boxes.width.value(at, 0, row) / cavitySd, n);
        s.ranges.between(a, b, width, n);
        loops.add(
                1,
                logWeight,
                1,
                s.affine(1, s.ranges.logMass, 0.5 * StrictMath.log(inflation) - level, n),
                logWeight,
                n);
        loops.multiplyAdd(0.5 / (cavitySd * cavitySd), centre, centre, logWeight, logWeight, n);
        loops.multiplyAdd(-0.5 / (sd * sd), conditional, conditional, logWeight, logWeight, n);

        MemorySegment draw = Columns.slice(draws, stride, k, 1);
        s.ranges.quantileBetween(a, b, width, uniform, draw, n);
        loops.add(cavitySd, draw, 1, centre, draw, n);
        loops.add(1 / sd, draw, -1 / sd, conditional, Columns.slice(innovations, stride, k, 1), n);
        s.ranges.quantile(uniform, Columns.slice(normals, stride, k, 1), n);
        loops.combine(normals, stride, k + 1, controlFactor[k], 0, Columns.slice(controls, stride, k, 1), n);
    }

    private void addMoments(MemorySegment sample, MemorySegment weight, int row, BoxChanges out) {
        MemorySegment weighted = s.take();
        for (int i = 0; i < order.length; i++) {
            loops.weighColumn(sample, stride, i, weight, weighted, 0, points);
            out.mean().set(order[i], 0, row, out.mean().value(order[i], 0, row) + s.dot(weighted, s.ones, points));
            Arrays.fill(sums, 0);
            loops.dots(sample, stride, i + 1, weighted, sums, 0, points);
            for (int j = 0; j <= i; j++) {
                int p = RowMatrices.packed(order[i], order[j]);
                out.second().set(p, 0, row, out.second().value(p, 0, row) + sums[j]);
            }
        }
    }
}
