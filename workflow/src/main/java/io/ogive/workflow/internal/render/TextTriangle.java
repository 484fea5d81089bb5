package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Triangle.Cell;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A {@link Triangle} for a terminal, with each error under its estimate, in panels of as many columns as fit. */
public final class TextTriangle {
    private static final int WIDTH = 100;

    private final Triangle matrix;
    private final List<String> names;
    private final int labelWidth;
    private final int cellWidth;
    private final StringBuilder text = new StringBuilder();

    private TextTriangle(Triangle matrix) {
        this.matrix = matrix;
        names = matrix.names().stream().map(Escape::line).toList();
        labelWidth = names.stream().mapToInt(TextTriangle::width).max().orElse(0);
        int widest = labelWidth + 1;
        for (Cell cell : matrix.cells().values()) {
            widest = Math.max(
                    widest, Math.max(cell.estimate().length() + 1, cell.error().length()));
        }
        cellWidth = widest + 1;
    }

    public static String of(Triangle matrix) {
        return new TextTriangle(matrix).panels();
    }

    private String panels() {
        int columns = names.size() - 1;
        int most = Math.max(1, (WIDTH - labelWidth) / cellWidth);
        for (int from = 0; from < columns; from += most) {
            int to = Math.min(from + most, columns);
            text.append(from == 0 ? "" : "\n");
            // The blank after a name or an estimate stands over an error's closing bracket.
            line("", from, to, column -> names.get(column) + " ");
            for (int row = from + 1; row < names.size(); row++) {
                row(row, from, Math.min(to, row));
            }
        }
        return text.toString();
    }

    private void row(int row, int from, int to) {
        line(names.get(row), from, to, column -> part(row, column, cell -> cell.estimate() + " "));
        line("", from, to, column -> part(row, column, Cell::error));
    }

    private String part(int row, int column, Function<Cell, String> part) {
        Cell cell = matrix.at(row, column);
        return cell == null ? "" : part.apply(cell);
    }

    private void line(String label, int from, int to, IntFunction<String> cells) {
        StringBuilder line = new StringBuilder(label).repeat(' ', labelWidth - width(label));
        for (int column = from; column < to; column++) {
            String cell = cells.apply(column);
            line.repeat(' ', cellWidth - width(cell)).append(cell);
        }
        text.append(line.toString().stripTrailing()).append('\n');
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
