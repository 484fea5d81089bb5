package io.ogive.workflow.internal.format;

import java.util.ArrayList;
import java.util.List;

/** Lists of names that may hold the list's own separator. */
public final class NameLists {
    private NameLists() {}

    /** Splits at a mark, unless it is between backticks or in brackets, as the comma in {@code poly(x, 2)} is. */
    public static List<String> split(String text, char mark) {
        List<String> parts = new ArrayList<>();
        boolean quoted = false;
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            quoted ^= c == '`';
            depth += quoted ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == mark && !quoted && depth <= 0) {
                parts.add(text.substring(start, i));
                start = i + 1;
            }
        }
        parts.add(text.substring(start));
        return parts;
    }

    /** A name without the spaces and backticks, in which two spellings of it may differ. */
    public static String bare(String name) {
        return name.replace("`", "").replace(" ", "");
    }
}
