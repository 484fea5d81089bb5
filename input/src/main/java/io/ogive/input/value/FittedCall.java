package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.DataDependence;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Binds {@code poly}, {@code scale}, {@code ns} or {@code cut}. As in R, its constants come from every row that has a
 * finite value, whether or not the row is used. New data take the fit's.
 */
final class FittedCall {
    static final List<String> FUNCTIONS = List.of("poly", "scale", "ns", "cut");

    private static final int MOST_DEGREE = 20;
    private static final int MOST_KNOTS = 200;

    private final Expr.Call call;
    private final Binder binder;
    private final CallArguments arguments;
    private final Value x;

    FittedCall(Expr.Call call, Binder binder) {
        this.call = call;
        this.binder = binder;
        arguments = DataDependence.arguments(call);
        x = binder.number(arguments.required("x"));
    }

    Value bind() {
        return switch (call.function()) {
            case "poly" -> poly();
            case "scale" -> scale();
            case "ns" -> spline();
            default -> cut();
        };
    }

    /** The fit's constants, or else those that a function makes of the finite values. */
    private double[] constants(int count, UnaryOperator<double[]> estimate) {
        List<Double> known = binder.constants.get(call.toString());
        if (known == null) {
            binder.requireEstimable(call);
            known = Arrays.stream(estimate.apply(finiteValues())).boxed().toList();
            if (!known.stream().allMatch(Double::isFinite)) {
                throw arguments.refusal("overflows; give " + x.expr + " larger units");
            }
            binder.constants.put(call.toString(), known);
        }
        if (known.size() != count || !known.stream().allMatch(Double::isFinite)) {
            throw arguments.refusal("needs " + count + " constants from its fit; the saved model is damaged");
        }
        return known.stream().mapToDouble(Double::doubleValue).toArray();
    }

    private double[] finiteValues() {
        DoubleStream.Builder values = DoubleStream.builder();
        x.scan((_, cell) -> {
            if (Double.isFinite(cell)) {
                values.add(cell + 0.0);
            }
        });
        double[] finite = values.build().toArray();
        if (finite.length == 0) {
            throw arguments.refusal("has no row with a value of " + x.expr);
        }
        return finite;
    }

    private void requireDistinct(double[] values, int least) {
        long distinct = Arrays.stream(values).distinct().limit(least).count();
        if (distinct < least) {
            throw arguments.refusal("needs " + least + " distinct values of " + x.expr + ", which has " + distinct);
        }
    }

    private Value poly() {
        int degree = Literals.count(arguments, "degree", 1, MOST_DEGREE, binder);
        boolean raw = Literals.truth(arguments, "raw", false);
        double[] constants = raw
                ? new double[0]
                : constants(2 * degree + 2, values -> {
                    requireDistinct(values, degree + 1);
                    return Polynomials.constants(values, degree);
                });
        List<DoubleUnaryOperator> columns = new ArrayList<>();
        for (int k = 1; k <= degree; k++) {
            int power = k;
            columns.add(raw ? value -> Math.pow(value, power) : value -> Polynomials.at(constants, power, value));
        }
        return TermColumns.of(call, columns, x);
    }

    private Value scale() {
        OptionalDouble center = stated("center", 0);
        OptionalDouble spread = stated("scale", 1);
        double[] constants = center.isPresent() && spread.isPresent()
                ? new double[] {center.getAsDouble(), spread.getAsDouble()}
                : constants(2, values -> {
                    requireDistinct(values, spread.isPresent() ? 1 : 2);
                    double mean = center.orElseGet(() -> Arrays.stream(values).sum() / values.length);
                    double squares = Arrays.stream(values)
                            .map(value -> (value - mean) * (value - mean))
                            .sum();
                    return new double[] {mean, spread.orElse(Math.sqrt(squares / (values.length - 1)))};
                });
        if (!(constants[1] > 0) || Double.isInfinite(constants[1])) {
            throw arguments.refusal("needs a positive, finite scale");
        }
        return new Transform(call, Value.Kind.NUMBER, value -> (value - constants[0]) / constants[1], x);
    }

    /** Empty where the data decide. Takes the value that FALSE stands for. */
    private OptionalDouble stated(String parameter, double neutral) {
        if (DataDependence.isOn(arguments.optional(parameter))) {
            return OptionalDouble.empty();
        }
        Expr given = arguments.required(parameter);
        return OptionalDouble.of(given instanceof Expr.Logical ? neutral : Literals.number(given, binder));
    }

    private Value spline() {
        boolean intercept = Literals.truth(arguments, "intercept", false);
        Expr listed = arguments.optional("knots");
        Expr ends = arguments.optional("Boundary.knots");
        double[] inner = listed == null ? new double[0] : Literals.sortedNumbers(listed, binder);
        double[] boundary = ends == null ? new double[0] : Literals.sortedNumbers(ends, binder);
        if ((ends != null && boundary.length != 2) || inner.length > MOST_KNOTS) {
            throw arguments.refusal("takes two Boundary.knots, and at most " + MOST_KNOTS + " knots");
        }
        int count = listed != null
                ? inner.length
                : Math.max(0, Literals.count(arguments, "df", 1, MOST_KNOTS, binder) - (intercept ? 2 : 1));
        double[] knots = listed != null && ends != null
                ? joined(boundary, inner)
                : constants(count + 2, values -> {
                    requireDistinct(values, 2);
                    Arrays.sort(values);
                    double[] range = ends != null ? boundary : new double[] {values[0], values[values.length - 1]};
                    return joined(range, listed != null ? inner : quantileKnots(values, range, count));
                });
        int last = knots.length - 1;
        if (!(knots[0] < knots[1] && knots[last - 1] < knots[last]) || !Double.isFinite(knots[last] - knots[0])) {
            throw arguments.refusal("needs knots= strictly between finite boundary knots, which are "
                    + Wording.number(knots[0]) + " and " + Wording.number(knots[last]));
        }
        for (int i = 3; i < last; i++) {
            if (knots[i] == knots[i - 3]) {
                throw arguments.refusal("has four knots at " + Wording.number(knots[i]) + "; lower df, or give knots=");
            }
        }
        return TermColumns.of(call, NaturalSpline.columns(knots, intercept), x);
    }

    private static double[] joined(double[] boundary, double[] inner) {
        double[] knots = new double[inner.length + 2];
        knots[0] = boundary[0];
        System.arraycopy(inner, 0, knots, 1, inner.length);
        knots[inner.length + 1] = boundary[1];
        return knots;
    }

    /** R's default quantiles. A knot on the boundary would make a collinear column, so it moves 1/8 of the way to the next. */
    private double[] quantileKnots(double[] sorted, double[] range, int count) {
        double[] inside = Arrays.stream(sorted)
                .filter(value -> value >= range[0] && value <= range[1])
                .toArray();
        if (inside.length == 0) {
            throw arguments.refusal("has no value of " + x.expr + " between its Boundary.knots");
        }
        double[] knots = new double[count];
        for (int k = 0; k < count; k++) {
            double position = (inside.length - 1.0) * (k + 1) / (count + 1);
            double below = inside[(int) position];
            knots[k] = below + (position - Math.floor(position)) * (inside[(int) Math.ceil(position)] - below);
        }
        double above =
                Arrays.stream(knots).filter(knot -> knot > range[0]).min().orElse(range[0]);
        Arrays.setAll(knots, k -> knots[k] == range[0] ? range[0] + (above - range[0]) / 8 : knots[k]);
        double below =
                Arrays.stream(knots).filter(knot -> knot < range[1]).max().orElse(range[1]);
        Arrays.setAll(knots, k -> knots[k] == range[1] ? range[1] - (range[1] - below) / 8 : knots[k]);
        return knots;
    }

    private Value cut() {
        Expr given = arguments.required("breaks");
        double[] breaks = DataDependence.isList(given) ? Literals.sortedNumbers(given, binder) : evenBreaks();
        if (breaks.length < 3 || Arrays.stream(breaks).distinct().count() < breaks.length) {
            throw arguments.refusal("needs distinct breaks that make two or more intervals, as in c(-Inf, 0, Inf)");
        }
        boolean right = Literals.truth(arguments, "right", true);
        boolean closed = Literals.truth(arguments, "include.lowest", false);
        Expr named = arguments.optional("labels");
        List<String> labels = named == null
                ? Cut.labels(breaks, Literals.count(arguments, "dig.lab", 3, Cells.EXACT_DIGITS, binder), right, closed)
                : Literals.list(named, binder).stream()
                        .map(label ->
                                label instanceof Expr.Text text ? text.value().trim() : label.toString())
                        .toList();
        double[] cells = labels.stream().mapToDouble(binder.table.cells::encode).toArray();
        if (cells.length != breaks.length - 1 || Arrays.stream(cells).anyMatch(Cells::isMissing)) {
            throw arguments.refusal("needs " + (breaks.length - 1) + " labels, none of which spells a missing value");
        }
        return new Cut(call, x, breaks, cells, right, closed);
    }

    /** As in R, the outer two lie a thousandth of the range beyond the data. */
    private double[] evenBreaks() {
        int intervals = Literals.count(arguments, "breaks", 1, Factor.MOST_LEVELS, binder);
        return constants(intervals + 1, values -> {
            requireDistinct(values, 2);
            DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
            double width = range.getMax() - range.getMin();
            double[] breaks = new double[intervals + 1];
            Arrays.setAll(breaks, i -> range.getMin() + i * (width / intervals));
            breaks[0] = range.getMin() - width / 1000;
            breaks[intervals] = range.getMax() + width / 1000;
            return breaks;
        });
    }
}
