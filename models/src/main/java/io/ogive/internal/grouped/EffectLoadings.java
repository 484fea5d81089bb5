package io.ogive.internal.grouped;

import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The sparse matrix L = ZΛ, by which all levels' standardised effects u enter the linear predictor. Each row has one entry for
 * each component. The largest factor's components and effects come first.
 */
final class EffectLoadings {
    final List<RandomFactor> factors = new ArrayList<>();

    /** For each factor, its first entry in a row, and its first effect in u. A last element has their numbers. */
    final int[] firstEntry;

    final int[] firstEffect;

    /** By entry and row: the position in u, and the value. */
    final int[][] positions;

    final double[][] values;

    EffectLoadings(RandomDesign design) {
        factors.add(design.largest());
        design.factors().stream().filter(factor -> !factors.contains(factor)).forEach(factors::add);
        firstEntry = new int[factors.size() + 1];
        firstEffect = new int[factors.size() + 1];
        for (int f = 0; f < factors.size(); f++) {
            RandomFactor factor = factors.get(f);
            firstEntry[f + 1] = firstEntry[f] + factor.size();
            firstEffect[f + 1] = Math.addExact(firstEffect[f], factor.size() * factor.grouping.size());
        }
        positions = new int[firstEntry[factors.size()]][design.rows().numbers()];
        values = new double[positions.length][design.rows().numbers()];
        for (int f = 0; f < factors.size(); f++) {
            RandomFactor factor = factors.get(f);
            for (int c = 0; c < factor.size(); c++) {
                int[] own = positions[firstEntry[f] + c];
                for (int row = 0; row < own.length; row++) {
                    own[row] = firstEffect[f] + factor.grouping.levels[row] * factor.size() + c;
                }
            }
        }
    }

    /** The length of u. */
    int effects() {
        return firstEffect[factors.size()];
    }

    void set(double[] theta) {
        for (double[] entry : values) {
            Arrays.fill(entry, 0);
        }
        for (int f = 0; f < factors.size(); f++) {
            for (RandomFactor.Element element : factors.get(f).elements) {
                add(
                        theta[element.position()],
                        factors.get(f).components.get(element.row()).z(),
                        values[firstEntry[f] + element.column()]);
            }
        }
    }

    private static void add(double lambda, double @Nullable [] z, double[] sum) {
        for (int row = 0; row < sum.length; row++) {
            sum[row] += z == null ? lambda : lambda * z[row];
        }
    }

    /** A new column of Lx in the rows of a block, whose first has some number. */
    MemorySegment times(double[] x, int first, int n, Workspace w) {
        Arrays.fill(w.values, 0);
        for (int e = 0; e < values.length; e++) {
            gather(values[e], positions[e], x, first, n, w.values);
        }
        return w.copyOfValues(n);
    }

    private static void gather(double[] entry, int[] at, double[] x, int first, int n, double[] sum) {
        for (int i = 0; i < n; i++) {
            sum[i] += entry[first + i] * x[at[first + i]];
        }
    }

    /** L'y, for a y by row. */
    double[] transposeTimes(double[] y) {
        double[] sums = new double[effects()];
        for (int first = 0; first < y.length; first += Columns.ROWS) {
            addTransposeTimes(y, first, first, Columns.ROWS, sums, 0);
        }
        return sums;
    }

    /** Adds that for some rows, whose y starts anywhere in its array, to sums that start anywhere in theirs. */
    void addTransposeTimes(double[] y, int yFirst, int first, int n, double[] sums, int sumFirst) {
        for (int e = 0; e < values.length; e++) {
            double[] entry = values[e];
            int[] at = positions[e];
            for (int i = 0; i < n; i++) {
                sums[sumFirst + at[first + i]] += entry[first + i] * y[yFirst + i];
            }
        }
    }

    /** What an element of Λ multiplies in some rows, given any x in place of u. */
    double[] regressor(int factor, RandomFactor.Element element, double[] x, int first, int n, double[] out) {
        int[] at = positions[firstEntry[factor] + element.column()];
        RandomFactor own = factors.get(factor);
        for (int i = 0; i < n; i++) {
            out[i] = own.value(element.row(), first + i) * x[at[first + i]];
        }
        return out;
    }
}
