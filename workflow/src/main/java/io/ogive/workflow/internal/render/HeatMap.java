package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Triangle.Cell;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** A {@link Triangle} as coloured squares, on a fixed scale from -1 to 1. */
public final class HeatMap {
    private static final int PAGE_WIDTH = 912;
    private static final int LONGEST_NAME = 20;

    /** A name needs the least side. A larger matrix is drawn wider than the page, and shrinks with its names. */
    private static final int LEAST_SIDE = 14;

    private static final int MOST_SIDE = 44;
    private static final int SIDE_FOR_A_NUMBER = 34;
    private static final int KEY_STEPS = 20;
    private static final int KEY_STEP_WIDTH = 9;

    /**
     * At 0, ±0.5 and ±1. They darken alike on both sides, and keep the hues of Okabe and Ito's blue and vermilion, which
     * stay apart for colour-blind readers.
     */
    private static final int[] POSITIVE = {0xf6f6f4, 0xe8873c, 0x6b1d00};

    private static final int[] NEGATIVE = {0xf6f6f4, 0x54a3d6, 0x00345c};

    /** From this size on, white digits have the better contrast. */
    private static final double DARK = 0.67;

    private final Triangle matrix;
    private final int size;
    private final int margin;
    private final int side;
    private final StringBuilder marks = new StringBuilder();

    private HeatMap(Triangle matrix) {
        this.matrix = matrix;
        size = matrix.names().size() - 1;
        int letters = matrix.names().stream()
                .mapToInt(name -> Escape.line(name).length())
                .max()
                .orElse(0);
        margin = (int) (Math.min(letters, LONGEST_NAME) * PlotArea.LETTER) + 14;
        side = Math.clamp((PAGE_WIDTH - margin) / size, LEAST_SIDE, MOST_SIDE);
    }

    public static Figure of(String title, String detail, Triangle matrix) {
        return new Figure(title, detail, new HeatMap(matrix).svg());
    }

    private String svg() {
        List<String> names = matrix.names();
        for (int row = 1; row <= size; row++) {
            int middle = (row - 1) * side + side / 2 + 4;
            name(names.get(row), "translate(" + (margin - 6) + " " + middle + ")");
            name(names.get(row - 1), "translate(" + (margin + middle) + " " + (size * side + 6) + ") rotate(-90)");
            for (int column = 0; column < row; column++) {
                Cell cell = matrix.at(row, column);
                if (cell != null && Double.isFinite(cell.value())) {
                    square(cell, margin + column * side, (row - 1) * side, names.get(column) + ", " + names.get(row));
                }
            }
        }
        int keyWidth = (KEY_STEPS + 1) * KEY_STEP_WIDTH;
        int width = margin + Math.max(size * side, 2 * side + keyWidth + 20);
        key(width - keyWidth - 10);
        return "<svg class='heat' role='img' aria-label='Heat map of the correlations' style='max-width:" + width
                + "px' viewBox='0 0 " + width + " " + (size * side + margin) + "'>" + marks + "</svg>\n";
    }

    private void name(String name, String position) {
        marks.append("<text class='end name' transform='" + position + "'>" + PlotArea.label(name, LONGEST_NAME)
                + "</text>");
    }

    private void square(Cell cell, int x, int y, String pair) {
        marks.append(rectangle(x, y, side - 1, side - 1, cell.value()) + "<title>"
                + Escape.html(pair + ": " + cell.estimate() + " " + cell.error()) + "</title></rect>");
        if (side >= SIDE_FOR_A_NUMBER) {
            text(
                    x + side / 2,
                    y + side / 2 + 4,
                    Math.abs(cell.value()) < DARK ? "value" : "value light",
                    String.format(Locale.ROOT, "%.2f", (double) Math.round(100 * cell.value()) / 100));
        }
    }

    /** In the empty corner above the diagonal. */
    private void key(int left) {
        for (int step = 0; step <= KEY_STEPS; step++) {
            double value = 2.0 * step / KEY_STEPS - 1;
            int x = left + step * KEY_STEP_WIDTH;
            marks.append(rectangle(x, 8, KEY_STEP_WIDTH, 12, value) + "</rect>");
            if (step % (KEY_STEPS / 4) == 0) {
                text(x + KEY_STEP_WIDTH / 2, 34, "", String.format(Locale.ROOT, "%.1f", value));
            }
        }
    }

    private void text(int x, int y, String style, String text) {
        marks.append(
                "<text class='" + ("middle " + style).strip() + "' x='" + x + "' y='" + y + "'>" + text + "</text>");
    }

    private static String rectangle(int x, int y, int width, int height, double value) {
        return "<rect x='" + x + "' y='" + y + "' width='" + width + "' height='" + height + "' fill='" + colour(value)
                + "'>";
    }

    private static String colour(double value) {
        int[] stops = value < 0 ? NEGATIVE : POSITIVE;
        double position = 2 * Math.min(1, Math.abs(value));
        int from = position < 1 ? 0 : 1;
        StringBuilder colour = new StringBuilder("#");
        for (int shift = 16; shift >= 0; shift -= 8) {
            int near = (stops[from] >> shift) & 0xff;
            int far = (stops[from + 1] >> shift) & 0xff;
            colour.append(HexFormat.of().toHexDigits((byte) Math.round(near + (position - from) * (far - near))));
        }
        return colour.toString();
    }
}
