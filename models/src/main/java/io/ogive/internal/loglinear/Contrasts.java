package io.ogive.internal.loglinear;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** The model log p = Xθ less a constant, where X holds the sum contrasts of hierarchical terms. */
final class Contrasts {
    /** The most numbers in any array over the cells: 160 MB. */
    static final int MOST_VALUES = 20_000_000;

    private static final int MOST_CELLS = 1_000_000;
    private static final int MOST_COEFFICIENTS = 1_000;

    /** Log probabilities that differ by more than this come near underflow. */
    private static final double WIDEST_LOG_RANGE = 600;

    /** One column of X: the product over a term's factors of the contrast of one level with the last. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Coefficient(int[] term, int[] levels) {}

    final List<TableFactor> factors;

    /** The margin that keeps every factor. */
    final Margin table;

    /** The margins of the terms that lie in no other. They are the sufficient statistics. */
    final List<Margin> maximal = new ArrayList<>();

    private final List<Coefficient> coefficients = new ArrayList<>();
    private final double[][] rows;

    Contrasts(List<TableFactor> factors, List<int[]> terms) {
        this.factors = factors;
        requireRoom(terms);
        table = new Margin(factors, Vectors.range(0, factors.size()));
        for (int[] term : terms) {
            addCoefficients(term);
            if (terms.stream().noneMatch(other -> other.length > term.length && contains(other, term))) {
                maximal.add(new Margin(factors, Arrays.stream(term).sorted().toArray()));
            }
        }
        rows = new double[table.size][size()];
        for (int cell = 0; cell < table.size; cell++) {
            for (int j = 0; j < size(); j++) {
                rows[cell][j] = contrast(coefficients.get(j), cell);
            }
        }
    }

    int size() {
        return coefficients.size();
    }

    /** R's name, such as {@code P1:C2}. */
    String name(int j) {
        Coefficient coefficient = coefficients.get(j);
        StringJoiner name = new StringJoiner(":");
        for (int k = 0; k < coefficient.term.length; k++) {
            name.add(factors.get(coefficient.term[k]).name() + (coefficient.levels[k] + 1));
        }
        return name.toString();
    }

    /** The coefficients of the terms inside a margin. */
    int[] inside(Margin margin) {
        return IntStream.range(0, size())
                .filter(j -> contains(margin.kept, coefficients.get(j).term))
                .toArray();
    }

    /**
     * Turns any function on a margin into the coefficients {@link #inside} it. This is (X'X)⁻¹X' of equation 4.2.3, which
     * for sum contrasts centres over the factors of a term and averages over the others.
     */
    Matrix projection(Margin margin) {
        int[] inside = inside(margin);
        Matrix projection = new Matrix(inside.length, margin.size);
        for (int i = 0; i < inside.length; i++) {
            Coefficient coefficient = coefficients.get(inside[i]);
            for (int index = 0; index < margin.size; index++) {
                double weight = 1;
                for (int k = 0; k < coefficient.term.length; k++) {
                    int f = coefficient.term[k];
                    weight *= margin.level(index, f) == coefficient.levels[k]
                            ? factors.get(f).size() - 1
                            : -1;
                }
                projection.set(i, index, weight / margin.size);
            }
        }
        return projection;
    }

    boolean isFeasible(double[] theta) {
        var range = Arrays.stream(predictors(theta)).summaryStatistics();
        return range.getMax() - range.getMin() < WIDEST_LOG_RANGE;
    }

    double[] probabilities(double[] theta) {
        double[] p = predictors(theta);
        double largest = Arrays.stream(p).max().orElseThrow();
        Arrays.setAll(p, cell -> StrictMath.exp(Math.max(p[cell] - largest, -WIDEST_LOG_RANGE)));
        return Vectors.times(1 / Arrays.stream(p).sum(), p);
    }

    /** X'w. */
    double[] total(double[] weights) {
        double[] total = new double[size()];
        for (int cell = 0; cell < rows.length; cell++) {
            for (int j = 0; j < total.length; j++) {
                total[j] += weights[cell] * rows[cell][j];
            }
        }
        return total;
    }

    /** A cell's row of X less the mean row X'p, which is the gradient of the cell's log probability. */
    double[] centred(int cell, double[] mean) {
        return Vectors.minus(rows[cell], mean);
    }

    /** The weighted sum of the centred rows' outer products. */
    Matrix centredCrossProduct(double[] weights, double[] mean) {
        Matrix sum = new Matrix(size(), size());
        for (int cell = 0; cell < rows.length; cell++) {
            sum.addOuterProduct(weights[cell], centred(cell, mean));
        }
        return sum;
    }

    private double[] predictors(double[] theta) {
        return Arrays.stream(rows).mapToDouble(row -> Vectors.dot(row, theta)).toArray();
    }

    private int contrast(Coefficient coefficient, int cell) {
        int product = 1;
        for (int k = 0; k < coefficient.term.length; k++) {
            int level = table.level(cell, coefficient.term[k]);
            if (level != coefficient.levels[k]) {
                product *= level == factors.get(coefficient.term[k]).size() - 1 ? -1 : 0;
            }
        }
        return product;
    }

    private void addCoefficients(int[] term) {
        for (int index = 0; index < freedom(term); index++) {
            int[] levels = new int[term.length];
            int rest = index;
            for (int k = 0; k < term.length; k++) {
                levels[k] = rest % (factors.get(term[k]).size() - 1);
                rest /= factors.get(term[k]).size() - 1;
            }
            coefficients.add(new Coefficient(term, levels));
        }
    }

    private double freedom(int[] term) {
        return Arrays.stream(term).mapToDouble(f -> factors.get(f).size() - 1).reduce(1, (a, b) -> a * b);
    }

    private void requireRoom(List<int[]> terms) {
        double cells = factors.stream().mapToDouble(TableFactor::size).reduce(1, (a, b) -> a * b);
        double size = terms.stream().mapToDouble(this::freedom).sum();
        if (cells > MOST_CELLS || size > MOST_COEFFICIENTS || cells * size > MOST_VALUES) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "the table is too large: it has %,.0f cells and %,.0f coefficients, but the limits are %,d cells,"
                            + " %,d coefficients and %,d for their product",
                    cells,
                    size,
                    MOST_CELLS,
                    MOST_COEFFICIENTS,
                    MOST_VALUES));
        }
    }

    static boolean contains(int[] outer, int[] inner) {
        return Arrays.stream(inner).allMatch(f -> Arrays.stream(outer).anyMatch(g -> g == f));
    }
}
