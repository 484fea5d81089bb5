package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import java.util.Collections;
import java.util.List;

/** A {@link Grid} as a pipe table, which GitHub and Pandoc read. */
public final class MarkdownGrid {
    private MarkdownGrid() {}

    public static String of(Grid grid) {
        int columns = grid.headings().size();
        StringBuilder text = new StringBuilder(
                line("", grid.headings().stream().map(Cell::words).toList()));
        text.append("| :-- |").repeat(" :-: |", columns).append('\n');
        for (Block block : grid.blocks()) {
            if (!block.title().isEmpty()) {
                String title = "**" + Escape.markdown(block.title().strip()) + "**";
                text.append(line(title, Collections.nCopies(columns, Cell.EMPTY)));
            }
            for (Row row : block.rows()) {
                text.append(line(Escape.markdown(row.label()), row.cells()));
            }
        }
        grid.notes()
                .forEach(note -> text.append('\n').append(Escape.markdown(note)).append('\n'));
        return text.toString();
    }

    private static String line(String label, List<Cell> cells) {
        StringBuilder line = new StringBuilder("| ").append(label).append(" |");
        for (Cell cell : cells) {
            line.append(' ').append(Escape.markdown(cell.text() + cell.marks())).append(" |");
        }
        return line.append('\n').toString();
    }
}
