package io.ogive.internal.grouped;

import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** What a Gibbs sweep needs of one component of a factor: each level's n = Σz² and s = Σzx, for the regressors x of its equation. */
public final class EffectSums {
    /** Levels of equal n share a matrix, if there are no more such classes than this. */
    private static final int MOST_CLASSES = 1_000;

    public final RandomFactor factor;
    public final int component;
    public final int equation;
    private final int columns;

    /** n by level, and s by regressor and level. */
    public final double[] squares;

    private final double[][] products;

    final int factorIndex;

    /** X'X - Σss'/n, and Σss' by n unless there are too many. */
    private Matrix within = new Matrix(0, 0);

    private final Map<Double, double[]> classes = new TreeMap<>();

    EffectSums(RandomDesign design, RandomFactor factor, int component) {
        this.factor = factor;
        this.component = component;
        factorIndex = design.factors().indexOf(factor);
        equation = factor.components.get(component).equation();
        columns = design.data().layout.columns(equation);
        squares = new double[factor.grouping.size()];
        products = new double[columns][squares.length];
    }

    void add(int[] levels, double[] z, double[][] x) {
        for (int i = 0; i < levels.length; i++) {
            squares[levels[i]] += z[i] * z[i];
        }
        for (int c = 0; c < columns; c++) {
            TileRows.scatter(x[c], z, levels, products[c], 0, 1);
        }
    }

    /** Adds a multiple of each level's s'x to its sum. */
    public void addProducts(double multiple, double[] x, double[] sums) {
        for (int c = 0; c < columns; c++) {
            addMultiple(multiple * x[c], products[c], sums);
        }
    }

    private static void addMultiple(double multiple, double[] x, double[] sums) {
        for (int i = 0; i < x.length; i++) {
            sums[i] += multiple * x[i];
        }
    }

    /** Σs with a weight for each level. */
    public double[] weightedSum(double[] weights) {
        double[] sum = new double[columns];
        Arrays.setAll(sum, c -> dot(products[c], weights));
        return sum;
    }

    /** In four parts, whose additions do not wait for each other. */
    private static double dot(double[] x, double[] y) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i + 3 < x.length; i += 4) {
            first += x[i] * y[i];
            second += x[i + 1] * y[i + 1];
            third += x[i + 2] * y[i + 2];
            fourth += x[i + 3] * y[i + 3];
        }
        for (; i < x.length; i++) {
            first += x[i] * y[i];
        }
        return first + second + third + fourth;
    }

    private void addOuter(double weight, int level, double[] sum) {
        for (int a = 0; a < columns; a++) {
            for (int b = 0; b <= a; b++) {
                sum[a * columns + b] += weight * products[a][level] * products[b][level];
            }
        }
    }

    void finish(Matrix gram) {
        for (int level = 0; level < squares.length && classes.size() <= MOST_CLASSES; level++) {
            double[] sum = classes.computeIfAbsent(squares[level], _ -> new double[columns * columns]);
            addOuter(1, level, sum);
        }
        if (classes.size() > MOST_CLASSES) {
            classes.clear();
        }
        within = gram.plus(-1, between(n -> 1 / n));
    }

    /** Σss' with a weight that depends on n. */
    private Matrix between(DoubleUnaryOperator weight) {
        double[] sum = new double[columns * columns];
        classes.forEach((n, own) -> {
            double factorOfClass = n > 0 ? weight.applyAsDouble(n) : 0;
            for (int i = 0; i < sum.length; i++) {
                sum[i] += factorOfClass * own[i];
            }
        });
        for (int level = 0; classes.isEmpty() && level < squares.length; level++) {
            if (squares[level] > 0) {
                addOuter(weight.applyAsDouble(squares[level]), level, sum);
            }
        }
        return Matrix.copyOf(columns, columns, sum, 0).mirrorUpper();
    }

    /** X'X - Σss'/(n + κ), for the ratio κ of the error's variance to the effect's, in a form that does not cancel. */
    public Matrix collapsedGram(double ratio) {
        return within.plus(1, between(n -> ratio / (n * (n + ratio))));
    }

    /** The number of directions of the coefficients that the levels' effects can stand in for. */
    public long absorbed() {
        double least = 1e-6 * Arrays.stream(squares).sum();
        return Arrays.stream(new Eigen(within).values())
                .filter(value -> value < least)
                .count();
    }

    public boolean isIntercept() {
        return factor.components.get(component).z() == null;
    }

    /** The share of the levels that have one of the {@link #sides}. */
    public double oneSidedShare() {
        return factor.grouping.oneSidedShare(equation);
    }

    /** For each level, 1 or -1 if all its rows lie above, or all below, a bound; else 0. */
    public byte[] sides() {
        return factor.grouping.sides(equation);
    }
}
