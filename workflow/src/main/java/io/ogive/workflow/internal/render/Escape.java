package io.ogive.workflow.internal.render;

import java.util.HexFormat;

/** Keeps a user's names as text in each language that Ogive writes. Every result is one line. */
public final class Escape {
    private static final String MARKDOWN_MARKS = "\\`*_[]|~$#^@{}";

    private Escape() {}

    /** Spells out, as in {@code \n}, what would break a line, steer a terminal or reorder the text around it. */
    public static String line(String text) {
        StringBuilder line = new StringBuilder();
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            switch (c) {
                case '\n' -> line.append("\\n");
                case '\r' -> line.append("\\r");
                case '\t' -> line.append("\\t");
                default -> {
                    if (steers(c)) {
                        line.append("\\u").append(HexFormat.of().toHexDigits(c));
                    } else {
                        line.append(c);
                    }
                }
            }
        }
        return line.toString();
    }

    /** Control codes, Unicode's line and paragraph separators, and its overrides and isolates of direction. */
    private static boolean steers(char c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    }

    /** For an element's text or a quoted attribute, in HTML or SVG. */
    public static String html(String text) {
        return entities(line(text)).replace("\"", "&quot;").replace("'", "&#39;");
    }

    private static String entities(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    /** For GitHub's and Pandoc's Markdown, which also read formulas, citations and bare addresses. */
    static String markdown(String text) {
        StringBuilder escaped = new StringBuilder();
        entities(line(text)).chars().forEach(c -> {
            escaped.append(MARKDOWN_MARKS.indexOf(c) < 0 ? "" : "\\").append((char) c);
        });
        return escaped.toString().replace("://", "\\://").replace("www.", "www\\.");
    }

    /** For LaTeX's text mode, in any font encoding. */
    static String latex(String text) {
        String line = line(text);
        StringBuilder escaped = new StringBuilder();
        for (int at = 0; at < line.length(); at++) {
            char c = line.charAt(at);
            switch (c) {
                case '#', '$', '%', '&', '_', '{', '}' -> escaped.append('\\').append(c);
                case '\\' -> escaped.append("\\textbackslash{}");
                case '^' -> escaped.append("\\textasciicircum{}");
                case '~' -> escaped.append("\\textasciitilde{}");
                case '<' -> escaped.append("\\textless{}");
                case '>' -> escaped.append("\\textgreater{}");
                case '|' -> escaped.append("\\textbar{}");
                case '`' -> escaped.append("\\textasciigrave{}");
                // The default encoding has a straight quote only in its typewriter font.
                case '"' -> escaped.append("\\texttt{\\char34}");
                // At the start of a row these would be taken as arguments of the line break before it.
                case '[', '*' -> escaped.append('{').append(c).append('}');
                // Two of these would merge into a dash or a quotation mark.
                case '-', '\'', ',' ->
                    escaped.append(at > 0 && line.charAt(at - 1) == c ? "{}" : "")
                            .append(c);
                default -> escaped.append(c);
            }
        }
        return escaped.toString();
    }
}
