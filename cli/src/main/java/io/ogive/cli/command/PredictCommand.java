package io.ogive.cli.command;

import io.ogive.Group;
import io.ogive.cli.output.Activity;
import io.ogive.cli.output.Console;
import io.ogive.workflow.internal.posterior.PosteriorPredictions;
import io.ogive.workflow.internal.postfit.RowPredictions;
import io.ogive.workflow.internal.postfit.RowThreads;
import io.ogive.workflow.internal.store.SavedFit;
import io.ogive.workflow.internal.store.SavedModel;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;
import java.util.List;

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
                Reading.after(Option.GROUP, Option.USE_DRAWS, Option.THREADS));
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
        SavedModel model = SavedModel.read(arguments.path(0));
        int draws = arguments.usedDraws(model);
        return switch (model) {
            case SavedFit fit -> predict(fit, arguments, console);
            case SavedPosterior posterior -> predict(posterior, draws, arguments, console);
        };
    }

    private static Exit predict(SavedPosterior saved, int draws, Arguments arguments, Console console)
            throws IOException {
        try (PosteriorPredictions predictions = new PosteriorPredictions(
                saved, arguments.data(arguments.path(1)), arguments.group(saved, Group.AVERAGE, console), draws)) {
            console.warn(predictions.warnings());
            console.note(predictions.note());
            predictions.writeCsv(console.out());
        }
        return Exit.DONE;
    }

    private static Exit predict(SavedFit saved, Arguments arguments, Console console) throws IOException {
        Exit exit = Exit.after(saved, console);
        try (RowPredictions predictions = new RowPredictions(
                saved, arguments.data(arguments.path(1)), arguments.group(saved, Group.KNOWN, console))) {
            console.warn(predictions.warnings());
            predictions.writeCsv(console.out());
        }
        return exit;
    }
}
