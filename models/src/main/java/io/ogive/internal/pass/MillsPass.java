package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Matrix;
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

    /** The position of the ones, whose only product is with themselves. */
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
        for (int j : applying) {
            w.residuals.mean[j] =
                    j == selector ? w.terms.score[0] : predictor.gap(block, j, predictor.mean(block, j, w), 1, w);
        }
        int first = start(block.pattern.group);
        addProducts(block, applying, w.weighted(block, w.ones), w, sums, first);
        addProducts(block, applying, w.weighted(block, w.terms.information[0][0]), w, sums, first + order * order);
    }

    /** Fills the upper triangle, but for products of the selector's regressors with themselves, which have no use. */
    private void addProducts(Block block, int[] applying, MemorySegment weight, Workspace w, double[] sums, int first) {
        int n = block.rows;
        sums[first + ones() * order + ones()] += w.dot(weight, w.ones, n);
        for (int j : applying) {
            int mark = w.mark();
            MemorySegment single = w.multiply(1, weight, w.residuals.mean[j], 0, n);
            MemorySegment many = w.products.weigh(block.regressors(j), layout.columns(j), block.stride, weight, n);
            int singleStart = first + column(j) * order;
            for (int i : applying) {
                MemorySegment x = block.regressors(i);
                int k = layout.columns(i);
                int row = layout.firstCoefficient(i);
                w.loops.dots(x, block.stride, k, single, sums, singleStart + row, n);
                if (i <= j) {
                    sums[singleStart + column(i)] += w.dot(w.residuals.mean[i], single, n);
                }
                if (i <= j && (i != selector || j != selector) && k > 0 && layout.columns(j) > 0) {
                    int corner = first + layout.firstCoefficient(j) * order + row;
                    w.products.add(x, k, many, layout.columns(j), block.stride, n, sums, corner, order);
                }
            }
            w.release(mark);
        }
    }
}
