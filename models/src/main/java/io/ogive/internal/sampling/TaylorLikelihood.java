package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.LinearIndex;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.RemainderBound;
import io.ogive.internal.pass.TaylorPass;
import io.ogive.kernel.internal.scalar.ScalarRange;
import io.ogive.kernel.internal.simd.Columns;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log-likelihood as a part that needs no rows, plus a small remainder for each row. The first is the exact density of the
 * observed values and the second-order Taylor expansion of the censored ones' log probabilities. That expansion is in each
 * row's {@link LinearIndex}, not in θ, so the bound on its remainder holds everywhere and for any covariance.
 */
final class TaylorLikelihood {
    /** The relative rounding of a log probability, by which a remainder may seem to pass its bound. */
    private static final double ROUNDING = 1e-11;

    /**
     * The expansion at one θ.
     *
     * @param value up to a constant
     * @param changes by pattern, as {@link LinearIndex#change} gives them
     * @param factors by pattern, the φ of {@link RemainderBound}
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Point(double value, double[][] changes, double[] factors) {}

    private final Layout layout;
    private final List<int[]> groups;
    private final List<LinearIndex> indices = new ArrayList<>();
    private final List<RemainderBound> bounds = new ArrayList<>();
    private final List<RowBounds> rows = new ArrayList<>();
    private final List<TaylorPass.Expansion> expansions = new ArrayList<>();
    private final ScalarRange range = new ScalarRange();
    private long rowsRead;

    /** Takes one pass. Each row of the data has at most one censored value. */
    TaylorLikelihood(PackedData data, LaplaceMixture.Component laplace) {
        Dataset dataset = data.dataset;
        layout = data.layout;
        groups = dataset.groups();
        Predictor mode = new Predictor(dataset, layout, laplace.mode());
        Precisions atMode = precisions(laplace.mode());
        List<List<Block>> blocks = new ArrayList<>();
        for (Pattern pattern : dataset.patterns()) {
            LinearIndex index = new LinearIndex(pattern, mode, atMode);
            indices.add(index);
            bounds.add(new RemainderBound(index, changesAlongAxes(index, laplace), data.allocator()));
            blocks.add(new ArrayList<>());
        }
        dataset.blocks().stream()
                .filter(block -> !block.pattern.isComplete())
                .forEach(block -> blocks.get(block.pattern.index).add(block));
        blocks.forEach(own -> rows.add(new RowBounds(own, data.allocator())));
        TaylorPass pass = new TaylorPass(
                indices,
                bounds,
                (block, values) -> rows.get(block.pattern.index).store(block, values));
        double[] sums = data.runner.run(pass);
        for (int p = 0; p < indices.size(); p++) {
            rows.get(p).seal();
            expansions.add(pass.expansion(sums, p));
        }
    }

    private List<double[]> changesAlongAxes(LinearIndex index, LaplaceMixture.Component laplace) {
        // A short step keeps the cut points in order.
        double step = 1e-3;
        List<double[]> changes = new ArrayList<>();
        Matrix axes = Matrix.identity(layout.size);
        for (int axis = 0; axis < layout.size; axis++) {
            double[] theta = laplace.at(step, axes.column(axis));
            changes.add(Vectors.times(1 / step, index.change(theta, precisions(theta))));
        }
        return changes;
    }

    /** Null outside the parameter space. */
    @Nullable
    Point at(double[] theta) {
        if (!layout.cutsAreOrdered(theta)) {
            return null;
        }
        Precisions precisions;
        try {
            precisions = precisions(theta);
        } catch (SingularMatrixException singular) {
            return null;
        }
        double value = 0;
        double[][] changes = new double[indices.size()][];
        double[] factors = new double[changes.length];
        for (int p = 0; p < changes.length; p++) {
            LinearIndex index = indices.get(p);
            TaylorPass.Expansion sums = expansions.get(p);
            changes[p] = index.change(theta, precisions);
            if (index.isCensored()) {
                value += Vectors.dot(
                        changes[p],
                        Vectors.plus(sums.gradient(), 0.5, sums.hessian().times(changes[p])));
                factors[p] = bounds.get(p).ofPoint(changes[p]);
            }
            if (index.hasObserved()) {
                value += index.observedLogDensity(theta, precisions, sums.weight(), sums.gram());
            }
        }
        return new Point(value, changes, factors);
    }

    /** The mean number of rows that {@link #accepts} reads, if it does accept. */
    double cost(Point from, Point to) {
        double sum = 0;
        for (int p = 0; p < rows.size(); p++) {
            sum += rows.get(p).total() * (from.factors[p] + to.factors[p]);
        }
        return sum;
    }

    /**
     * True with the probability Πᵢ min(1, exp(Rᵢ(to) - Rᵢ(from))) in the rows' remainders. That is the probability of no event in a
     * Poisson process of rate Σᵢ max(0, Rᵢ(from) - Rᵢ(to)), which is simulated by thinning one whose rate is the bound on that sum.
     */
    boolean accepts(Point from, Point to, RandomStream random) {
        for (int p = 0; p < rows.size(); p++) {
            double factor = from.factors[p] + to.factors[p];
            double rate = rows.get(p).total() * factor;
            for (double time = random.exponential(); time < rate; time += random.exponential()) {
                RowBounds.Row row = rows.get(p).draw(random);
                if (random.uniform() * row.bound() * factor < fall(row, from.changes[p], to.changes[p], factor)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The rows that {@link #accepts} has read so far. */
    long rowsRead() {
        return rowsRead;
    }

    /** A row's weight times the fall of its remainder between two points. {@link TaylorPass} has the derivatives. */
    private double fall(RowBounds.Row row, double[] from, double[] to, double factor) {
        rowsRead++;
        Block block = row.block();
        LinearIndex index = indices.get(block.pattern.index);
        double[] f = index.row(block, row.row());
        double a = index.lowerEnd(f);
        double width = index.width(block, row.row());
        double weight = block.weights == null ? 1 : Columns.get(block.weights, row.row());
        double mean = range.set(a, a + width, width).mean();
        double curvature = range.variance() - 1;
        double size = 1 + Math.abs(range.logMass());
        double slope = index.isTwoSided() ? width * range.upperDensity() : 0;
        double mixed = index.isTwoSided() ? slope * (mean - a - width) : 0;
        double bend = index.isTwoSided() ? -slope * (width * (a + width) + slope) : 0;
        double fall = 0;
        for (int end = 0; end < 2; end++) {
            double[] change = end == 0 ? from : to;
            double t = Vectors.dot(f, change);
            double s = change[f.length];
            double taylor = t * (0.5 * curvature * t - mean) + s * (slope + mixed * t + 0.5 * bend * s);
            double exact =
                    range.set(a + t, a + t + width * (1 + s), width * (1 + s)).logMass();
            fall += (end == 0 ? weight : -weight) * (exact - taylor);
        }
        if (!(Math.abs(fall) <= row.bound() * factor + ROUNDING * weight * size)) {
            throw new IllegalStateException("a row's Taylor remainder exceeds its bound; use sampler independence");
        }
        return fall;
    }

    private Precisions precisions(double[] theta) {
        return new Precisions(layout.covariance(theta), groups);
    }
}
