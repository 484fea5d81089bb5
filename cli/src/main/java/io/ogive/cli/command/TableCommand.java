package io.ogive.cli.command;

import io.ogive.cli.output.Console;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.report.ModelColumn;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code ogive table}: saved fits, side by side. */
final class TableCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "table",
                "Set saved fits side by side, as text, CSV, Markdown or LaTeX.",
                "ogive table tobit.json probit.json --labels Tobit,Probit --format latex",
                List.of(new Operand("MODEL", "A file from fit --save. Each makes a column.", true)),
                List.of(Option.FORMAT, Option.LABELS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        TableFormat format = arguments.format();
        List<String> files = arguments.repeated(0);
        List<String> labels = labels(arguments, files, format);
        List<SavedFit> fits =
                files.stream().map(Arguments::path).map(ModelFile::read).toList();
        List<ModelColumn> models = new ArrayList<>();
        for (SavedFit fit : fits) {
            models.add(ModelColumn.of(labels.get(models.size()), fit.analysis()));
        }
        console.out().write(SideBySide.of(format, models));
        // On a terminal a problem should be the last thing seen.
        console.out().flush();
        Exit exit = Exit.DONE;
        for (SavedFit fit : fits) {
            if (Exit.after(fit, console) != Exit.DONE) {
                exit = Exit.UNTRUSTWORTHY;
            }
        }
        return exit;
    }

    private static List<String> labels(Arguments arguments, List<String> files, TableFormat format) {
        String text = arguments.text(Option.LABELS);
        if (text == null) {
            // A spreadsheet would read (1) as minus one.
            return format == TableFormat.CSV
                    ? files
                    : IntStream.rangeClosed(1, files.size())
                            .mapToObj(column -> "(" + column + ")")
                            .toList();
        }
        List<String> labels = Stream.of(text.split("(?<!\\\\),", -1))
                .map(label -> label.replace("\\,", ",").strip())
                .toList();
        if (labels.size() != files.size()) {
            throw new BadInputException("--labels has " + Numbers.count(labels.size(), "label") + " for "
                    + Numbers.count(files.size(), "model")
                    + "; put commas between them, and write a comma within one as \\,");
        }
        if (format == TableFormat.CSV && Set.copyOf(labels).size() < labels.size()) {
            throw new BadInputException("--labels repeats a label, so the models' rows could not be told apart");
        }
        return labels;
    }
}
