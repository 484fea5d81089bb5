package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;

/** A {@link Grid} for a {@link Page}. Its digits are of one width, so padding lines up the decimal points. */
final class HtmlGrid {
    private HtmlGrid() {}

    static String of(Grid grid) {
        int columns = grid.headings().size();
        int[] after = new int[columns];
        StringBuilder html = new StringBuilder("<div class='wide'><table>\n<thead><tr><td></td>");
        for (int column = 0; column < columns; column++) {
            html.append("<th scope='col'>" + Escape.html(grid.headings().get(column)) + "</th>");
            for (Cell cell : grid.column(column)) {
                after[column] = Math.max(after[column], tail(cell));
            }
        }
        html.append("</tr></thead>\n");
        for (Block block : grid.blocks()) {
            html.append("<tbody>\n");
            if (!block.title().isEmpty()) {
                html.append("<tr><th class='group' scope='rowgroup' colspan='" + (columns + 1) + "'>"
                        + Escape.html(block.title()) + "</th></tr>\n");
            }
            for (Row row : block.rows()) {
                html.append("<tr><th scope='row'>" + Escape.html(row.label()) + "</th>");
                for (int column = 0; column < columns; column++) {
                    Cell cell = row.cells().get(column);
                    int padding = cell.numeric() ? after[column] - tail(cell) : 0;
                    html.append(padding == 0 ? "<td>" : "<td style='padding-right:" + padding + "ch'>")
                            .append(Escape.html(cell.text() + cell.marks()))
                            .append("</td>");
                }
                html.append("</tr>\n");
            }
            html.append("</tbody>\n");
        }
        html.append("</table></div>\n");
        grid.notes().forEach(note -> html.append("<p class='note'>" + Escape.html(note) + "</p>\n"));
        return html.toString();
    }

    private static int tail(Cell cell) {
        return cell.numeric() ? cell.fraction().length() + cell.stars() : 0;
    }
}
