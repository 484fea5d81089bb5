package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Values;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.normal.BoxChanges;
import io.ogive.kernel.internal.normal.MatrixScratch;
import io.ogive.kernel.internal.normal.PropagatedBoxes;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * A run of a block's rows after expectation propagation, and their scores. Each is the expected complete-data score, as in
 * {@link SystemRows}: E[v] by the linear predictors, and (E[vv'] - var v)/2 by the covariance. Lanes past the last row have no
 * bounds and no weight.
 */
final class BoxRows {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    final Subsystem part;
    final Block block;
    final int from;
    final int count;
    final BoxShape shape;
    final MatrixScratch m;
    final PropagatedBoxes boxes;
    final MemorySegment weights;
    final RowMatrices toScores;

    /** E[v]. */
    final RowMatrices byMean;

    private final Workspace w;
    private final int n;
    private final RowRanges.Ends[] ends;

    /** Takes the ends of all the block's rows, for each coordinate. */
    BoxRows(
            Subsystem part,
            Block block,
            int from,
            int count,
            BoxShape shape,
            RowRanges.Ends[] ends,
            double tolerance,
            Workspace w) {
        this.part = part;
        this.block = block;
        this.from = from;
        this.count = count;
        this.shape = shape;
        this.ends = ends;
        this.w = w;
        m = w.matrices;
        m.begin(count);
        n = m.n;
        RowMatrices lower = m.take(ends.length, 1);
        RowMatrices upper = m.take(ends.length, 1);
        RowMatrices width = m.take(ends.length, 1);
        for (int k = 0; k < ends.length; k++) {
            copy(ends[k].lower(), -INFINITY, lower.get(k));
            copy(ends[k].upper(), INFINITY, upper.get(k));
            copy(ends[k].width(), INFINITY, width.get(k));
        }
        weights = copy(Objects.requireNonNullElse(block.weights, w.ones), 0, w.take());
        boxes = new PropagatedBoxes(shape.covariance(), lower, upper, width, tolerance, m);
        toScores = m.constant(shape.toScores().toRows());
        byMean = m.product(1, toScores, boxes.mean);
    }

    private MemorySegment copy(MemorySegment ofBlock, double padding, MemorySegment out) {
        w.loops.affine(1, ofBlock.asSlice((long) from * Double.BYTES), 0, out, count);
        for (int row = count; row < n; row++) {
            Columns.set(out, row, padding);
        }
        return out;
    }

    /** An equation's regressors as a vector, in the block's own memory. An alternative that is not on offer has zeros. */
    RowMatrices regressors(int a) {
        if (!block.pattern.applies(part.equations[a])) {
            return m.zeros(part.columns(a), 1);
        }
        return new RowMatrices(block.regressors(part.equations[a]), from, part.columns(a), 1, block.stride, 0);
    }

    int level(int a, int row) {
        return block.code(part.equations[a], from + row);
    }

    long tag(int row) {
        return block.tags.getAtIndex(JAVA_LONG, from + row);
    }

    /** A new column. */
    MemorySegment widths(int a) {
        return copy(ends[a].width(), 1, w.take());
    }

    /** New matrices var v - var(v | data), which is minus the second derivative by the linear predictors with the sites held. */
    RowMatrices informationOfMeans() {
        RowMatrices information = m.constant(shape.precision().toRows());
        m.loops.product(
                -1,
                m.product(1, toScores, m.unpack(boxes.covariance, boxes.size)),
                toScores.transpose(),
                true,
                information,
                n);
        return information;
    }

    /** New packed matrices E[zz']. */
    RowMatrices secondMoments() {
        RowMatrices second = m.take(boxes.covariance.rows(), 1);
        m.copy(1, boxes.covariance, second);
        m.loops.addTriangle(1, boxes.mean, boxes.mean, second, n);
        return second;
    }

    /** Adds the log-likelihood and then the score, to the sums that start at {@code first}. */
    void addScore(double[] sums, int first) {
        addLinear(boxes.logMass, byMean, secondMoments(), 1, weights, sums, first);
    }

    /** The same for what some corrections add to them, under other weights. It overwrites the corrections. */
    void addScore(BoxChanges changes, MemorySegment rowWeights, double[] sums, int first) {
        m.loops.addTriangle(1, boxes.mean, changes.mean(), changes.second(), n);
        m.loops.addTriangle(1, changes.mean(), boxes.mean, changes.second(), n);
        addLinear(
                changes.logMass(),
                m.product(1, toScores, changes.mean()),
                changes.second(),
                0,
                rowWeights,
                sums,
                first);
    }

    /** The score is linear in E[v], E[zz'] and the total probability, which is 1, or 0 for a change. */
    private void addLinear(
            MemorySegment logMass,
            RowMatrices v,
            RowMatrices second,
            double total,
            MemorySegment rowWeights,
            double[] sums,
            int first) {
        int mark = w.mark();
        sums[first] += w.dot(logMass, rowWeights, count);
        for (int a = 0; a < part.equations.length; a++) {
            if (part.columns(a) > 0 && block.pattern.applies(part.equations[a])) {
                w.loops.dots(
                        regressors(a).get(0),
                        block.stride,
                        part.columns(a),
                        w.multiply(1, v.get(a), rowWeights, 0, n),
                        sums,
                        first + 1 + part.firstCoefficient[a],
                        count);
            }
        }
        if (part.linear > part.coefficients) {
            RowMatrices cuts = m.take(part.linear - part.coefficients, 1);
            cutScores(v, second, total, cuts);
            w.loops.dots(cuts.get(0), n, cuts.rows(), rowWeights, sums, first + 1 + part.coefficients, count);
        }
        double[] packed = new double[second.rows()];
        w.loops.dots(second.get(0), n, packed.length, rowWeights, packed, 0, count);
        Matrix moments = new Matrix(boxes.size, boxes.size);
        for (int i = 0, p = 0; i < boxes.size; i++) {
            for (int j = 0; j <= i; j++) {
                moments.setSymmetric(i, j, packed[p++]);
            }
        }
        Matrix byCovariance =
                shape.toScores().sandwich(moments).plus(-total * w.dot(rowWeights, w.ones, count), shape.precision());
        for (int a = 0; a < byCovariance.rows; a++) {
            for (int b = 0; b <= a; b++) {
                sums[first + 1 + part.element(a, b)] += (a == b ? 0.5 : 1) * byCovariance.get(a, b);
            }
        }
        w.release(mark);
    }

    /**
     * A level's upper cut point has the score (1 - E[v(e - lower end)])/width, as in {@link SystemRows}, and the two cut points'
     * scores sum to that of lowering the predictor.
     */
    private void cutScores(RowMatrices v, RowMatrices second, double total, RowMatrices out) {
        RowMatrices column = m.take(boxes.size, 1);
        for (int a = 0; a < part.equations.length; a++) {
            if (part.cuts(a) > 0) {
                int mark = w.mark();
                MemorySegment upper = copy(ends[a].lower(), 0, w.take());
                w.loops.clamp(upper, -Values.LARGEST, Values.LARGEST, upper, n);
                w.loops.multiply(1, upper, v.get(a), total, upper, n);
                m.unpackColumn(second, a, column);
                m.loops.product(-1, toScores.row(a).transpose(), column, true, RowMatrices.of(upper), n);
                w.loops.divide(upper, widths(a), upper, n);
                spread(
                        a,
                        w.add(-1, upper, -1, v.get(a), n),
                        upper,
                        out.part(part.firstCut[a] - part.coefficients, part.cuts(a), 0, 1));
                w.release(mark);
            }
        }
    }

    /** Puts two columns at each row's lower and upper cut point among an equation's free ones, and zeros at the others. */
    void spread(int a, MemorySegment atLower, MemorySegment atUpper, RowMatrices out) {
        m.copy(0, MatrixScratch.repeated(w.ones, out), out);
        int cuts = out.rows();
        for (int row = 0; row < count; row++) {
            int level = level(a, row);
            if (level > 1) {
                out.set(level - 2, 0, row, Columns.get(atLower, row));
            }
            if (level > 0 && level <= cuts) {
                out.set(level - 1, 0, row, Columns.get(atUpper, row));
            }
        }
    }

    /** A new vector of each row's scores, without its weight. */
    RowMatrices scores() {
        RowMatrices scores = m.zeros(part.size, 1);
        for (int a = 0; a < part.equations.length; a++) {
            RowMatrices x = regressors(a);
            m.loops.elementwise(
                    1,
                    x,
                    MatrixScratch.repeated(byMean.get(a), x),
                    false,
                    scores.part(part.firstCoefficient[a], x.rows(), 0, 1),
                    n);
        }
        cutScores(byMean, secondMoments(), 1, scores.part(part.coefficients, part.linear - part.coefficients, 0, 1));
        RowMatrices byCovariance = scores.part(part.linear, part.size - part.linear, 0, 1);
        m.loops.addTriangle(1, byMean, byMean, byCovariance, n);
        m.addPacked(-1, informationOfMeans(), byCovariance);
        halveDiagonal(byCovariance);
        return scores;
    }

    /** A variance stands once in the covariance matrix, where a covariance stands twice. */
    void halveDiagonal(RowMatrices packed) {
        for (int a = 0; a < part.equations.length; a++) {
            RowMatrices element = packed.row(RowMatrices.packed(a, a));
            m.copy(0.5, element, element);
        }
    }
}
