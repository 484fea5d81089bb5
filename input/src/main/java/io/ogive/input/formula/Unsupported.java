package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What users of R, Stata and patsy may type, and what to write in its place. The nearest spelling would mislead them. */
public final class Unsupported {
    /** A prefix of Stata's factor variables or time-series operators. */
    private static final Pattern STATA_PREFIX = Pattern.compile("(?i)(ib?n|i|i?b\\d+|c|[lfds]+\\d*)\\.(.+)");

    private static final Pattern STATA_OPERATOR = Pattern.compile("([lfds])(\\d{0,3})");

    private static final String MAKE_COLUMN = "compute it as a column of the file";

    private Unsupported() {}

    static void refuseFunction(String name) {
        String advice = switch (name) {
            case "logit", "logistic", "cloglog", "binomial" ->
                "errors are normal, so write probit(y) for a binary response, or log(p/(1 - p)) for the log-odds of a share";
            case "qlogis" -> "write log(p/(1 - p))";
            case "ologit", "oprobit", "polr" -> "write ordered(y) for an ordered probit";
            case "mlogit", "clogit", "mprobit", "multinom" -> "write multinomial(y) for a multinomial probit";
            case "poisson", "nbreg", "negbin" ->
                "there is no regression for counts; ordered(y) serves for small ones, and counts(n) for a contingency table";
            case "Surv", "weibull", "lognormal" ->
                "write exponential(time, event), or interval(log(lo), log(hi)) for a log-normal duration";
            case "intreg" -> "write interval(lo, hi)";
            case "truncreg" -> "write truncated(y, lower=0)";
            case "censored", "censReg" -> "write tobit(y, lower=0)";
            case "heckman", "selection" -> "give two equations, as in 'probit(s) ~ z' 'y ~ x if s == 1'";
            case "biprobit", "mvprobit" -> "write probit(cbind(y1, y2))";
            case "mvbind", "mvreg", "sureg" -> "write cbind(y1, y2)";
            case "shift", "L", "l" -> "write lag(x, id, time), with the columns of the unit and the period";
            case "lead", "F", "f" -> "write lag(x, id, time, -1), with the columns of the unit and the period";
            case "D", "d" -> "write diff(x, id, time), with the columns of the unit and the period";
            case "bs", "s", "rcs", "cr", "pspline" -> "write ns(x, 3) for a natural cubic spline";
            case "C", "i", "as.character" ->
                "write factor(g), or relevel(factor(g), ref=\"b\") to choose the base level";
            case "interaction" -> "write a:b";
            case "cluster" -> "name the column with --cluster";
            case "weights" -> "name the column with --weights or --pweights";
            case "ln", "np.log" -> "write log(x)";
            case "max", "min" -> "write p" + name + "(x, y) to compare two values in each row, or else " + MAKE_COLUMN;
            case "mean", "sd", "center", "standardize", "std" ->
                "write scale(x) to standardise, scale(x, scale=FALSE) to centre, or ave(x, id) for the mean of a unit";
            case "median", "quantile", "sum", "rank", "cumsum" -> MAKE_COLUMN;
            case "missing", "mi", "isna", "is.nan", "is.null" -> "write is.na(x)";
            case "cond", "if_else" -> "write ifelse(condition, yes, no)";
            case "inlist" -> "write x %in% c(1, 2)";
            case "inrange", "between" -> "write x >= a & x <= b";
            default -> null;
        };
        if (advice != null) {
            throw new BadInputException(name + "() is not supported; " + advice);
        }
    }

    /** Takes a name that is no column, and the test of whether another is. */
    public static void refuseName(String name, Predicate<String> isColumn) {
        String advice = switch (name) {
            case "NA" -> "test for a missing value with is.na(x), and leave rows out with an if";
            case "T", "F" -> "write TRUE or FALSE";
            case "_cons" -> "there is an intercept unless the terms say 0 +";
            case "_n", "_N" -> MAKE_COLUMN;
            default -> null;
        };
        Matcher stata = STATA_PREFIX.matcher(name);
        if (stata.matches() && isColumn.test(stata.group(2))) {
            String prefix = stata.group(1).toLowerCase(Locale.ROOT);
            String factor = "factor(" + stata.group(2) + ")";
            advice = switch (prefix) {
                case "i" -> "write " + factor;
                case "ibn", "in" -> "write 0 + " + factor;
                case "c" -> "write " + stata.group(2) + ", since a column of numbers is continuous as it stands";
                default ->
                    prefix.contains("b")
                            ? "write relevel(" + factor + ", ref=\"" + prefix.substring(prefix.indexOf('b') + 1) + "\")"
                            : timeSeries(prefix, stata.group(2));
            };
        }
        if (advice != null) {
            throw new BadInputException(name + " is not a column, and that notation is not supported; " + advice);
        }
    }

    /** Spells out Stata's operators, from the innermost. D2 is a difference of differences, and S2 one over two periods. */
    private static String timeSeries(String prefix, String column) {
        String call = column;
        for (MatchResult operator :
                STATA_OPERATOR.matcher(prefix).results().toList().reversed()) {
            int k = operator.group(2).isEmpty() ? 1 : Integer.parseInt(operator.group(2));
            String periods = k == 1 ? ")" : ", " + k + ")";
            call = k == 0
                    ? call
                    : switch (operator.group(1)) {
                        case "l" -> "lag(" + call + ", id, time" + periods;
                        case "f" -> "lag(" + call + ", id, time, -" + k + ")";
                        case "s" -> "diff(" + call + ", id, time" + periods;
                        default -> "diff(".repeat(k) + call + ", id, time)".repeat(k);
                    };
        }
        return "write " + call + ", with the columns of the unit and the period";
    }

    /** Advice on a character that starts no token. */
    static String character(String character) {
        return switch (character) {
            case "#" -> "Stata's notation is not supported: write a:b for a#b, a * b for a##b, and factor(g) for i.g";
            case "%" ->
                "only %in% is supported: write x - k * floor(x/k) for x %% k; an odd column name goes in `backticks`";
            default -> "an odd column name goes in `backticks`";
        };
    }

    /** Ends the message about a token that cannot follow the one before it. */
    static String syntax(Lexer.Token before, Lexer.Token token) {
        if (token.is("=")) {
            return " (a comparison is written == or !=)";
        }
        if (token.type() == Lexer.Type.SYMBOL && before.is(token.text())) {
            return switch (token.text()) {
                case "&", "|" -> " (write a single " + token.text() + ")";
                case "*" -> " (a power is written ^)";
                case ":" -> " (leave out the package's name)";
                default -> "";
            };
        }
        if (before.type() == Lexer.Type.NUMBER && before.text().endsWith(".") && token.type() == Lexer.Type.NAME) {
            return " (Stata's notation is not supported; write I(" + token.text() + " == "
                    + before.text().replace(".", "") + "))";
        }
        return "";
    }
}
