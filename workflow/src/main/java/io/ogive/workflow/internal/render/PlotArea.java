package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Axis.Tick;
import java.util.List;

/**
 * One SVG panel with two scales. Marks take data values and the name of a class in the page's style sheet; one whose
 * position is undefined is left out. The browser sets the text, so drawing needs no fonts.
 */
final class PlotArea {
    /** A generous width for one character of a label, in the panel's units. */
    static final double LETTER = 6.6;

    private static final int TOP = 8;
    private static final int RIGHT = 14;
    private static final int TICK_HEIGHT = 20;
    private static final int TITLE_HEIGHT = 18;
    private static final int ROOM_FOR_X_TICK = 62;
    private static final int ROOM_FOR_Y_TICK = 28;

    private final StringBuilder marks = new StringBuilder();
    private final int width;
    private final int height;
    private final Axis x;
    private final Axis y;
    private final String xTitle;
    private final double bottom;
    private double left = RIGHT;

    PlotArea(int width, int height, Axis x, Axis y, String xTitle) {
        this.width = width;
        this.height = height;
        this.x = x;
        this.y = y;
        this.xTitle = xTitle;
        bottom = height - TICK_HEIGHT - (xTitle.isEmpty() ? 0 : TITLE_HEIGHT);
    }

    /** Keeps room at the left for {@link #rowLabel}s. Call it before anything is drawn. */
    PlotArea margin(double room) {
        left = room;
        return this;
    }

    /** Call it before anything is drawn, since its labels decide the left margin. */
    PlotArea yAxis(String title) {
        List<Tick> ticks = y.ticks((int) (bottom - TOP) / ROOM_FOR_Y_TICK + 1, false);
        left = Math.max(longest(ticks), 5) * LETTER + 10 + (title.isEmpty() ? 0 : TITLE_HEIGHT);
        for (Tick tick : ticks) {
            segment(x.low(), tick.value(), x.high(), tick.value(), "grid");
            text(left - 6, down(tick.value()) + 4, "end", tick.label());
        }
        if (!title.isEmpty()) {
            marks.append("<text class='middle' transform='translate(12 " + round((TOP + bottom) / 2) + ") rotate(-90)'>"
                    + Escape.html(title) + "</text>");
        }
        return this;
    }

    PlotArea xAxis(boolean whole) {
        double room = width - RIGHT - left;
        List<Tick> ticks = x.ticks((int) room / ROOM_FOR_X_TICK + 1, whole);
        if ((longest(ticks) + 1) * LETTER * ticks.size() > room) {
            ticks = x.ticks(Math.max(2, (int) (room / ((longest(ticks) + 2) * LETTER))), whole);
        }
        for (Tick tick : ticks) {
            segment(tick.value(), y.low(), tick.value(), y.high(), "grid");
            double half = tick.label().length() * LETTER / 2;
            text(Math.max(half, Math.min(across(tick.value()), width - half)), bottom + 15, "middle", tick.label());
        }
        segment(x.low(), y.low(), x.high(), y.low(), "axis");
        if (!xTitle.isEmpty()) {
            text(left + room / 2, height - 4, "middle", xTitle);
        }
        return this;
    }

    /** A name at the left of a row. */
    void rowLabel(double at, String name) {
        marks.append("<text class='end name' x='" + round(left - 8) + "' y='" + round(down(at) + 4) + "'>"
                + label(name, (int) ((left - 8) / LETTER)) + "</text>");
    }

    /** The markup of a name. One with too many letters loses its middle, and shows in full under the pointer. */
    static String label(String name, int most) {
        int[] letters = Escape.line(name).codePoints().toArray();
        if (letters.length <= most) {
            return Escape.html(name);
        }
        String shown = new String(letters, 0, most / 2) + "…"
                + new String(letters, letters.length - (most - 1) / 2, (most - 1) / 2);
        return Escape.html(shown) + "<title>" + Escape.html(name) + "</title>";
    }

    void segment(double x1, double y1, double x2, double y2, String style) {
        line(new double[] {x1, x2}, new double[] {y1, y2}, style);
    }

    /** Joins the points, with a gap at each undefined one. */
    void line(double[] xs, double[] ys, String style) {
        StringBuilder path = new StringBuilder();
        char move = 'M';
        for (int i = 0; i < xs.length; i++) {
            if (Double.isNaN(xs[i]) || Double.isNaN(ys[i])) {
                move = 'M';
            } else {
                path.append(move).append(round(across(xs[i]))).append(',').append(round(down(ys[i])));
                move = ' ';
            }
        }
        marks.append("<path class='" + style + "' d='").append(path).append("'/>");
    }

    void dot(double atX, double atY, String style, String hint) {
        if (Double.isFinite(atX) && Double.isFinite(atY)) {
            marks.append("<circle class='" + style + "' cx='" + round(across(atX)) + "' cy='" + round(down(atY))
                    + "' r='3.5'><title>" + Escape.html(hint) + "</title></circle>");
        }
    }

    String svg(String description) {
        return "<svg role='img' aria-label='" + Escape.html(description) + "' viewBox='0 0 " + width + " " + height
                + "'>" + marks + "</svg>\n";
    }

    private void text(double atX, double atY, String style, String text) {
        marks.append("<text class='" + style + "' x='" + round(atX) + "' y='" + round(atY) + "'>" + Escape.html(text)
                + "</text>");
    }

    private double across(double value) {
        return left + x.share(value) * (width - RIGHT - left);
    }

    private double down(double value) {
        return bottom - y.share(value) * (bottom - TOP);
    }

    private static int longest(List<Tick> ticks) {
        return ticks.stream().mapToInt(tick -> tick.label().length()).max().orElse(0);
    }

    private static double round(double position) {
        return Math.rint(position * 10) / 10;
    }
}
