package io.ogive.internal.grouped;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.simd.Columns;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Whether a factor's Σ can be identified. The data see it only through each level's ZΣZ', so the linear map from its free elements to
 * those matrices must have full rank. With A = Z'Z, that map's Gram matrix is the sum over levels of A(a,c)A(b,d) + A(a,d)A(b,c) for
 * elements (a,b) and (c,d), up to scale.
 */
final class CovarianceRank {
    /** The share of a squared length that rounding can leave to a dependent column. */
    private static final double DEPENDENT = 1e-11;

    private CovarianceRank() {}

    /** Takes each equation by itself. Rows that are on other machines are not checked. */
    static boolean isFull(RandomFactor factor, PackedRows rows) {
        return IntStream.range(0, rows.data.layout.equations).allMatch(equation -> isFullIn(factor, rows, equation));
    }

    private static boolean isFullIn(RandomFactor factor, PackedRows rows, int equation) {
        List<RandomFactor.Component> components = factor.components;
        List<RandomFactor.Element> free = factor.elements.stream()
                .filter(element -> components.get(element.row()).equation() == equation
                        && components.get(element.column()).equation() == equation)
                .toList();
        if (free.size() < 2 || components.stream().anyMatch(own -> own.z() != null && own.z().length == 0)) {
            return true;
        }
        int[] used = IntStream.range(0, rows.blocks.size())
                .filter(b -> rows.blocks.get(b).pattern.applies(equation))
                .flatMap(b -> IntStream.range(b * Columns.ROWS, rows.end(b)))
                .toArray();
        Matrix gram = gram(factor, free, used);
        Cholesky root = Cholesky.of(gram);
        return root != null
                && IntStream.range(0, free.size())
                        .allMatch(i -> root.get(i, i) * root.get(i, i) > DEPENDENT * gram.get(i, i));
    }

    private static Matrix gram(RandomFactor factor, List<RandomFactor.Element> free, int[] rows) {
        int q = factor.size();
        int[] levels = factor.grouping.levels;
        double[][] products = new double[q * q][];
        for (int a = 0; a < q; a++) {
            for (int b = 0; b <= a; b++) {
                double[] sums = new double[factor.grouping.size()];
                for (int row : rows) {
                    sums[levels[row]] += factor.value(a, row) * factor.value(b, row);
                }
                products[a * q + b] = sums;
                products[b * q + a] = sums;
            }
        }
        Matrix gram = new Matrix(free.size(), free.size());
        for (int i = 0; i < free.size(); i++) {
            int a = q * free.get(i).row();
            int b = q * free.get(i).column();
            for (int j = 0; j < free.size(); j++) {
                int c = free.get(j).row();
                int d = free.get(j).column();
                double sum = 0;
                for (int level = 0; level < factor.grouping.size(); level++) {
                    sum += products[a + c][level] * products[b + d][level]
                            + products[a + d][level] * products[b + c][level];
                }
                gram.set(i, j, sum);
            }
        }
        return gram;
    }
}
