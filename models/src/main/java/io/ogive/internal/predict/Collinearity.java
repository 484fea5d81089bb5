package io.ogive.internal.predict;

import io.ogive.Column;
import java.util.List;
import java.util.function.Function;

/**
 * A relation Σ wx + constant = 0 among columns, which held in the fitted rows. A linear predictor is estimable in just the rows that
 * keep every such relation (Searle 1971, section 5.4): in others it depends on which of the columns was dropped.
 *
 * @param dropped the name of the coefficient that the fit dropped for it
 */
@SuppressWarnings("ArrayRecordComponent")
record Collinearity(String dropped, List<Column> columns, double[] weights, double constant, double spread) {
    /** Columns count as collinear to 7 digits over all rows, so a single row may be further off. */
    private static final double TOLERANCE = 1e-5;

    private static final double ROUNDING = 1e-12;

    /** Takes a row's sum, and the sum of its terms' sizes, which stands in for a spread that is zero. */
    boolean isBroken(double sum, double size) {
        return Math.abs(sum) > TOLERANCE * (spread > 0 ? spread : size) + ROUNDING * size;
    }

    /** By column and row, each value times its weight. */
    double[][] terms(Function<Column, double[]> reader) {
        double[][] terms = columns.stream().map(reader).toArray(double[][]::new);
        for (int c = 0; c < terms.length; c++) {
            for (int row = 0; row < terms[c].length; row++) {
                terms[c][row] *= weights[c];
            }
        }
        return terms;
    }

    boolean isBroken(double[][] terms, int row) {
        double sum = constant;
        double size = Math.abs(constant);
        for (double[] term : terms) {
            sum += term[row];
            size += Math.abs(term[row]);
        }
        return isBroken(sum, size);
    }

    /** Whether a row's step from one set of terms to another leaves the relation, however short the step. */
    static boolean isLeft(double[][] from, double[][] to, int row) {
        double sum = 0;
        double slack = 0;
        for (int c = 0; c < from.length; c++) {
            double step = to[c][row] - from[c][row];
            sum += step;
            slack += step == 0 ? 0 : TOLERANCE * Math.abs(step) + ROUNDING * Math.abs(from[c][row]);
        }
        return Math.abs(sum) > slack;
    }
}
