package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits an equation into names, numbers, quoted text and symbols. */
final class Lexer {
    private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
    private static final Pattern WORD = Pattern.compile("[\\p{L}._][\\p{L}\\p{M}\\p{N}._]*");
    private static final Pattern SYMBOL = Pattern.compile("%in%|[=!<>]=|[-+*/^:~(),=<>!&|]");

    /** Words that name a column only in backticks. */
    private static final List<String> RESERVED = List.of("if", "TRUE", "FALSE", "Inf", ".");

    static final int MOST_CHARACTERS = 100_000;

    /** How much of a long equation a message shows on each side of the fault. */
    private static final int MOST_SHOWN = 200;

    enum Type {
        NAME,
        NUMBER,
        TEXT,
        SYMBOL,
        END
    }

    /** A word, and where it starts in the equation. */
    record Token(Type type, String text, int position) {
        boolean is(String symbol) {
            return type == Type.SYMBOL && text.equals(symbol);
        }
    }

    private Lexer() {}

    /** Whether a name can be typed without backticks. */
    static boolean isPlainName(String name) {
        return WORD.matcher(name).matches() && !NUMBER.matcher(name).lookingAt() && !RESERVED.contains(name);
    }

    /** The last token is of type {@link Type#END}. */
    static List<Token> split(String equation) {
        if (equation.length() > MOST_CHARACTERS) {
            throw new BadInputException("an equation has more than " + MOST_CHARACTERS + " characters");
        }
        List<Token> tokens = new ArrayList<>();
        int position = 0;
        while (position < equation.length()) {
            char first = equation.charAt(position);
            if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
                position++;
            } else if (first == '"' || first == '\'' || first == '`') {
                int close = equation.indexOf(first, position + 1);
                if (close < 0) {
                    throw errorAt(equation, position, "this " + first + " is never closed");
                }
                tokens.add(new Token(
                        first == '`' ? Type.NAME : Type.TEXT, equation.substring(position + 1, close), position));
                position = close + 1;
            } else {
                Token token = unquoted(equation, position);
                tokens.add(token);
                position += token.text().length();
            }
        }
        tokens.add(new Token(Type.END, "", position));
        return tokens;
    }

    private static Token unquoted(String equation, int position) {
        Matcher matcher = NUMBER.matcher(equation).region(position, equation.length());
        if (matcher.lookingAt()) {
            return new Token(Type.NUMBER, matcher.group(), position);
        }
        if (matcher.usePattern(WORD).lookingAt()) {
            return new Token(RESERVED.contains(matcher.group()) ? Type.SYMBOL : Type.NAME, matcher.group(), position);
        }
        if (matcher.usePattern(SYMBOL).lookingAt()) {
            return new Token(Type.SYMBOL, matcher.group(), position);
        }
        String character = Character.toString(equation.codePointAt(position));
        throw errorAt(equation, position, "unexpected " + character + "; " + Unsupported.character(character));
    }

    /** Shows the equation with a caret under the position. */
    static BadInputException errorAt(String equation, int position, String problem) {
        int start = Math.max(0, position - MOST_SHOWN);
        String shown = equation.substring(start, Math.min(equation.length(), position + MOST_SHOWN));
        return new BadInputException("cannot read the equation: " + problem + "\n  " + shown.replaceAll("\\s", " ")
                + "\n  " + " ".repeat(position - start) + "^");
    }
}
