package io.ogive.internal.pass;

import static io.ogive.internal.family.RowTerms.SCALAR;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/** Sums the rows' scores within each cell of the clusters. */
public final class ClusterPass implements Pass {
    private final RowModel rows;
    private final Layout layout;
    private final Clusters clusters;

    public ClusterPass(RowModel rows, Clusters clusters) {
        this.rows = rows;
        this.clusters = clusters;
        layout = rows.predictor.layout;
        requireRoom(clusters.cells(), layout.size);
    }

    /** A statistic is one array. */
    public static void requireRoom(long clusters, int parameters) {
        if (clusters * parameters >= Integer.MAX_VALUE) {
            throw new BadInputException("the clusters times the parameters must be under 2^31");
        }
    }

    public Matrix filling(PassRunner runner) {
        return clusters.filling(layout.size, runner.run(this), 0);
    }

    @Override
    public int size() {
        return Math.multiplyExact(clusters.cells(), layout.size);
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        MemorySegment cluster = Objects.requireNonNull(block.clusters);
        RowTerms terms = w.terms;
        rows.differentiate(block, false, w);
        for (int index = 0; index < terms.count; index++) {
            MemorySegment scores = w.weighted(block, terms.score[index]);
            int term = terms.term[index];
            int columns = term == SCALAR ? 1 : layout.columns(term);
            if (term != SCALAR) {
                scores = w.products.weigh(block.regressors(term), columns, block.stride, scores, block.rows);
            }
            for (int row = 0; row < block.rows; row++) {
                int first = (int) cluster.getAtIndex(JAVA_LONG, row) * layout.size + terms.position[index];
                for (int c = 0; c < columns; c++) {
                    sums[first + c] += Columns.get(scores, (long) c * block.stride + row);
                }
            }
        }
    }
}
