package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/**
 * The cross-products of Heckman's second step, for each group of equations that apply together.
 *
 * <p>The columns are all the regressors, then one for each equation, then a column of ones. An outcome's column is its
 * residual. The selector's is the mean m of its error given the row, which is its score: φ/Φ at a one and -φ/(1 - Φ) at
 * a zero. Each product is summed as it is, and times δ = 1 - var(error | row), which is the selector's information.
 */
public final class MillsPass implements Pass {
    /** The two sums over some rows. */
    public record Sums(Matrix plain, Matrix timesDelta) {}

    private final Predictor predictor;
    private final Layout layout;
    private final int selector;
    private final FamilyRows probit;
    private final int order;

    public MillsPass(Predictor predictor, int selector) {
        this.predictor = predictor;
        this.selector = selector;
        layout = predictor.layout;
        probit = new FamilyRows(predictor, selector);
        order = layout.coefficients + layout.equations + 1;
    }

    /** The position of an outcome's residual, or of the selector's m. */
    public int column(int equation) {
        return layout.coefficients + equation;
    }

    /** The position of the ones. */
    public int ones() {
        return order - 1;
    }

    /** Reads from the statistic the sums over the rows in which two outcomes both apply. */
    public Sums over(double[] statistic, int first, int second) {
        Matrix plain = new Matrix(order, order);
        Matrix timesDelta = new Matrix(order, order);
        List<int[]> groups = predictor.groups();
        for (int g = 0; g < groups.size(); g++) {
            if (Arrays.binarySearch(groups.get(g), first) >= 0 && Arrays.binarySearch(groups.get(g), second) >= 0) {
                plain = plain.plus(1, Matrix.copyOf(order, order, statistic, start(g)));
                timesDelta = timesDelta.plus(1, Matrix.copyOf(order, order, statistic, start(g) + order * order));
            }
        }
        return new Sums(plain.mirrorUpper(), timesDelta.mirrorUpper());
    }

    private int start(int group) {
        return Math.multiplyExact(2 * group, order * order);
    }

    @Override
    public int size() {
        return start(predictor.groups().size());
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int[] applying = predictor.groups().get(block.pattern.group);
        if (applying.length == 1) {
            return;
        }
        probit.differentiate(block, true, w);
        long bytes = (long) block.stride * Double.BYTES;
        Workspace.Wide wide = w.wide(order);
        MemorySegment all = Columns.slice(wide.left(), block.stride, 0, order).fill((byte) 0);
        for (int j : applying) {
            MemorySegment.copy(
                    block.regressors(j), 0, all, layout.firstCoefficient(j) * bytes, layout.columns(j) * bytes);
            MemorySegment.copy(
                    j == selector ? w.terms.score[0] : predictor.gap(block, j, 1, w), 0, all, column(j) * bytes, bytes);
        }
        MemorySegment.copy(w.ones, 0, all, ones() * bytes, bytes);
        int first = start(block.pattern.group);
        for (MemorySegment factor : List.of(w.ones, w.terms.information[0][0])) {
            wide.products()
                    .addWeightedUpper(
                            all, w.weighted(block, factor), order, block.stride, block.rows, sums, first, order);
            first += order * order;
        }
    }
}
