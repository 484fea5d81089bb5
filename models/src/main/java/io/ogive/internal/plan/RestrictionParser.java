package io.ogive.internal.plan;

import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads linear restrictions such as {@code a = 2*b, c = d = 0} into the rows of an {@link Echelon}. */
public final class RestrictionParser extends ParameterScanner {
    private RestrictionParser(String text, List<ParameterId> ids) {
        super("restriction", text, ids);
    }

    public static List<double[]> parse(String text, List<ParameterId> ids) {
        return new RestrictionParser(text, ids).list();
    }

    private List<double[]> list() {
        List<double[]> rows = new ArrayList<>();
        do {
            int before = rows.size();
            double[] left = sum();
            while (accept("==") || accept("=")) {
                double[] right = sum();
                rows.add(plus(left, -1, right));
                left = right;
            }
            if (rows.size() == before) {
                rows.add(left);
            }
        } while (accept(","));
        if (at < text.length()) {
            throw fault("expected +, -, *, /, = or a comma, but found " + text.substring(at));
        }
        if (!rows.stream().allMatch(Vectors::isFinite)) {
            throw fault("it divides by zero, or has a number that is too large");
        }
        return rows;
    }

    private double[] sum() {
        double[] sum = product();
        while (accept("+") || accept("-")) {
            double sign = text.charAt(at - 1) == '+' ? 1 : -1;
            sum = plus(sum, sign, product());
        }
        return sum;
    }

    private double[] product() {
        double[] left = factor();
        while (accept("*") || accept("/")) {
            boolean divides = text.charAt(at - 1) == '/';
            double[] right = factor();
            if (isConstant(right)) {
                left = Vectors.times(divides ? 1 / right[constant] : right[constant], left);
            } else if (isConstant(left) && !divides) {
                left = Vectors.times(left[constant], right);
            } else {
                throw fault("it is not linear: a parameter may be multiplied or divided only by a number");
            }
        }
        return left;
    }

    private double[] factor() {
        return nested(() -> {
            double[] value = nameOrNumber();
            return value.length == 0 ? compound() : value;
        });
    }

    private double[] compound() {
        if (accept("-")) {
            return Vectors.times(-1, factor());
        }
        if (accept("+")) {
            return factor();
        }
        if (!accept("(")) {
            throw unknown();
        }
        double[] inner = sum();
        if (!accept(")")) {
            throw fault("a bracket is not closed");
        }
        return inner;
    }

    private boolean isConstant(double[] value) {
        return Arrays.stream(value, 0, constant).allMatch(weight -> weight == 0);
    }

    private static double[] plus(double[] a, double sign, double[] b) {
        double[] sum = new double[a.length];
        Arrays.setAll(sum, j -> Echelon.sum(a[j], sign * b[j]));
        return sum;
    }
}
