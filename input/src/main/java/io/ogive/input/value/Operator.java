package io.ogive.input.value;

import io.ogive.input.table.Cells;

/** Functions of two cells. Logic has three values, as in R: false and missing is false, and true or missing is true. */
enum Operator {
    PLUS("+"),
    MINUS("-"),
    TIMES("*"),
    DIVIDE("/"),
    POWER("^"),
    LESSER("pmin"),
    GREATER("pmax"),
    LOG_TO_BASE("log"),
    EQUAL("=="),
    UNEQUAL("!="),
    BELOW("<"),
    AT_MOST("<="),
    ABOVE(">"),
    AT_LEAST(">="),
    AND("&"),
    OR("|"),
    /** 1 if the interval between the two has an end, and else missing. */
    HAS_END("interval");

    private final String symbol;

    Operator(String symbol) {
        this.symbol = symbol;
    }

    static Operator of(String symbol) {
        for (Operator operator : values()) {
            if (operator.symbol.equals(symbol)) {
                return operator;
            }
        }
        throw new IllegalArgumentException(symbol);
    }

    /** An infinite result of finite values, such as 1/0, is undefined. */
    double apply(double a, double b) {
        double result = unchecked(a, b);
        return Double.isInfinite(result) && Double.isFinite(a) && Double.isFinite(b) ? Double.NaN : result;
    }

    private double unchecked(double a, double b) {
        return switch (this) {
            case PLUS -> a + b;
            case MINUS -> a - b;
            case TIMES -> a * b;
            case DIVIDE -> a / b;
            case POWER -> b == 2 ? a * a : Math.pow(a, b);
            case LESSER -> Math.min(a, b);
            case GREATER -> Math.max(a, b);
            case LOG_TO_BASE -> b > 0 ? Math.log(a) / Math.log(b) : Double.NaN;
            case EQUAL -> verdict(Cells.key(a) == Cells.key(b), a, b);
            case UNEQUAL -> verdict(Cells.key(a) != Cells.key(b), a, b);
            case BELOW -> verdict(a < b, a, b);
            case AT_MOST -> verdict(a <= b, a, b);
            case ABOVE -> verdict(a > b, a, b);
            case AT_LEAST -> verdict(a >= b, a, b);
            case AND -> a == 0 || b == 0 ? 0 : a * b;
            case OR -> a == 1 || b == 1 ? 1 : a + b;
            case HAS_END -> a > Double.NEGATIVE_INFINITY || b < Double.POSITIVE_INFINITY ? 1 : Double.NaN;
        };
    }

    private static double verdict(boolean holds, double a, double b) {
        if (Cells.isMissing(a) || Cells.isMissing(b)) {
            return Double.NaN;
        }
        return holds ? 1 : 0;
    }
}
