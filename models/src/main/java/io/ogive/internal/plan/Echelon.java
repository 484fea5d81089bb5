package io.ogive.internal.plan;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

/**
 * Linear restrictions in reduced row echelon form. A row has a weight for each parameter and then a constant, and says
 * that their sum is zero. An element is judged against its own terms alone, so the parameters' units do not matter.
 */
public final class Echelon {
    /** A difference below this share of its terms is their rounding. */
    private static final double ROUNDING = 1e-12;

    private final double[] errors;
    private final List<double[]> rows = new ArrayList<>();
    private final List<Integer> pivots = new ArrayList<>();
    private int assumed;

    /** The standard errors choose the pivots, so that no row's variance swamps another's. */
    public Echelon(double[] errors) {
        this.errors = errors;
    }

    /** Adds, before any other, a row that the estimates meet by construction. */
    public void assume(double[] row) {
        add(row, "");
        assumed = rows.size();
    }

    /** Returns whether the row says something new. */
    public boolean add(double[] given, String text) {
        double[] row = given.clone();
        for (int i = 0; i < rows.size(); i++) {
            eliminate(row, rows.get(i), pivots.get(i));
        }
        int pivot = -1;
        for (int j = 0; j < errors.length; j++) {
            if (row[j] != 0 && (pivot < 0 || Math.abs(row[j]) * errors[j] > Math.abs(row[pivot]) * errors[pivot])) {
                pivot = j;
            }
        }
        if (pivot < 0) {
            if (row[errors.length] != 0) {
                throw new BadInputException("the restrictions are contradictory: '" + text + "' cannot hold"
                        + (rows.isEmpty() ? "" : " with the others"));
            }
            return false;
        }
        double weight = row[pivot];
        for (int j = 0; j < row.length; j++) {
            row[j] /= weight;
        }
        for (double[] earlier : rows) {
            eliminate(earlier, row, pivot);
        }
        rows.add(row);
        pivots.add(pivot);
        return true;
    }

    public List<double[]> all() {
        return rows;
    }

    public List<double[]> tested() {
        return rows.subList(assumed, rows.size());
    }

    private static void eliminate(double[] row, double[] by, int pivot) {
        double factor = row[pivot];
        for (int j = 0; j < row.length; j++) {
            row[j] = sum(row[j], -factor * by[j]);
        }
    }

    /** a + b, or zero where only rounding is left. */
    static double sum(double a, double b) {
        double sum = a + b;
        return Math.abs(sum) < ROUNDING * Math.abs(a) ? 0 : sum;
    }
}
