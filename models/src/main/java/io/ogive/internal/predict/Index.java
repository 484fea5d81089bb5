package io.ogive.internal.predict;

import io.ogive.Alias;
import io.ogive.Column;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A linear predictor: columns, each times the parameter at some position, and any offsets. */
final class Index {
    final List<Column> columns = new ArrayList<>();
    final List<Integer> positions = new ArrayList<>();

    /** What it adds with a coefficient of 1. */
    final List<Column> offsets = new ArrayList<>();

    /** What the fit says of the columns that it dropped as collinear. */
    final List<Collinearity> collinearities = new ArrayList<>();

    /** The other columns whose coefficients are absent. */
    final Map<String, Column> dropped = new LinkedHashMap<>();

    Index(@Nullable Column offset) {
        if (offset != null) {
            offsets.add(offset);
        }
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

    /** Turns each dropped column whose alias lies among these coefficients into a relation. */
    void relate(Estimates estimates) {
        Map<String, Column> kept = new HashMap<>();
        for (int c = 0; c < columns.size(); c++) {
            kept.put(estimates.names.get(positions.get(c)), columns.get(c));
        }
        for (String name : List.copyOf(dropped.keySet())) {
            Alias alias = estimates.aliases.get(name);
            if (alias != null && kept.keySet().containsAll(alias.weights().keySet())) {
                collinearities.add(new Collinearity(
                        name,
                        Stream.concat(
                                        Stream.of(dropped.remove(name)),
                                        alias.weights().keySet().stream().map(kept::get))
                                .toList(),
                        DoubleStream.concat(
                                        DoubleStream.of(-1),
                                        alias.weights().values().stream().mapToDouble(w -> w))
                                .toArray(),
                        alias.constant(),
                        alias.spread()));
            }
        }
    }

    /** The predictor in some rows; NaN where it is not finite, or not estimable. */
    double[] values(double[] theta, long from, int n) {
        double[] eta = values(theta, read(from, n));
        for (Collinearity relation : collinearities) {
            double[][] terms = relation.terms(column -> {
                double[] x = new double[n];
                column.read(from, n, x);
                return x;
            });
            for (int row = 0; row < n; row++) {
                eta[row] = relation.isBroken(terms, row) ? Double.NaN : eta[row];
            }
        }
        return eta;
    }

    /** Each column in some rows, and last the sum of the offsets. */
    double[][] read(long from, int n) {
        double[][] x = new double[columns.size() + 1][n];
        for (int c = 0; c < columns.size(); c++) {
            columns.get(c).read(from, n, x[c]);
        }
        for (Column offset : offsets) {
            double[] values = new double[n];
            offset.read(from, n, values);
            x[columns.size()] = Vectors.plus(x[columns.size()], 1, values);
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
