package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import java.util.ArrayList;
import java.util.List;

/** A {@link Grid} for a terminal. */
public final class TextGrid {
    private static final String INDENT = "  ";
    private static final String GAP = "   ";

    /** The characters before the decimal point, from it on, and in all. */
    private record Widths(int before, int after, int total) {
        static Widths of(String heading, List<Cell> cells) {
            int before = 0;
            int after = 0;
            int total = width(Escape.line(heading));
            for (Cell cell : cells) {
                if (cell.numeric()) {
                    before = Math.max(before, cell.whole().length());
                    after = Math.max(after, cell.fraction().length() + cell.stars());
                } else {
                    total = Math.max(total, width(Escape.line(cell.text())));
                }
            }
            return new Widths(before, after, Math.max(total, before + after));
        }

        String set(Cell cell) {
            String text = cell.numeric()
                    ? " ".repeat(before - cell.whole().length())
                            + cell.whole()
                            + padded(cell.fraction() + cell.marks(), after)
                    : Escape.line(cell.text());
            return padded(" ".repeat((total - width(text)) / 2) + text, total);
        }
    }

    private TextGrid() {}

    public static String of(Grid grid) {
        int labelWidth = 0;
        for (Block block : grid.blocks()) {
            for (Row row : block.rows()) {
                labelWidth = Math.max(labelWidth, width(label(block, row)));
            }
        }
        List<Widths> columns = new ArrayList<>();
        int total = labelWidth;
        for (String heading : grid.headings()) {
            columns.add(Widths.of(heading, grid.column(columns.size())));
            total += GAP.length() + columns.getLast().total();
        }
        String rule = "-".repeat(total) + "\n";
        List<Cell> headings = grid.headings().stream().map(Cell::words).toList();
        StringBuilder text = new StringBuilder(line(" ".repeat(labelWidth), headings, columns)).append(rule);
        for (Block block : grid.blocks()) {
            if (!block.title().isEmpty()) {
                text.append(Escape.line(block.title())).append('\n');
            }
            for (Row row : block.rows()) {
                text.append(line(padded(label(block, row), labelWidth), row.cells(), columns));
            }
            text.append(rule);
        }
        grid.notes().forEach(note -> text.append(Escape.line(note)).append('\n'));
        return text.toString();
    }

    private static String label(Block block, Row row) {
        return (block.title().isEmpty() ? "" : INDENT) + Escape.line(row.label());
    }

    private static String line(String label, List<Cell> cells, List<Widths> columns) {
        StringBuilder line = new StringBuilder(label);
        for (int column = 0; column < cells.size(); column++) {
            line.append(GAP).append(columns.get(column).set(cells.get(column)));
        }
        return line.toString().stripTrailing() + "\n";
    }

    private static String padded(String text, int width) {
        return text + " ".repeat(width - width(text));
    }

    private static int width(String text) {
        return text.codePointCount(0, text.length());
    }
}
