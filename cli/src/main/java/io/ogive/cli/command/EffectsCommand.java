package io.ogive.cli.command;

import io.ogive.cli.output.Activity;
import io.ogive.cli.output.Console;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.EffectsReport;
import io.ogive.workflow.internal.postfit.RowThreads;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** {@code ogive effects}: a saved fit's marginal and treatment effects, averaged over the rows of a file. */
final class EffectsCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "effects",
                "Average a saved fit's marginal and treatment effects, with standard errors.",
                "ogive effects model.json examples/fair.csv --variables age,rating",
                List.of(
                        Operand.MODEL,
                        new Operand("DATA", "The rows to average over; usually the file that was fitted.", false)),
                Reading.after(Option.VARIABLES, Option.GROUP, Option.JSON, Option.THREADS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        SavedFit saved;
        EffectsReport report;
        try (Activity activity = new Activity(console)) {
            saved = ModelFile.read(arguments.path(0));
            activity.turnTo("Averaging the effects");
            report = RowThreads.run(
                    arguments.threads(),
                    (outcome, done, rows) -> activity.reached("Averaging the effects on " + outcome, done, rows),
                    () -> EffectsReport.of(
                            saved,
                            arguments.data(arguments.path(1)),
                            variables(arguments),
                            arguments.group(saved, saved.groupOfEffects(), console)));
        }
        console.warn(report.warnings());
        console.out().write(arguments.has(Option.JSON) ? report.json(console.warnings()) : report.text());
        return Exit.after(saved, console);
    }

    private static List<String> variables(Arguments arguments) {
        String text = arguments.text(Option.VARIABLES);
        if (text == null) {
            return List.of();
        }
        List<String> names =
                split(text).stream().map(name -> name.strip().replace("`", "")).toList();
        if (names.contains("")) {
            throw new BadInputException(
                    "--variables must be names of columns with commas between, but is '" + text + "'");
        }
        return names;
    }

    /** A comma between backticks belongs to the name, and so does one in brackets, as in {@code lag(x, id, time)}. */
    private static List<String> split(String text) {
        List<String> parts = new ArrayList<>();
        boolean quoted = false;
        int depth = 0;
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            quoted ^= c == '`';
            depth += quoted ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
            if (c == ',' && !quoted && depth <= 0) {
                parts.add(text.substring(start, i));
                start = i + 1;
            }
        }
        parts.add(text.substring(start));
        return parts;
    }
}
