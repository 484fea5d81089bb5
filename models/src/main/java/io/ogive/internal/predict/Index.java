package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A linear predictor: columns, each times the parameter at some position, and perhaps an offset. */
final class Index {
    final List<Column> columns = new ArrayList<>();
    final List<Integer> positions = new ArrayList<>();
    final @Nullable Column offset;

    /** The columns whose coefficients are absent, as they were dropped for being collinear. */
    final Map<String, Column> dropped = new LinkedHashMap<>();

    Index(@Nullable Column offset) {
        this.offset = offset;
    }

    void add(Column column, ParameterId coefficient, Estimates estimates) {
        int position = estimates.find(coefficient);
        if (position == Estimates.ABSENT) {
            dropped.put(coefficient.name(), column);
        } else {
            columns.add(column);
            positions.add(position);
        }
    }

    /** The predictor in some rows; NaN where it is not finite. */
    double[] values(double[] theta, long from, int n) {
        return values(theta, read(from, n));
    }

    /** Each column in some rows, and last the offset. */
    double[][] read(long from, int n) {
        double[][] x = new double[columns.size() + 1][n];
        for (int c = 0; c < columns.size(); c++) {
            columns.get(c).read(from, n, x[c]);
        }
        if (offset != null) {
            offset.read(from, n, x[columns.size()]);
        }
        return x;
    }

    double[] values(double[] theta, double[][] x) {
        double[] eta = x[columns.size()].clone();
        for (int c = 0; c < columns.size(); c++) {
            double beta = theta[positions.get(c)];
            double[] column = x[c];
            for (int row = 0; row < eta.length; row++) {
                eta[row] += beta * column[row];
            }
        }
        for (int row = 0; row < eta.length; row++) {
            eta[row] = Double.isFinite(eta[row]) ? eta[row] : Double.NaN;
        }
        return eta;
    }
}
