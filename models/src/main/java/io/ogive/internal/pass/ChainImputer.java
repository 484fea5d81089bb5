package io.ogive.internal.pass;

import io.ogive.internal.algorithm.Imputation;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.Cell;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.BoxChain;
import io.ogive.kernel.internal.Counters;
import java.lang.foreign.MemorySegment;

/** One Gibbs scan of a system's latent values, from where the last sweep left them. */
public final class ChainImputer extends Imputer {
    private static final int UNBOUNDED = -1;

    private final SystemImputer system;
    private final LatentState state;
    private final long key;

    public ChainImputer(SystemImputer system, LatentState state, long key) {
        super(system.predictor);
        this.system = system;
        this.state = state;
        this.key = key;
    }

    @Override
    void impute(Block block, Workspace w) {
        int n = block.rows;
        SystemImputer.Rows rows = system.condition(block, w);
        if (rows.box().size() == 0) {
            return;
        }
        int[] hidden = rows.geometry().hidden;
        MemorySegment[] kept = state.of(block);
        BoxChain chain;
        if (kept != null && !state.isFilled()) {
            chain = SystemImputer.burnedIn(block, rows, new Imputation.Draws(key, 1), w);
        } else {
            // With one coordinate the scan never reads the state, so any column will do.
            MemorySegment[] start = kept == null ? new MemorySegment[] {w.take()} : coordinates(block, rows, kept, w);
            chain = new BoxChain(rows.box(), rows.geometry().precision, start, block.tags, key, w);
        }
        chain.sweep(0);
        system.restore(rows, chain.state, null, w);
        w.residuals.clear();
        if (block.pattern.has(Cell.LARGEST)) {
            drawCommonLevel(block, rows.geometry(), w);
        }
        for (int h = 0; kept != null && h < hidden.length; h++) {
            int j = hidden[h];
            double perUnit = isPlace(block, j) ? 1 / width(block, j) : 1;
            w.loops.add(perUnit, w.residuals.mean[j], -perUnit, w.residuals.lowerEnd[j], kept[h], n);
        }
    }

    private MemorySegment[] coordinates(Block block, SystemImputer.Rows rows, MemorySegment[] kept, Workspace w) {
        int n = block.rows;
        Geometry shape = rows.geometry();
        MemorySegment[] errors = new MemorySegment[kept.length];
        for (int h = 0; h < errors.length; h++) {
            int j = shape.hidden[h];
            errors[h] =
                    w.add(isPlace(block, j) ? width(block, j) : state.scale(j), kept[h], 1, w.residuals.lowerEnd[j], n);
            w.accumulate(shape.seen.length == 0 ? 0 : -1, rows.regressions()[h], errors[h], n);
        }
        MemorySegment[] coordinates = new MemorySegment[shape.contrasts.length];
        for (int k = 0; k < coordinates.length; k++) {
            coordinates[k] = w.combination(errors, shape.contrasts[k], n);
        }
        return coordinates;
    }

    /** Where the base is not on offer, a choice says nothing of the utilities' common level, which is then normal. */
    private void drawCommonLevel(Block block, Geometry shape, Workspace w) {
        MemorySegment uniform = w.take();
        MemorySegment normal = w.take();
        w.loops.uniforms(Counters.key(key, UNBOUNDED), block.tags, uniform, block.rows);
        w.ranges.quantile(uniform, normal, block.rows);
        Matrix leftOver = shape.leftOver;
        for (int h = 0; h < shape.hidden.length; h++) {
            double loading = leftOver.get(h, 0) / Math.sqrt(leftOver.get(0, 0));
            w.accumulate(loading, normal, w.residuals.mean[shape.hidden[h]], block.rows);
        }
    }

    private boolean isPlace(Block block, int j) {
        return predictor.isCategorical(j) && block.pattern.cell(j) == Cell.BETWEEN;
    }

    private double width(Block block, int j) {
        return predictor.layout.width(predictor.theta, j, block.pattern.level(j));
    }
}
