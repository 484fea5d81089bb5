package io.ogive.internal.plan;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The words of an expression in a fit's parameters. Names hold brackets and operators of their own, so at each point it takes
 * the longest name that the fit has.
 */
abstract class ParameterScanner {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    /** Far above real use, and far below what would overflow the stack. */
    private static final int DEEPEST = 100;

    private static final int MOST_LISTED = 30;

    final String text;

    /** The position of the constant, after a weight for each parameter. */
    final int constant;

    int at;

    private final String noun;
    private final List<ParameterId> ids;
    private final List<String> names;
    private int depth;

    /** Takes what a message calls the text. */
    ParameterScanner(String noun, String text, List<ParameterId> ids) {
        this.noun = noun;
        this.text = text;
        this.ids = ids;
        names = ids.stream().map(ParameterId::name).toList();
        constant = names.size();
    }

    /** Reads a part that may hold others of its kind. */
    double[] nested(Supplier<double[]> part) {
        if (++depth > DEEPEST) {
            throw fault("it is nested more than " + DEEPEST + " deep");
        }
        double[] value = part.get();
        depth--;
        return value;
    }

    /** The weights and constant of what comes next; empty if it is neither a name nor a number. */
    double[] nameOrNumber() {
        skipSpaces();
        double[] value = nameOrNumber(false);
        // As with a file's columns, any letter case matches, and an exact match wins.
        return value.length == 0 ? nameOrNumber(true) : value;
    }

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

    BadInputException unknown() {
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

    boolean accept(String symbol) {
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

    BadInputException fault(String cause) {
        return new BadInputException("in the " + noun + " '" + text + "', " + cause);
    }
}
