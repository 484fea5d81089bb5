package io.ogive.cli.command;

import io.ogive.Group;
import io.ogive.cli.output.Activity;
import io.ogive.cli.output.Console;
import io.ogive.cli.output.Destination;
import io.ogive.cli.output.OutputFiles;
import io.ogive.input.predict.EffectRequest;
import io.ogive.input.predict.EffectRequest.Measure;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.NameLists;
import io.ogive.workflow.internal.posterior.PosteriorEffects;
import io.ogive.workflow.internal.postfit.EffectsReport;
import io.ogive.workflow.internal.postfit.RowThreads;
import io.ogive.workflow.internal.store.SavedFit;
import io.ogive.workflow.internal.store.SavedModel;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code ogive effects}: a saved fit's marginal and treatment effects, averaged over the rows of a file. */
final class EffectsCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "effects",
                "Average a saved fit's marginal and treatment effects or its margins, with standard errors.",
                "ogive effects model.json examples/fair.csv --variables age,rating",
                List.of(
                        Operand.MODEL_OR_POSTERIOR,
                        new Operand("DATA", "The rows to average over; usually the file that was fitted.", false)),
                Reading.after(
                        Option.VARIABLES,
                        Option.AT,
                        Option.BY,
                        Option.IF,
                        Option.MARGINS,
                        Option.ELASTICITY,
                        Option.CONTRAST,
                        Option.GROUP,
                        Option.USE_DRAWS,
                        Option.JSON,
                        Option.FORMAT,
                        Option.SAVE,
                        Option.REPORT,
                        Option.THREADS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        EffectRequest request = request(arguments);
        TableFormat format = arguments.format();
        Destination file = destination(arguments, Option.SAVE);
        Destination page = destination(arguments, Option.REPORT);
        if (file != null && page != null) {
            file.names().forEach(name -> page.requireApartFrom(name, "the file of --save"));
        }
        try (OutputFiles files = new OutputFiles(console, file, page)) {
            SavedModel saved;
            EffectsReport report;
            try (Activity activity = new Activity(console)) {
                saved = SavedModel.read(arguments.path(0));
                activity.turnTo("Averaging the effects");
                report = average(saved, request, arguments, console, activity);
            }
            console.warn(report.warnings());
            if (file != null) {
                files.write(file, "the effects", out -> out.write(report.json(console.warnings())));
            }
            if (page != null) {
                String data = String.valueOf(arguments.path(1).getFileName());
                files.write(page, "the report", out -> out.write(report.html(data, console.warnings())));
            }
            files.thenPrint(out ->
                    out.write(arguments.has(Option.JSON) ? report.json(console.warnings()) : report.table(format)));
            return Exit.after(saved, console);
        }
    }

    private static EffectsReport average(
            SavedModel saved, EffectRequest request, Arguments arguments, Console console, Activity activity) {
        int draws = arguments.usedDraws(saved);
        DataSource data = arguments.data(arguments.path(1));
        return switch (saved) {
            case SavedFit fit ->
                RowThreads.run(
                        arguments.threads(),
                        (outcome, done, rows) -> activity.reached("Averaging the effects on " + outcome, done, rows),
                        () -> EffectsReport.of(
                                fit, data, request, arguments.group(fit, fit.groupOfEffects(), console)));
            case SavedPosterior posterior ->
                RowThreads.run(
                        arguments.threads(),
                        (_, _, _) -> {},
                        () -> PosteriorEffects.of(
                                posterior,
                                data,
                                request,
                                arguments.group(posterior, Group.AVERAGE, console),
                                draws,
                                activity));
        };
    }

    private static EffectRequest request(Arguments arguments) {
        if (arguments.has(Option.MARGINS) && arguments.has(Option.ELASTICITY)) {
            throw new BadInputException(
                    "--margins and --elasticity cannot be used together: each decides what is averaged");
        }
        return new EffectRequest(
                variables(arguments),
                arguments.choice(
                        Option.ELASTICITY,
                        new Measure[] {Measure.EYEX, Measure.EYDX, Measure.DYEX},
                        arguments.has(Option.MARGINS) ? Measure.MARGIN : Measure.DYDX),
                arguments.repeated(Option.AT),
                arguments.repeated(Option.BY),
                arguments.text(Option.IF),
                arguments.repeated(Option.CONTRAST));
    }

    /** The file that an option asks for, which must replace neither the model nor the data. */
    private static @Nullable Destination destination(Arguments arguments, Option option) {
        String name = arguments.text(option);
        if (name == null) {
            return null;
        }
        Destination destination = Destination.of(option.flag(), Arguments.path(name), false);
        Path data = arguments.path(1);
        destination.requireApartFrom(arguments.path(0), "the model file");
        destination.requireApartFrom(data.toString().equals("-") ? Path.of("/dev/stdin") : data, "the data file");
        return destination;
    }

    private static List<String> variables(Arguments arguments) {
        String text = arguments.text(Option.VARIABLES);
        if (text == null) {
            return List.of();
        }
        List<String> names = NameLists.split(text, ',').stream()
                .map(name -> name.strip().replace("`", ""))
                .toList();
        if (names.contains("")) {
            throw new BadInputException(
                    "--variables must be names of columns with commas between, but is '" + text + "'");
        }
        return names;
    }
}
