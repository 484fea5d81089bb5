package io.ogive.cli.command;

import io.ogive.cli.output.Console;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.NameLists;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.postfit.SavedColumn;
import io.ogive.workflow.internal.report.RowChoice;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TableStyle;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** {@code ogive table}: saved fits or effects, side by side. */
final class TableCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "table",
                "Set saved fits or effects side by side, as text, CSV, Markdown or LaTeX.",
                "ogive table tobit.json probit.json --labels Tobit,Probit --format latex",
                List.of(new Operand(
                        "MODEL", "A file from --save of fit, sample or effects. Each makes a column.", true)),
                List.of(
                        Option.FORMAT,
                        Option.LABELS,
                        Option.KEEP,
                        Option.DROP,
                        Option.RENAME,
                        Option.DIGITS,
                        Option.STARS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        TableFormat format = arguments.format();
        List<String> files = arguments.repeated(0);
        List<String> labels = labels(arguments, files, format);
        RowChoice choice =
                new RowChoice(names(arguments, Option.KEEP), names(arguments, Option.DROP), renames(arguments));
        TableStyle style = style(arguments);
        if (format == TableFormat.CSV && (arguments.has(Option.DIGITS) || arguments.has(Option.STARS))) {
            console.warn(List.of("--digits and --stars are ignored, since CSV has every digit and no stars"));
        }
        List<SavedColumn> saved = IntStream.range(0, files.size())
                .mapToObj(i -> SavedColumn.read(labels.get(i), Arguments.path(files.get(i))))
                .toList();
        console.out()
                .write(SideBySide.of(
                        format, saved.stream().map(SavedColumn::column).toList(), choice, style));
        // On a terminal a problem should be the last thing seen.
        console.out().flush();
        saved.forEach(column -> console.warn(column.caveats()));
        return saved.stream().allMatch(SavedColumn::isTrusted) ? Exit.DONE : Exit.UNTRUSTWORTHY;
    }

    private static List<String> names(Arguments arguments, Option option) {
        return arguments.repeated(option).stream().flatMap(TableCommand::items).toList();
    }

    private static Map<String, String> renames(Arguments arguments) {
        Map<String, String> renames = new LinkedHashMap<>();
        for (String text : arguments.repeated(Option.RENAME)) {
            String old = NameLists.split(text, '=').getFirst();
            if (old.length() == text.length()
                    || text.substring(old.length() + 1).isBlank()) {
                throw new BadInputException("--rename must be OLD=NEW, but is '" + text + "'");
            }
            if (renames.put(old.strip(), text.substring(old.length() + 1).strip()) != null) {
                throw new BadInputException("--rename names '" + old.strip() + "' twice");
            }
        }
        return renames;
    }

    private static TableStyle style(Arguments arguments) {
        OptionalInt digits = arguments.has(Option.DIGITS)
                ? OptionalInt.of(arguments.count(Option.DIGITS, 0, 0))
                : OptionalInt.empty();
        String stars = arguments.text(Option.STARS);
        if (stars == null) {
            return new TableStyle(digits, TableStyle.DEFAULT.stars());
        }
        return new TableStyle(
                digits,
                stars.equals("none")
                        ? List.of()
                        : items(stars).map(Arguments::number).toList());
    }

    private static Stream<String> items(String list) {
        return NameLists.split(list, ',').stream().map(String::strip);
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
