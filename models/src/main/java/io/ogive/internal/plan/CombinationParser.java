package io.ogive.internal.plan;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.Normal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Evaluates a function of the parameters, such as {@code -b/(2*c)}, with its exact gradient. Each part is an array of its
 * derivatives and then its value.
 */
public final class CombinationParser extends ParameterScanner {
    /** A function's value at a point, and its derivative by each parameter. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    public record Tangent(double value, double[] gradient) {}

    /** The whole expression, and each part of it by which it divides. */
    public record Evaluation(Tangent whole, List<Tangent> divisors) {}

    private record Elementary(String name, DoubleUnaryOperator value, DoubleUnaryOperator slope) {}

    private static final List<Elementary> FUNCTIONS = List.of(
            new Elementary("exp", Math::exp, Math::exp),
            new Elementary("log", Math::log, x -> 1 / x),
            new Elementary("sqrt", Math::sqrt, x -> 0.5 / Math.sqrt(x)),
            new Elementary("tanh", Math::tanh, x -> 1 / (Math.cosh(x) * Math.cosh(x))),
            new Elementary("atanh", x -> (Math.log1p(x) - Math.log1p(-x)) / 2, x -> 1 / (1 - x * x)),
            new Elementary("pnorm", Normal.CDF::at, CombinationParser::density),
            new Elementary("dnorm", CombinationParser::density, x -> -x * density(x)));

    private final double[] point;
    private final List<Tangent> divisors = new ArrayList<>();

    private CombinationParser(String text, List<ParameterId> ids, double[] point) {
        super("combination", text, ids);
        this.point = point;
    }

    public static Evaluation evaluate(String text, List<ParameterId> ids, double[] point) {
        CombinationParser parser = new CombinationParser(text, ids, point);
        double[] whole = parser.sum();
        if (parser.at < text.length()) {
            throw parser.fault("expected +, -, *, / or ^, but found " + text.substring(parser.at));
        }
        if (!Vectors.isFinite(whole)) {
            throw parser.fault("the value or its derivative is not finite at the estimates");
        }
        return new Evaluation(parser.tangent(whole), parser.divisors);
    }

    private static double density(double x) {
        return Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI);
    }

    private Tangent tangent(double[] part) {
        return new Tangent(part[constant], Arrays.copyOf(part, constant));
    }

    private double[] sum() {
        double[] sum = product();
        while (accept("+") || accept("-")) {
            double sign = text.charAt(at - 1) == '+' ? 1 : -1;
            sum = Vectors.plus(sum, sign, product());
        }
        return sum;
    }

    private double[] product() {
        double[] left = nested(this::signed);
        while (accept("*") || accept("/")) {
            boolean divides = text.charAt(at - 1) == '/';
            double[] right = nested(this::signed);
            double a = left[constant];
            double b = right[constant];
            if (divides) {
                divisors.add(tangent(right));
            }
            left = divides ? chain(a / b, 1 / b, left, -a / b / b, right) : chain(a * b, b, left, a, right);
        }
        return left;
    }

    /** As in R, a power binds more tightly than a sign, and from the right. */
    private double[] signed() {
        double[] base = nameOrNumber();
        if (base.length > 0) {
            base[constant] += Vectors.dot(Arrays.copyOf(base, constant), point);
        } else if (accept("-") || accept("+")) {
            double sign = text.charAt(at - 1) == '+' ? 1 : -1;
            return Vectors.times(sign, nested(this::signed));
        } else {
            base = callOrBrackets();
        }
        if (!accept("^")) {
            return base;
        }
        double[] exponent = nested(this::signed);
        double a = base[constant];
        double b = exponent[constant];
        if (b < 0) {
            divisors.add(tangent(base));
        }
        return chain(Math.pow(a, b), b * Math.pow(a, b - 1), base, Math.pow(a, b) * Math.log(a), exponent);
    }

    private double[] callOrBrackets() {
        for (Elementary function : FUNCTIONS) {
            if (accept(function.name + "(")) {
                double[] inner = closed();
                double x = inner[constant];
                return chain(function.value.applyAsDouble(x), function.slope.applyAsDouble(x), inner, 0, inner);
            }
        }
        if (!accept("(")) {
            throw unknown();
        }
        return closed();
    }

    private double[] closed() {
        double[] inner = sum();
        if (!accept(")")) {
            throw fault("a bracket is not closed");
        }
        return inner;
    }

    /** The chain rule. The slope by a constant part may be undefined, as by the 2 in (-1)^2, and does not count. */
    private double[] chain(double value, double byLeft, double[] left, double byRight, double[] right) {
        double[] result = new double[constant + 1];
        Arrays.setAll(result, j -> (left[j] == 0 ? 0 : byLeft * left[j]) + (right[j] == 0 ? 0 : byRight * right[j]));
        result[constant] = value;
        return result;
    }
}
