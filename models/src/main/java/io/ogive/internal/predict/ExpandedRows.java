package io.ogive.internal.predict;

import io.ogive.internal.predict.Target.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The outcomes of one chunk, as weighted sums with their gradients by the parameters. It reads no column. */
final class ExpandedRows {
    private final Subject subject;
    private final IndexTerms.Rows[] x;
    private final double[] weights;
    private final List<Shape> shapes;
    private final Expansion f;
    private final double[] scratch;

    /** By linear predictor, the sums of the outcomes' derivatives by it, which all the variables that enter linearly share. */
    private final @Nullable Totals[] perUnit;

    /**
     * How a variable moves a linear predictor.
     *
     * @param positions of the coefficients whose columns move
     * @param columns their derivatives by the variable
     * @param offset that of the offsets, if they move
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Motion(int index, int[] positions, double[][] columns, double @Nullable [] offset) {}

    ExpandedRows(Subject subject, List<Shape> shapes, IndexTerms.Rows[] x, double[] weights, Expansion f) {
        this.subject = subject;
        this.shapes = shapes;
        this.x = x;
        this.weights = weights;
        this.f = f;
        scratch = new double[weights.length];
        perUnit = new Totals[x.length];
    }

    void addValues(Totals totals) {
        for (int o = 0; o < totals.sums.length; o++) {
            totals.add(o, f.value(o), weights);
            for (int a = 0; totals.hasGradients && a < x.length + shapes.size(); a++) {
                chain(a, f.slope(a, o), weights, totals.gradients[o]);
            }
        }
    }

    /**
     * With η the linear predictors and a prime for the derivative by the variable, the effect is Σ f_j η_j'. Its derivative by a
     * coefficient of η_k is Σ f_jk η_j' x + f_k x'. This adds the terms of one j.
     */
    void addSlope(Motion motion, Totals totals) {
        double[] theta = subject.estimates.values;
        double[] rate = motion.offset == null ? new double[weights.length] : motion.offset;
        boolean uniform = RowSums.isConstant(rate);
        for (int c = 0; c < motion.positions.length; c++) {
            RowSums.add(theta[motion.positions[c]], motion.columns[c], rate);
            uniform &= RowSums.isConstant(motion.columns[c]);
        }
        if (uniform && Double.isFinite(rate[0])) {
            Totals unit = perUnit[motion.index];
            if (unit == null) {
                unit = new Totals(subject, totals.hasGradients);
                addWeighted(motion.index, weights, unit);
                perUnit[motion.index] = unit;
            }
            totals.add(rate[0], unit);
            for (int o = 0; totals.hasGradients && o < unit.sums.length; o++) {
                for (int c = 0; c < motion.positions.length; c++) {
                    totals.gradients[o][motion.positions[c]] += motion.columns[c][0] * unit.sums[o];
                }
            }
            return;
        }
        addWeighted(motion.index, RowSums.product(weights, rate), totals);
        for (int o = 0; totals.hasGradients && o < totals.sums.length; o++) {
            double[] weighted = RowSums.product(weights, slope(motion.index, o));
            for (int c = 0; c < motion.positions.length; c++) {
                totals.gradients[o][motion.positions[c]] += RowSums.dot(weighted, motion.columns[c]);
            }
        }
    }

    private double[] slope(int index, int outcome) {
        double[] slope = f.slope(index, outcome);
        return slope == null ? new double[weights.length] : slope;
    }

    private void addWeighted(int index, double[] by, Totals totals) {
        for (int o = 0; o < totals.sums.length; o++) {
            totals.add(o, slope(index, o), by);
            for (int a = 0; totals.hasGradients && a < x.length + shapes.size(); a++) {
                chain(a, f.curvature(index, a, o), by, totals.gradients[o]);
            }
        }
    }

    /** Adds to a gradient the weighted sum of a derivative by one argument, carried to the parameters behind it. */
    private void chain(int argument, double @Nullable [] byRow, double[] by, double[] gradient) {
        if (byRow != null && argument < x.length) {
            for (int row = 0; row < by.length; row++) {
                scratch[row] = byRow[row] * by[row];
            }
            x[argument].chain(scratch, gradient);
        } else if (byRow != null) {
            gradient[shapes.get(argument - x.length).position()] += RowSums.dot(byRow, by);
        }
    }
}
