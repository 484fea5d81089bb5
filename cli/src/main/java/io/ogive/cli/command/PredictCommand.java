package io.ogive.cli.command;

import io.ogive.Group;
import io.ogive.cli.output.Activity;
import io.ogive.cli.output.Console;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.RowStatistic;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.posterior.PosteriorPredictions;
import io.ogive.workflow.internal.postfit.RowPredictions;
import io.ogive.workflow.internal.postfit.RowThreads;
import io.ogive.workflow.internal.store.SavedFit;
import io.ogive.workflow.internal.store.SavedModel;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** {@code ogive predict}: what a saved fit says of each row of a file. */
final class PredictCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "predict",
                "Print a saved fit's linear predictors, probabilities and means for each row, as CSV.",
                "ogive predict model.json examples/fair.csv",
                List.of(
                        Operand.MODEL_OR_POSTERIOR,
                        new Operand("DATA", "A data file with the model's regressors. It needs no responses.", false)),
                Reading.after(Option.WITH, Option.KEEP, Option.GROUP, Option.USE_DRAWS, Option.THREADS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        try (Activity activity = Activity.besideOutput(console)) {
            return RowThreads.run(
                    arguments.threads(),
                    (unit, done, rows) -> activity.reached("Predicting the " + unit, done, rows),
                    () -> predict(arguments, console));
        }
    }

    private static Exit predict(Arguments arguments, Console console) throws IOException {
        RowPredictions.Additions additions = additions(arguments);
        SavedModel model = SavedModel.read(arguments.path(0));
        int draws = arguments.usedDraws(model);
        return switch (model) {
            case SavedFit fit -> predict(fit, additions, arguments, console);
            case SavedPosterior posterior -> predict(posterior, additions, draws, arguments, console);
        };
    }

    private static Exit predict(
            SavedPosterior saved, RowPredictions.Additions additions, int draws, Arguments arguments, Console console)
            throws IOException {
        try (PosteriorPredictions predictions = new PosteriorPredictions(
                saved,
                arguments.data(arguments.path(1)),
                arguments.group(saved, Group.AVERAGE, console),
                additions,
                draws)) {
            console.warn(saved.caveats());
            console.warn(predictions.outline().warnings());
            console.note(predictions.note());
            predictions.writeCsv(console.out());
        }
        return Exit.DONE;
    }

    private static Exit predict(
            SavedFit saved, RowPredictions.Additions additions, Arguments arguments, Console console)
            throws IOException {
        Exit exit = Exit.after(saved, console);
        try (RowPredictions predictions = new RowPredictions(
                saved, arguments.data(arguments.path(1)), arguments.group(saved, Group.KNOWN, console), additions)) {
            console.warn(predictions.warnings());
            predictions.writeCsv(console.out());
            console.warn(predictions.laterWarnings());
        }
        return exit;
    }

    private static RowPredictions.Additions additions(Arguments arguments) {
        Set<RowStatistic> with = EnumSet.noneOf(RowStatistic.class);
        for (String name : names(arguments, Option.WITH)) {
            with.add(Arrays.stream(RowStatistic.values())
                    .filter(statistic -> EnumNames.of(statistic).equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(
                            "--with takes " + EnumNames.list(RowStatistic.values()) + ", but not '" + name + "'")));
        }
        List<String> keep = names(arguments, Option.KEEP);
        Path file = arguments.path(1);
        boolean streams = file.toString().equals("-")
                || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
        if (streams && (!keep.isEmpty() || with.contains(RowStatistic.SCORES))) {
            throw new BadInputException((keep.isEmpty() ? "--with scores" : "--keep")
                    + " reads the data again, so they must be a file and not a pipe");
        }
        return new RowPredictions.Additions(with, keep, arguments.fitting());
    }

    /** A comma between backticks belongs to the name. */
    private static List<String> names(Arguments arguments, Option option) {
        if (!arguments.has(option)) {
            return List.of();
        }
        String text = String.join(",", arguments.repeated(option));
        List<String> names = Stream.of(text.split(",(?=[^`]*(`[^`]*`[^`]*)*$)", -1))
                .map(name -> name.strip().replace("`", ""))
                .distinct()
                .toList();
        if (names.contains("")) {
            throw new BadInputException(option.flag() + " must be names with commas between, but is '" + text + "'");
        }
        return names;
    }
}
