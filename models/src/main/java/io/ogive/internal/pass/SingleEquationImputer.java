package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.CellTerms;
import io.ogive.internal.family.EquationRows;
import io.ogive.internal.family.Slot;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.SharedSample;
import io.ogive.kernel.internal.normal.Ranges;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;

/** The errors of a single equation: their truncated normal moments (Amemiya 1985), or those of inverse-CDF draws. */
public final class SingleEquationImputer extends Imputer {
    private final Imputation imputation;
    private final double sd;
    private final double logSd;

    public SingleEquationImputer(Predictor predictor, Imputation imputation) {
        super(predictor);
        this.imputation = imputation;
        sd = predictor.sd(0);
        logSd = StrictMath.log(sd);
    }

    @Override
    void impute(Block block, Workspace w) {
        int n = block.rows;
        Residuals out = w.residuals;
        Cell cell = block.pattern.cell(0);
        double unit = cell.side() * sd;

        MemorySegment a = predictor.gap(block, 0, 1 / unit, w);
        if (cell == Cell.POINT) {
            out.mean[0] = w.affine(sd, a, 0, n);
            out.logLikelihood = w.multiply(-0.5, a, a, -logSd - Gauss.LOG_ROOT_TWO_PI, n);
        } else {
            MemorySegment width = a;
            MemorySegment b = a;
            if (cell == Cell.BETWEEN) {
                width = predictor.width(block, 0, 1 / sd, w);
                b = w.add(1, a, 1, width, n);
                out.lowerEnd[0] = w.affine(sd, a, 0, n);
            }
            switch (imputation) {
                case Imputation.Exact _ -> moments(block, a, b, width, unit, w);
                case Imputation.Shared shared -> {
                    moments(block, a, b, width, unit, w);
                    share(block, shared.sample(), a, b, unit, w);
                }
                case Imputation.Draws draws -> draw(block, draws, a, b, width, unit, w);
            }
        }
        if (predictor.design(0).isTruncated()) {
            untruncate(predictor.rows(block, 0, w), block.rows, w);
        }
    }

    private static void moments(
            Block block, MemorySegment a, MemorySegment b, MemorySegment width, double unit, Workspace w) {
        int n = block.rows;
        if (block.pattern.cell(0) == Cell.BETWEEN) {
            w.ranges.between(a, b, width, n);
        } else {
            w.ranges.above(a, n);
        }
        w.residuals.mean[0] = w.affine(unit, w.ranges.mean, 0, n);
        w.residuals.setCovariance(0, 0, w.affine(unit * unit, w.ranges.variance, 0, n));
        w.residuals.logLikelihood = w.affine(1, w.ranges.logMass, 0, n);
    }

    /** Replaces the exact means by those of the shared sample, where it has a member in the range. */
    private static void share(
            Block block, SharedSample sample, MemorySegment a, MemorySegment b, double unit, Workspace w) {
        Cell cell = block.pattern.cell(0);
        MemorySegment mean = w.residuals.mean[0];
        double sd = Math.abs(unit);
        for (int row = 0; row < block.rows; row++) {
            double low = cell == Cell.BELOW ? Double.NEGATIVE_INFINITY : Columns.get(a, row);
            double high = cell == Cell.ABOVE ? Double.POSITIVE_INFINITY : cell.side() * Columns.get(b, row);
            Columns.set(mean, row, sd * sample.mean(low, high, Columns.get(mean, row) / sd));
        }
        w.residuals.logLikelihood = null;
    }

    private static void draw(
            Block block,
            Imputation.Draws draws,
            MemorySegment a,
            MemorySegment b,
            MemorySegment width,
            double unit,
            Workspace w) {
        int n = block.rows;
        MemorySegment uniform = w.take();
        MemorySegment z = w.take();
        MemorySegment sum = draws.count() == 1 ? z : w.constant(0, n);
        MemorySegment squares = draws.count() == 1 ? z : w.constant(0, n);
        for (int replicate = 0; replicate < draws.count(); replicate++) {
            w.checkCancelled();
            w.loops.uniforms(Counters.key(draws.key(), replicate), block.tags, uniform, n);
            if (block.pattern.cell(0) == Cell.BETWEEN) {
                w.ranges.quantileBetween(a, b, width, uniform, z, n);
            } else {
                w.ranges.quantileAbove(a, uniform, z, n);
            }
            if (draws.count() > 1) {
                w.loops.add(1, sum, 1, z, sum, n);
                w.loops.multiplyAdd(1, z, z, squares, squares, n);
            }
        }
        MemorySegment mean = w.affine(unit / draws.count(), sum, 0, n);
        w.residuals.mean[0] = mean;
        if (draws.count() > 1) {
            MemorySegment second = w.affine(unit * unit / draws.count(), squares, 0, n);
            w.residuals.setCovariance(0, 0, w.multiplyAdd(-1, mean, mean, second, n));
        }
    }

    /**
     * Ruud's equation 5.12: each statistic gains its unconditional expectation and loses its expectation between the
     * truncation limits. What is stored as a variance is then only the second moment less the squared mean.
     */
    private void untruncate(EquationRows rows, int n, Workspace w) {
        Residuals out = w.residuals;
        Ranges kept = w.ranges;
        MemorySegment a = rows.limit(Slot.TRUNCATE_LOWER);
        MemorySegment b = rows.limit(Slot.TRUNCATE_UPPER);
        kept.between(a, b, CellTerms.width(a, b, n, w), n);
        MemorySegment second = w.multiply(1, out.mean[0], out.mean[0], sd * sd, n);
        MemorySegment variance = out.covariance(0, 0);
        if (variance != null) {
            w.loops.add(1, second, 1, variance, second, n);
        }
        w.loops.add(1, second, -sd * sd, w.multiplyAdd(1, kept.mean, kept.mean, kept.variance, n), second, n);
        out.mean[0] = w.add(1, out.mean[0], -sd, kept.mean, n);
        out.setCovariance(0, 0, w.multiplyAdd(-1, out.mean[0], out.mean[0], second, n));
        MemorySegment logLikelihood = out.logLikelihood;
        if (logLikelihood != null) {
            out.logLikelihood = w.add(1, logLikelihood, -1, kept.logMass, n);
        }
    }
}
