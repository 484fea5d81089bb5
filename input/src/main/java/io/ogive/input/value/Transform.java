package io.ogive.input.value;

import io.ogive.input.formula.Expr;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** A function applied to one value. */
class Transform extends Value {
    final DoubleUnaryOperator function;
    final Value operand;

    /** Whether log(0) is -Inf, and not undefined. */
    final boolean unbounded;

    Transform(Expr expr, Kind kind, DoubleUnaryOperator function, Value operand) {
        this(expr, kind, function, operand, false);
    }

    Transform(Expr expr, Kind kind, DoubleUnaryOperator function, Value operand, boolean unbounded) {
        super(expr, kind, operand.table, List.of(operand));
        this.function = function;
        this.operand = operand;
        this.unbounded = unbounded;
    }

    /** The functions of one number, by R's names. */
    static Map<String, DoubleUnaryOperator> functions() {
        return Map.ofEntries(
                Map.entry("log", Math::log),
                Map.entry("log2", x -> Math.log(x) / Math.log(2)),
                Map.entry("log10", Math::log10),
                Map.entry("log1p", Math::log1p),
                Map.entry("exp", Math::exp),
                Map.entry("expm1", Math::expm1),
                Map.entry("sqrt", Math::sqrt),
                Map.entry("abs", Math::abs),
                Map.entry("sign", Math::signum),
                Map.entry("floor", Math::floor),
                Map.entry("ceiling", Math::ceil),
                Map.entry("round", Math::rint),
                Map.entry("sin", Math::sin),
                Map.entry("cos", Math::cos),
                Map.entry("asinh", Transform::asinh),
                Map.entry("as.numeric", x -> x));
    }

    /** log(x + sqrt(x² + 1)), in forms that neither cancel near 0 nor overflow. */
    private static double asinh(double x) {
        double size = Math.abs(x);
        return Math.copySign(
                size > 0x1p28 ? Math.log(size) + Math.log(2) : Math.log1p(size + x * x / (1 + Math.sqrt(1 + x * x))),
                x);
    }

    @Override
    public final void read(long from, int count, double[] into) {
        operand.read(from, count, into);
        for (int i = 0; i < count; i++) {
            into[i] = unbounded ? function.applyAsDouble(into[i]) : apply(function, into[i]);
        }
    }

    /** An infinite result of a finite value, such as log(0), is undefined. */
    static double apply(DoubleUnaryOperator function, double value) {
        double result = function.applyAsDouble(value);
        return Double.isInfinite(result) && Double.isFinite(value) ? Double.NaN : result;
    }
}
