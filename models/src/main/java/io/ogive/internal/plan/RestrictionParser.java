package io.ogive.internal.plan;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads linear restrictions such as {@code a = 2*b, c = d = 0} into the rows of an {@link Echelon}. Names hold brackets
 * and operators of their own, so at each point it takes the longest name that the fit has.
 */
public final class RestrictionParser {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    /** Far above real use, and far below what would overflow the stack. */
    private static final int DEEPEST = 100;

    private static final int MOST_LISTED = 30;

    private final String text;
    private final List<ParameterId> ids;
    private final List<String> names;
    private final int constant;
    private int at;
    private int depth;

    private RestrictionParser(String text, List<ParameterId> ids) {
        this.text = text;
        this.ids = ids;
        names = ids.stream().map(ParameterId::name).toList();
        constant = names.size();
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
        if (++depth > DEEPEST) {
            throw fault("it is nested more than " + DEEPEST + " deep");
        }
        skipSpaces();
        double[] value = nameOrNumber(false);
        if (value.length == 0) {
            // As with a file's columns, any letter case matches, and an exact match wins.
            value = nameOrNumber(true);
        }
        if (value.length == 0) {
            value = compound();
        }
        depth--;
        return value;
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

    /** Empty if neither comes next. */
    private double[] nameOrNumber(boolean anyCase) {
        Matcher number = NUMBER.matcher(text).region(at, text.length());
        int numberEnd = number.lookingAt() ? number.end() : at;
        int longest = numberEnd;
        List<String> found = new ArrayList<>();
        for (ParameterId id : ids) {
            String name = id.name();
            int end = Math.max(end(name, anyCase), end(id.shortName(), anyCase));
            if (end > longest) {
                longest = end;
                found.clear();
            }
            if (end == longest && end > numberEnd) {
                found.add(name);
            }
        }
        if (longest == at) {
            return new double[0];
        }
        if (found.size() > 1) {
            throw fault(
                    text.substring(at, longest) + " could be " + String.join(" or ", found) + "; write the whole name");
        }
        double[] value = new double[constant + 1];
        if (found.isEmpty()) {
            value[constant] = Double.parseDouble(number.group());
        } else {
            value[names.indexOf(found.getFirst())] = 1;
        }
        at = longest;
        return value;
    }

    /** Where a name ends if it comes next, or -1. Backticks may differ, and so may spaces in brackets and beside ~. */
    private int end(String spelling, boolean anyCase) {
        String name = spelling.replace("`", "");
        int cursor = at;
        int next = 0;
        int brackets = 0;
        boolean quoted = false;
        while (next < name.length()) {
            if (cursor == text.length()) {
                return -1;
            }
            char wanted = name.charAt(next);
            char seen = text.charAt(cursor);
            if (text.regionMatches(anyCase, cursor, name, next, 1)) {
                brackets += wanted == '(' ? 1 : wanted == ')' ? -1 : 0;
                cursor++;
                next++;
            } else if (seen == '`') {
                quoted = !quoted;
                cursor++;
            } else if (seen == ' ' && !quoted && (brackets > 0 || wanted == '~' || name.startsWith("~", next - 1))) {
                cursor++;
            } else if (wanted == ' ' && brackets > 0) {
                next++;
            } else {
                return -1;
            }
        }
        if (quoted) {
            return text.startsWith("`", cursor) ? cursor + 1 : -1;
        }
        return cursor == text.length() || endsName(text.charAt(cursor)) ? cursor : -1;
    }

    private static boolean endsName(char c) {
        return Character.isWhitespace(c) || "+-*/=,)<>!^".indexOf(c) >= 0;
    }

    private BadInputException unknown() {
        int end = at;
        int brackets = 0;
        boolean quoted = false;
        for (; end < text.length() && (quoted || brackets > 0 || !endsName(text.charAt(end))); end++) {
            char c = text.charAt(end);
            brackets += c == '(' ? 1 : c == ')' ? -1 : 0;
            quoted ^= c == '`';
        }
        if (end == at) {
            return fault("expected a parameter or a number, but "
                    + (at == text.length() ? "it ends" : "found " + text.substring(at)));
        }
        String word = text.substring(at, end);
        List<String> like = names.stream().filter(name -> name.contains(word)).toList();
        List<String> listed = like.isEmpty() ? names : like;
        return fault("there is no parameter " + word + "; there are "
                + String.join(", ", listed.subList(0, Math.min(listed.size(), MOST_LISTED)))
                + (listed.size() > MOST_LISTED || listed.size() < names.size() ? " and others" : ""));
    }

    private boolean isConstant(double[] value) {
        return Arrays.stream(value, 0, constant).allMatch(weight -> weight == 0);
    }

    private static double[] plus(double[] a, double sign, double[] b) {
        double[] sum = new double[a.length];
        Arrays.setAll(sum, j -> Echelon.sum(a[j], sign * b[j]));
        return sum;
    }

    private boolean accept(String symbol) {
        skipSpaces();
        boolean found = text.startsWith(symbol, at);
        at += found ? symbol.length() : 0;
        return found;
    }

    private void skipSpaces() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
    }

    private BadInputException fault(String cause) {
        return new BadInputException("in the restriction '" + text + "', " + cause);
    }
}
