package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import java.util.List;

/** A {@link Grid} as a {@code tabular} and its notes. Each column is two, which meet at the decimal point. */
public final class LatexGrid {
    private LatexGrid() {}

    public static String of(Grid grid) {
        int columns = grid.headings().size();
        StringBuilder text = new StringBuilder("% Needs \\usepackage{booktabs}.\n\\begin{tabular}{l")
                .repeat(" r@{}l", columns)
                .append("}\n\\toprule\n")
                .append(line("", grid.headings().stream().map(Cell::words).toList()));
        for (Block block : grid.blocks()) {
            text.append("\\midrule\n");
            boolean titled = !block.title().isEmpty();
            if (titled) {
                text.append("\\multicolumn{" + (1 + 2 * columns) + "}{l}{\\textit{" + Escape.latex(block.title())
                        + "}} \\\\\n");
            }
            for (Row row : block.rows()) {
                text.append(line((titled ? "\\quad " : "") + label(row), row.cells()));
            }
        }
        text.append("\\bottomrule\n\\end{tabular}\n");
        for (String note : grid.notes()) {
            text.append("\\par\\noindent{\\footnotesize " + Escape.latex(note) + "}\n");
        }
        return text.toString();
    }

    /** Booktabs' rules look ahead for an argument in round brackets, as in (Intercept). */
    private static String label(Row row) {
        return (row.label().startsWith("(") ? "{}" : "") + Escape.latex(row.label());
    }

    private static String line(String label, List<Cell> cells) {
        StringBuilder line = new StringBuilder(label);
        for (Cell cell : cells) {
            line.append(" & ").append(set(cell));
        }
        return line.append(" \\\\\n").toString();
    }

    private static String set(Cell cell) {
        // A word among the numbers, such as (fixed), has no decimal point to be split at.
        if (!cell.numeric() || cell.text().chars().noneMatch(Character::isDigit)) {
            return cell.text().isEmpty() ? "&" : "\\multicolumn{2}{c}{" + Escape.latex(cell.text()) + "}";
        }
        String stars = cell.stars() == 0 ? "" : "$^{" + cell.marks() + "}$";
        return digits(cell.whole()) + "&" + digits(cell.fraction()) + stars;
    }

    private static String digits(String text) {
        return Escape.latex(text).replace("-", "$-$");
    }
}
