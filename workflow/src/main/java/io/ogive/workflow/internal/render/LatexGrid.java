package io.ogive.workflow.internal.render;

import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A {@link Grid} as a {@code tabular} and its notes. Each column is two, which meet at the decimal point. */
public final class LatexGrid {
    /** Rough widths in em. An error in them only moves numbers off the centre of their column. */
    private static final double LETTER = 0.47;

    private static final double DIGIT = 0.5;
    private static final double STAR = 0.4;

    private LatexGrid() {}

    public static String of(Grid grid) {
        int columns = grid.headings().size();
        List<Indent> indents = IntStream.range(0, columns)
                .mapToObj(column -> Indent.of(grid.headings().get(column), grid.column(column)))
                .toList();
        StringBuilder text = new StringBuilder("% Needs \\usepackage{booktabs}.\n\\sbox0{\\begin{tabular}{l")
                .repeat(" r@{}l", columns)
                .append("}\n\\toprule\n")
                .append(line("", grid.headings().stream().map(Cell::words).toList(), indents));
        for (Block block : grid.blocks()) {
            text.append("\\midrule\n");
            boolean titled = !block.title().isEmpty();
            if (titled) {
                text.append("\\multicolumn{" + (1 + 2 * columns) + "}{l}{\\textit{" + Escape.latex(block.title())
                        + "}} \\\\\n");
            }
            for (Row row : block.rows()) {
                text.append(line((titled ? "\\quad " : "") + label(row), row.cells(), indents));
            }
        }
        // The box gives the notes the table's width.
        text.append(
                "\\bottomrule\n\\end{tabular}}%\n\\begin{minipage}{\\wd0}\\usebox0\\par\\smallskip\\footnotesize\\raggedright\n");
        for (String note : grid.notes()) {
            // No line may break within "* p < 0.05".
            text.append(Escape.latex(note).replace("{*} p \\textless{} ", "{*}~p~\\textless{}~") + "\\par\n");
        }
        return text.append("\\end{minipage}\n").toString();
    }

    /**
     * TeX gives all the room that a wide heading needs to the decimals. Space before the number with the longest whole part
     * takes half of it back.
     */
    private record Indent(Cell widest, double em) {
        static Indent of(String heading, List<Cell> cells) {
            Cell widest = Cell.EMPTY;
            double words = LETTER * heading.length();
            double after = 0;
            for (Cell cell : cells) {
                if (isNumber(cell)) {
                    widest = width(cell.whole()) > width(widest.whole()) ? cell : widest;
                    after = Math.max(after, width(cell.fraction()) + STAR * cell.stars());
                } else {
                    words = Math.max(words, LETTER * cell.text().length());
                }
            }
            return new Indent(widest, (words - width(widest.whole()) - after) / 2);
        }

        private static double width(String number) {
            return DIGIT * (number.length() + (number.startsWith("-") ? 0.5 : number.startsWith(".") ? -0.5 : 0));
        }

        String before(Cell cell) {
            return em > DIGIT && isNumber(cell) && cell.equals(widest)
                    ? String.format(Locale.ROOT, "\\hspace{%.1fem}", em)
                    : "";
        }
    }

    /** A word among the numbers, such as (fixed), has no decimal point to be split at. */
    private static boolean isNumber(Cell cell) {
        return cell.numeric() && cell.text().chars().anyMatch(Character::isDigit);
    }

    /** Booktabs' rules look ahead for an argument in round brackets, as in (Intercept). */
    private static String label(Row row) {
        return (row.label().startsWith("(") ? "{}" : "") + Escape.latex(row.label());
    }

    private static String line(String label, List<Cell> cells, List<Indent> indents) {
        StringBuilder line = new StringBuilder(label);
        for (int column = 0; column < cells.size(); column++) {
            Cell cell = cells.get(column);
            line.append(" & ").append(indents.get(column).before(cell)).append(set(cell));
        }
        return line.append(" \\\\\n").toString();
    }

    private static String set(Cell cell) {
        if (!isNumber(cell)) {
            return cell.text().isEmpty() ? "&" : "\\multicolumn{2}{c}{" + Escape.latex(cell.text()) + "}";
        }
        String stars = cell.stars() == 0 ? "" : "$^{" + cell.marks() + "}$";
        return digits(cell.whole()) + "&" + digits(cell.fraction()) + stars;
    }

    private static String digits(String text) {
        return Escape.latex(text).replace("-", "$-$");
    }
}
