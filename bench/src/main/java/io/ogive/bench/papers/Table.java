package io.ogive.bench.papers;

import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** A Markdown table. */
final class Table {
    private final StringBuilder text = new StringBuilder();

    Table(String... headings) {
        row(List.of(headings));
        row(Collections.nCopies(headings.length, "---"));
    }

    void row(String... cells) {
        row(List.of(cells));
    }

    private void row(List<String> cells) {
        text.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
