package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Imputation;
import io.ogive.kernel.internal.normal.Box;
import io.ogive.kernel.internal.normal.BoxChain;
import io.ogive.kernel.internal.normal.BoxMoments;
import io.ogive.kernel.internal.normal.ExactBoxes;
import io.ogive.kernel.internal.normal.LatticeBoxes;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The errors of a system given each row (Ruud 1991, section 3): their exact moments, those of the lattice past three
 * censored values, or those of a Gibbs sample (Smith Ramírez 2007). A row's likelihood is the density of the errors that it
 * shows, times the probability of its box given those.
 */
public final class SystemImputer extends Imputer {
    private final Imputation imputation;
    private final Matrix covariance;
    private final @Nullable Integration integration;

    /** Those of the latest blocks, by pattern. Each thread's next block has the same pattern as a rule. */
    private final @Nullable Geometry[] geometries = new Geometry[16];

    /** The integration may be null if every box is exact. */
    public SystemImputer(Predictor predictor, Imputation imputation, @Nullable Integration integration) {
        super(predictor);
        this.imputation = imputation;
        this.integration = integration;
        covariance = predictor.layout.covariance(predictor.theta);
    }

    /** A block's rows, reduced to a box. */
    @SuppressWarnings("ArrayRecordComponent")
    record Rows(Geometry geometry, MemorySegment[] regressions, Box box, MemorySegment logDensity) {}

    @Override
    void impute(Block block, Workspace w) {
        Rows rows = condition(block, w);
        Box box = rows.box;
        if (imputation instanceof Imputation.Draws draws && box.size() > 0) {
            sample(block, rows, draws, w);
            return;
        }
        BoxMoments moments;
        if (ExactBoxes.covers(box)) {
            moments = w.boxes.moments(box);
        } else {
            Integration how = Objects.requireNonNull(integration);
            MemorySegment[] tightness = tightness(block, rows.geometry, how.reference(), w);
            moments = LatticeBoxes.moments(box, tightness, block.tags, how.lattice(), how.key(), w);
        }
        w.residuals.logLikelihood = w.add(1, rows.logDensity, 1, moments.logMass(), block.rows);
        restore(rows, moments.mean(), moments.covariance(), w);
    }

    /** Each row's log-likelihood, without the moments where those would cost more. */
    MemorySegment logLikelihoods(Block block, Workspace w) {
        if (block.pattern.dimensions() > ExactBoxes.LIMIT) {
            impute(block, w);
            return Objects.requireNonNull(w.residuals.logLikelihood);
        }
        Rows rows = condition(block, w);
        return w.add(1, rows.logDensity, 1, w.boxes.logMass(rows.box), block.rows);
    }

    /** Stores the seen errors and the lower ends in the workspace, and finds each row's box given the seen errors. */
    Rows condition(Block block, Workspace w) {
        int n = block.rows;
        Geometry shape = geometry(block);
        MemorySegment[] seen = new MemorySegment[shape.seen.length];
        for (int i = 0; i < seen.length; i++) {
            int j = shape.seen[i];
            seen[i] = predictor.gap(block, j, 1, w);
            w.residuals.mean[j] = seen[i];
        }
        MemorySegment logDensity = w.constant(shape.logNormalizer, n);
        for (int i = 0; i < seen.length; i++) {
            MemorySegment white = w.combination(seen, shape.whitening[i], n);
            w.loops.multiplyAdd(-0.5, white, white, logDensity, logDensity, n);
            MemorySegment logScale = predictor.logScale(block, shape.seen[i], w);
            if (logScale != null) {
                w.accumulate(-1, logScale, logDensity, n);
            }
        }
        MemorySegment[] regressions = new MemorySegment[shape.hidden.length];
        MemorySegment[] ends = new MemorySegment[shape.hidden.length];
        for (int h = 0; h < ends.length; h++) {
            int j = shape.hidden[h];
            w.residuals.lowerEnd[j] = predictor.gap(block, j, 1, w);
            regressions[h] = w.combination(seen, shape.regression[h], n);
            ends[h] = w.add(1, w.residuals.lowerEnd[j], -1, regressions[h], n);
        }
        int size = shape.contrasts.length;
        Box box = new Box(new MemorySegment[size], new MemorySegment[size], shape.correlation, n);
        for (int k = 0; k < size; k++) {
            box.lower()[k] = w.combination(ends, shape.contrasts[k], n);
            if (block.pattern.cell(shape.hidden[k]) == Cell.BETWEEN) {
                box.width()[k] = predictor.width(block, shape.hidden[k], shape.contrasts[k][k], w);
            }
        }
        return new Rows(shape, regressions, box, logDensity);
    }

    /** Stores the hidden errors' moments, given those of the coordinates. A draw has no covariance. */
    void restore(Rows rows, MemorySegment[] mean, MemorySegment @Nullable [][] covariances, Workspace w) {
        Geometry shape = rows.geometry;
        int n = rows.box.rows();
        for (int h = 0; h < shape.hidden.length; h++) {
            MemorySegment error = w.combination(mean, shape.gain[h], n);
            w.accumulate(1, rows.regressions[h], error, n);
            w.residuals.mean[shape.hidden[h]] = error;
        }
        MemorySegment[][] carried = covariances == null ? null : w.sandwich(shape.gain, covariances, n);
        for (int h = 0; h < shape.hidden.length; h++) {
            for (int i = 0; i <= h; i++) {
                double leftOver = shape.leftOver.get(h, i);
                if (carried != null || leftOver != 0) {
                    MemorySegment column = carried == null ? w.constant(0, n) : carried[h][i];
                    w.accumulate(leftOver, w.ones, column, n);
                    w.residuals.setCovariance(shape.hidden[h], shape.hidden[i], column);
                }
            }
        }
    }

    /** A chain that has run its burn-in. Those sweeps count back from zero, so a longer burn-in keeps the later uniforms. */
    static BoxChain burnedIn(Block block, Rows rows, Imputation.Draws draws, Workspace w) {
        BoxChain chain = new BoxChain(rows.box, rows.geometry.precision, block.tags, draws.key(), w);
        int needed = chain.burnIn();
        for (long sweep = needed == 0 ? 0 : -Math.max(needed, draws.leastBurnIn()); sweep < 0; sweep++) {
            chain.sweep(sweep);
        }
        return chain;
    }

    private void sample(Block block, Rows rows, Imputation.Draws draws, Workspace w) {
        BoxChain chain = burnedIn(block, rows, draws, w);
        Averages averages = new Averages(chain.state.length, block.rows, w);
        for (int sweep = 0; sweep < draws.count(); sweep++) {
            chain.sweep(sweep);
            averages.add(chain.state, 1.0 / draws.count());
        }
        restore(rows, averages.mean, averages.covariance(), w);
    }

    /** How far each coordinate's range lies in a tail, were the errors independent with the reference's parameters. */
    private static MemorySegment[] tightness(Block block, Geometry shape, Predictor reference, Workspace w) {
        int n = block.rows;
        MemorySegment[] ends = new MemorySegment[shape.hidden.length];
        for (int h = 0; h < ends.length; h++) {
            int j = shape.hidden[h];
            ends[h] = reference.gap(block, j, 1 / reference.sd(j), w);
        }
        MemorySegment[] tightness = new MemorySegment[shape.contrasts.length];
        double[] signs = new double[ends.length];
        for (int k = 0; k < tightness.length; k++) {
            for (int h = 0; h < signs.length; h++) {
                signs[h] = Math.signum(shape.contrasts[k][h]);
            }
            MemorySegment lower = w.combination(ends, signs, n);
            int j = shape.hidden[k];
            if (block.pattern.cell(j) == Cell.BETWEEN) {
                MemorySegment width = reference.width(block, j, 1 / reference.sd(j), w);
                w.ranges.between(lower, w.add(1, lower, 1, width, n), width, n);
            } else {
                w.ranges.above(lower, n);
            }
            tightness[k] = w.affine(-1, w.ranges.logMass, 0, n);
        }
        return tightness;
    }

    /** Threads may race here, to no harm: a geometry is immutable, and each would compute the same one. */
    @SuppressWarnings("ReferenceEquality")
    private Geometry geometry(Block block) {
        int slot = block.pattern.index % geometries.length;
        Geometry known = geometries[slot];
        if (known == null || known.pattern != block.pattern) {
            known = new Geometry(block.pattern, covariance);
            geometries[slot] = known;
        }
        return known;
    }

    /** The geometries stay behind, since each machine has patterns of its own. */
    private Object writeReplace() {
        return new SystemImputer(predictor, imputation, integration);
    }
}
