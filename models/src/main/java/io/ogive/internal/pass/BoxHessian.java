package io.ogive.internal.pass;

import static io.ogive.kernel.internal.simd.RowMatrices.packed;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.normal.MatrixScratch;
import io.ogive.kernel.internal.normal.TiltedShapes;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;

/**
 * The exact Hessian of the log-likelihood that expectation propagation gives, in one pass.
 *
 * <p>That log-likelihood is stationary in the sites, so its Hessian is the one with the sites held, plus their response (Opper and
 * Winther 2005). Write α = E[v] and W for {@link BoxRows#informationOfMeans}. A parameter moves the linear predictors by j, where an
 * element X of the covariance counts as j = Xα. With the sites held, the Hessian is -j'Wj + tr(WXWX)/2.
 *
 * <p>A site matches the statistics u and (u² - 1)/√2 of its standardised coordinate. Their covariances with the score are
 * b = (A'j, c), with A = cov(v, u) and cₖ = Aₖ'XAₖ/√2. Their covariance is I + E under the approximation, where E has R and R∘R off
 * its diagonal, and I + D under the tilted distributions, where D = [0, κ₃/√2; κ₃/√2, κ₄/2]. With N = (I - ED)⁻¹, the response adds
 * b'DNb. A cut point moves only its own tilted distribution's statistics, by g, and so has the terms g'Nb and g'NEg.
 *
 * <p>The sums are a matrix that is still to be symmetrised, and then the products of pairs of elements of W and αα'.
 */
final class BoxHessian {
    private static final double ROOT_HALF = Math.sqrt(0.5);

    private final BoxRows rows;
    private final Subsystem part;
    private final Workspace w;
    private final MatrixScratch m;
    private final int n;
    private final int equations;
    private final int sites;
    private final int cuts;
    private final int elements;
    private final TiltedShapes shapes;

    /** A, and the two diagonals of D. */
    private final RowMatrices loadings;

    private final RowMatrices skew;
    private final RowMatrices excess;

    /** R∘R of E, and the upper right block of ED. */
    private final RowMatrices squares;

    private final RowMatrices carry;

    /** The two lower blocks of N, times the row's weight. Each upper block is {@link #carry} times the one below, plus that of I. */
    private final RowMatrices toFirst;

    private final RowMatrices toSecond;

    BoxHessian(BoxRows rows, Workspace w) {
        this.rows = rows;
        this.w = w;
        part = rows.part;
        m = rows.m;
        n = m.n;
        equations = part.equations.length;
        sites = rows.boxes.size;
        cuts = part.linear - part.coefficients;
        elements = part.size - part.linear;
        shapes = new TiltedShapes(rows.boxes);
        loadings = m.product(1, rows.toScores, shapes.loadings);
        skew = m.take(sites, 1);
        excess = m.take(sites, 1);
        m.copy(ROOT_HALF, shapes.third, skew);
        m.copy(0.5, shapes.fourth, excess);
        squares = m.elementwise(1, shapes.correlations, shapes.correlations);
        carry = m.scaleColumns(shapes.correlations, skew);
        RowMatrices back = m.scaleColumns(squares, skew);
        toSecond = m.product(-1, back, carry);
        m.add(-1, m.scaleColumns(squares, excess), toSecond);
        m.add(1, MatrixScratch.repeated(w.ones, skew), toSecond.diagonal());
        m.invert(toSecond);
        toFirst = m.product(1, m.weigh(toSecond, rows.weights), back);
    }

    static int size(Subsystem part) {
        int elements = part.size - part.linear;
        return Math.addExact(Math.multiplyExact(part.size, part.size), elements * elements);
    }

    /** Minus the Hessian, from the sums that start at {@code first}. */
    static Matrix information(Subsystem part, double[] sums, int first) {
        int elements = part.size - part.linear;
        Matrix hessian = Matrix.copyOf(part.size, part.size, sums, first);
        Matrix pairs = Matrix.copyOf(elements, elements, sums, first + part.size * part.size);
        for (int k = 0; k < part.equations.length; k++) {
            for (int l = 0; l <= k; l++) {
                addPairs(part, pairs, k, l, hessian);
            }
        }
        return hessian.symmetrized().times(-1);
    }

    private static void addPairs(Subsystem part, Matrix pairs, int k, int l, Matrix hessian) {
        for (int i = 0; i < part.equations.length; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = pairs.get(packed(i, k), packed(j, l))
                        + pairs.get(packed(j, l), packed(i, k))
                        + pairs.get(packed(i, l), packed(j, k))
                        + pairs.get(packed(j, k), packed(i, l));
                hessian.add(part.element(i, j), part.element(k, l), (i == j ? 0.25 : 0.5) * (k == l ? 0.5 : 1) * sum);
            }
        }
    }

    void add(double[] sums, int first) {
        ProductSums hessian = new ProductSums(sums, first, part.size, w);
        RowMatrices skewed = m.scaleColumns(loadings, skew);

        // The two halves of Nb, for the linear predictors.
        RowMatrices secondByMean = m.product(1, toFirst, loadings.transpose());
        RowMatrices firstByMean = m.product(1, carry, secondByMean);
        m.loops.elementwise(
                1, loadings.transpose(), MatrixScratch.repeated(rows.weights, firstByMean), true, firstByMean, n);
        RowMatrices held = rows.informationOfMeans();
        RowMatrices byMeans = m.product(1, skewed, secondByMean);
        m.loops.elementwise(-1, held, MatrixScratch.repeated(rows.weights, held), true, byMeans, n);
        addPairProducts(held, byMeans, new ProductSums(sums, first + part.size * part.size, elements, w));

        // The same for the covariance's c, after columns for the cut points.
        RowMatrices quadratic = m.zeros(sites, elements);
        for (int k = 0; k < sites; k++) {
            m.loops.addTriangle(2 * ROOT_HALF, loadings.column(k), loadings.column(k), quadratic.row(k), n);
        }
        rows.halveDiagonal(quadratic.transpose());
        RowMatrices[] responses = {m.take(sites, cuts + elements), m.take(sites, cuts + elements)};
        RowMatrices firstHalf = responses[0].part(0, sites, cuts, elements);
        RowMatrices secondHalf = responses[1].part(0, sites, cuts, elements);
        m.loops.product(1, toSecond, quadratic, false, secondHalf, n);
        m.loops.product(1, carry, secondHalf, false, firstHalf, n);

        RowMatrices withMeans = m.take(part.linear, equations);
        RowMatrices regressors = m.take(part.coefficients, 1);
        for (int a = 0; a < equations; a++) {
            RowMatrices x = regressors.part(part.firstCoefficient[a], part.columns(a), 0, 1);
            m.copy(1, rows.regressors(a), x);
            m.loops.product(
                    1,
                    x,
                    byMeans.row(a).transpose(),
                    false,
                    withMeans.part(part.firstCoefficient[a], x.rows(), 0, equations),
                    n);
        }
        if (cuts > 0) {
            addCuts(new RowMatrices[] {firstByMean, secondByMean}, responses, withMeans, hessian);
            RowMatrices room = m.take(cuts, 1);
            for (int a = 0; a < equations; a++) {
                if (part.cuts(a) > 0) {
                    addOwnCuts(a, room.part(0, part.cuts(a), 0, 1), sums, first);
                }
            }
        }
        RowMatrices elementsWithMeans = m.take(elements, equations);
        m.loops.product(1, skewed, secondHalf, false, elementsWithMeans.transpose(), n);
        addThroughMeans(regressors, withMeans, elementsWithMeans, hessian);

        m.loops.elementwise(1, MatrixScratch.repeated(skew, elements), firstHalf, false, firstHalf, n);
        m.loops.elementwise(1, MatrixScratch.repeated(excess, elements), secondHalf, true, firstHalf, n);
        hessian.addSymmetric(quadratic.get(0, 0), firstHalf.get(0, 0), part.linear, sites * n, sites * n);
    }

    /** The products from which {@link #information} picks tr(WXWX)/2, and the part of the covariance that goes through j. */
    private void addPairProducts(RowMatrices held, RowMatrices byMeans, ProductSums pairs) {
        RowMatrices left = m.zeros(2, elements);
        RowMatrices right = m.zeros(2, elements);
        m.loops.addTriangle(2, rows.byMean, rows.byMean, left.row(0), n);
        m.addPacked(1, byMeans, right.row(0));
        m.addPacked(1, held, left.row(1));
        m.loops.elementwise(1, left.row(1), MatrixScratch.repeated(rows.weights, left.row(1)), false, right.row(1), n);
        int[] all = Vectors.range(0, elements);
        pairs.add(1, left.get(0, 0), all, right.get(0, 0), all, 2 * n, 2 * n);
    }

    /** Multiplies the second derivatives by a parameter and by each linear predictor with that predictor's j. */
    private void addThroughMeans(
            RowMatrices regressors, RowMatrices withMeans, RowMatrices elementsWithMeans, ProductSums hessian) {
        int[] coefficients = Vectors.range(0, part.coefficients);
        int[] cutPoints = Vectors.range(part.coefficients, part.linear);
        int[] linear = Vectors.range(0, part.linear);
        int[] covariance = Vectors.range(part.linear, part.size);
        int[] ofEquation = new int[equations];
        for (int a = 0; a < equations; a++) {
            for (int b = 0; b < equations; b++) {
                ofEquation[b] = part.element(a, b);
            }
            int[] own = Vectors.range(part.firstCoefficient[a], part.firstCoefficient[a + 1]);
            MemorySegment x = regressors.get(part.firstCoefficient[a]);
            hessian.add(1, withMeans.get(0, a), coefficients, x, own, n, rows.count);
            hessian.add(2, withMeans.get(part.coefficients, a), cutPoints, x, own, n, rows.count);
            hessian.add(2, elementsWithMeans.get(0, a), covariance, x, own, n, rows.count);
            hessian.add(2, withMeans.get(0, a), linear, rows.byMean.get(0), ofEquation, n, rows.count);
            hessian.add(2, elementsWithMeans.get(0, a), covariance, rows.byMean.get(0), ofEquation, n, rows.count);
        }
    }

    /** Each array has the halves of the first statistic and of the second. */
    private void addCuts(RowMatrices[] byMean, RowMatrices[] responses, RowMatrices withMeans, ProductSums hessian) {
        RowMatrices[][] among = new RowMatrices[2][2];
        among[1][0] = m.product(1, toFirst, shapes.correlations);
        among[1][1] = m.product(1, toSecond, squares);
        among[0][0] = m.product(1, carry, among[1][0]);
        among[0][1] = m.product(1, carry, among[1][1]);
        m.loops.elementwise(
                1, shapes.correlations, MatrixScratch.repeated(rows.weights, squares), true, among[0][0], n);
        int most = IntStream.range(0, equations).map(part::cuts).max().orElse(0);
        RowMatrices[] moves = {m.take(sites, most), m.take(sites, most)};
        for (int a = 0; a < equations; a++) {
            int start = part.firstCut[a];
            for (int h = 0; h < 2 && part.cuts(a) > 0; h++) {
                RowMatrices move = moves[h].row(a).part(0, part.cuts(a), 0, 1);
                int mark = w.mark();
                rows.spread(a, move(a, 0, h), move(a, 1, h), move);
                w.release(mark);
                m.loops.product(
                        1,
                        move,
                        byMean[h].row(a).transpose(),
                        h > 0,
                        withMeans.part(start, move.rows(), 0, equations),
                        n);
                for (int half = 0; half < 2; half++) {
                    // These stand on both sides of the diagonal, and the columns beside them on one.
                    m.loops.product(
                            0.5,
                            among[half][h].column(a),
                            move.transpose(),
                            h > 0,
                            responses[half].part(0, sites, start - part.coefficients, move.rows()),
                            n);
                }
            }
        }
        int[] later = Vectors.range(part.coefficients, part.size);
        for (int a = 0; a < equations; a++) {
            for (int h = 0; h < 2; h++) {
                hessian.add(
                        2,
                        responses[h].get(a, 0),
                        later,
                        moves[h].get(a, 0),
                        Vectors.range(part.firstCut[a], part.firstCut[a + 1]),
                        sites * n,
                        rows.count);
            }
        }
    }

    /** How raising the lower or the upper end moves the tilted mean of a statistic: its value there times ∓ the density. */
    private MemorySegment move(int a, int end, int statistic) {
        MemorySegment u = shapes.ends.get(a, end);
        return w.multiply(
                end == 0 ? -1 : 1,
                shapes.densities.get(a, end),
                statistic == 0 ? u : w.multiply(ROOT_HALF, u, u, -ROOT_HALF, n),
                0,
                n);
    }

    /** The second derivatives of the log mass of a range by its own ends, with its cavity held. */
    private void addOwnCuts(int a, RowMatrices room, double[] sums, int first) {
        int mark = w.mark();
        // A range so narrow that it counts as a point has a level density.
        MemorySegment narrow = rows.boxes.isPoint.get(a);
        MemorySegment level = w.take();
        w.loops.divide(narrow, rows.widths(a), level, n);
        MemorySegment wide = w.affine(-1, narrow, 1, n);
        MemorySegment below = w.multiplyAdd(1, wide, shapes.densities.get(a, 0), level, n);
        MemorySegment above = w.multiplyAdd(1, wide, shapes.densities.get(a, 1), level, n);
        double[] diagonal = new double[room.rows()];
        rows.spread(
                a,
                w.multiply(-1, below, w.multiplyAdd(1, wide, shapes.slopes.get(a, 0), below, n), 0, n),
                w.multiply(-1, above, w.multiplyAdd(-1, wide, shapes.slopes.get(a, 1), above, n), 0, n),
                room);
        w.loops.dots(room.get(0), n, diagonal.length, rows.weights, diagonal, 0, rows.count);
        double[] beside = new double[room.rows()];
        rows.spread(a, w.affine(0, w.ones, 0, n), w.multiply(2, below, above, 0, n), room);
        w.loops.dots(room.get(0), n, beside.length, rows.weights, beside, 0, rows.count);
        for (int c = 0; c < diagonal.length; c++) {
            int at = first + (part.firstCut[a] + c) * (part.size + 1);
            sums[at] += diagonal[c];
            if (c > 0) {
                sums[at - 1] += beside[c];
            }
        }
        w.release(mark);
    }
}
