package io.ogive.cli;

import io.ogive.cli.render.Grid;
import io.ogive.cli.render.LatexGrid;
import io.ogive.cli.render.MarkdownGrid;
import io.ogive.cli.render.TextGrid;
import io.ogive.kernel.BadInputException;
import java.util.List;

/** The values of {@code --format}. */
enum Format {
    TEXT,
    CSV,
    MARKDOWN,
    LATEX;

    /** Refuses options whose output would have no place. */
    static Format of(Arguments arguments) {
        Format format = arguments.choice(Option.FORMAT, values(), TEXT);
        if (arguments.has(Option.FORMAT) && arguments.has(Option.JSON)) {
            throw new BadInputException("--format and --json cannot be used together: each decides what is printed");
        }
        if (format != TEXT && arguments.has(Option.TRACE)) {
            throw new BadInputException("--trace has no place in a table of --format " + Names.of(format)
                    + "; use it with the text or --json");
        }
        return format;
    }

    /** The table of one model, or of several side by side. */
    String table(List<ModelColumn> models) {
        if (this == CSV) {
            return TidyTable.of(models);
        }
        Grid grid = SideBySide.of(models);
        return this == TEXT ? TextGrid.of(grid) : this == LATEX ? LatexGrid.of(grid) : MarkdownGrid.of(grid);
    }
}
