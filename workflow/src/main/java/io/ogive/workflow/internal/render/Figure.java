package io.ogive.workflow.internal.render;

import java.util.List;

/** Panels with a caption, as markup in which every name is already escaped. */
public final class Figure {
    /** The width of a panel that fills half the page. */
    static final int HALF_WIDTH = 440;

    /** The style sheet's series colours, {@code c0} and on. */
    static final int COLOURS = 8;

    private final String html;

    Figure(String title, String detail, String panels) {
        html = "<figure><figcaption><b>" + Escape.html(title) + "</b> " + Escape.html(detail) + "</figcaption>\n"
                + panels + "</figure>\n";
    }

    /** Names the series colours, in order. */
    static String legend(List<String> names) {
        StringBuilder html = new StringBuilder("<p class='legend'>");
        for (int series = 0; series < names.size(); series++) {
            html.append("<span><i class='" + colour(series) + "'>●</i> " + Escape.html(names.get(series)) + "</span> ");
        }
        return html.append("</p>\n").toString();
    }

    static String colour(int series) {
        return "c" + series % COLOURS;
    }

    /** At most {@code most} evenly spaced positions below {@code count}, with the first and the last among them. */
    static int[] spaced(int count, int most) {
        int[] positions = new int[Math.min(count, most)];
        for (int i = 1; i < positions.length; i++) {
            positions[i] = (int) ((long) i * (count - 1) / (positions.length - 1));
        }
        return positions;
    }

    public String html() {
        return html;
    }
}
