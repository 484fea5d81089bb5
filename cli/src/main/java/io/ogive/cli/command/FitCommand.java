package io.ogive.cli.command;

import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.MixtureFit;
import io.ogive.Status;
import io.ogive.cli.output.Console;
import io.ogive.cli.output.Destination;
import io.ogive.cli.output.OutputFiles;
import io.ogive.cli.output.ProbabilitiesFile;
import io.ogive.input.prepare.Formulas;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.report.FitNotes;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.report.LevelTable;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.AnalysisRequest;
import io.ogive.workflow.internal.run.KernelWarmUp;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code ogive fit}: maximum likelihood. */
final class FitCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "fit",
                "Estimate a model by maximum likelihood.",
                "ogive fit examples/fair.csv 'tobit(affairs, lower=0) ~ age + yearsmarried + rating'",
                Operand.ESTIMATION,
                Reading.after(
                        Option.JSON,
                        Option.FORMAT,
                        Option.REPORT,
                        Option.CONSTRAIN,
                        Option.FACTORS,
                        Option.CORRECT_BIAS,
                        Option.METHOD,
                        Option.SE,
                        Option.CLUSTER,
                        Option.WEIGHTS,
                        Option.PWEIGHTS,
                        Option.MISSING_RESPONSES,
                        Option.START,
                        Option.SAVE,
                        Option.LEVEL_EFFECTS,
                        Option.CLASSES,
                        Option.PANEL,
                        Option.COMMON_VARIANCE,
                        Option.STARTS,
                        Option.CLASS_PROBABILITIES,
                        Option.MAX_ITERATIONS,
                        Option.SIMULATIONS,
                        Option.AVERAGED,
                        Option.SEED,
                        Option.TRACE,
                        Option.THREADS,
                        Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        Fitting options = options(arguments);
        TableFormat format = arguments.format();
        Formulas formulas = arguments.formulas();
        AnalysisRequest request = new AnalysisRequest(
                formulas,
                arguments.design(),
                MixtureOptions.of(arguments),
                arguments.has(Option.SAVE) || arguments.has(Option.LEVEL_EFFECTS));
        warnOfIdleOptions(arguments, options.method(), formulas.isSystem(), console);
        Destination probabilities = arguments.destination(Option.CLASS_PROBABILITIES, Option.START);
        Destination model = arguments.destination(Option.SAVE, Option.CLASS_PROBABILITIES);
        Destination report = EstimationWatcher.report(arguments);
        Destination levels = arguments.levelEffects();
        try (OutputFiles files = new OutputFiles(console, model, probabilities, report, levels)) {
            EstimationWatcher watcher = new EstimationWatcher(arguments, console, report, "Fitting", () -> {});
            Analysis<Fit> analysis;
            String result;
            try (watcher) {
                KernelWarmUp.begin(request, options, arguments.path(0));
                Analysis<Fit> fitted = request.fit(watcher.data(), options.listener(watcher.activity), watcher);
                Fit fit = fitted.result();
                boolean trusted = fit.status() == Status.OK;
                warnIfUnwritten(probabilities, trusted, console);
                warnIfUnwritten(levels, trusted, console);
                analysis = fitted.withWarnings(console.warnings());
                if (model != null) {
                    files.write(
                            model, "the model", out -> out.write(ModelFile.json(new SavedFit("the fit", analysis))));
                }
                if (probabilities != null && trusted) {
                    String heading = Objects.requireNonNullElse(arguments.text(Option.PANEL), "line");
                    ProbabilitiesFile.write(files, probabilities, (MixtureFit) fit, heading, watcher.unitNames());
                }
                if (levels != null && trusted) {
                    files.write(levels, "the effects of the levels", out -> LevelTable.writeCsv(analysis, out));
                }
                watcher.writeReport(files, page -> page.fit(analysis));
                result = result(arguments, format, analysis);
            }
            try {
                files.thenPrint(out -> out.write(result));
            } finally {
                // On a terminal the problem should follow the table.
                analysis.problem().ifPresent(console::error);
            }
            return analysis.result().status() == Status.OK ? Exit.DONE : Exit.UNTRUSTWORTHY;
        }
    }

    /** A file cannot carry the notice that a table has. */
    private static void warnIfUnwritten(@Nullable Destination file, boolean trusted, Console console) {
        if (file != null && !trusted) {
            console.warn(List.of(file.given() + " is not written, since the fit cannot be trusted"));
        }
    }

    private static String result(Arguments arguments, TableFormat format, Analysis<Fit> analysis) {
        boolean trace = arguments.has(Option.TRACE);
        if (arguments.has(Option.JSON)) {
            return JsonReport.fit(analysis, trace);
        }
        return format == TableFormat.TEXT ? TextReport.fit(analysis, trace) : SideBySide.of(format, analysis);
    }

    private static Fitting options(Arguments arguments) {
        Fitting defaults = arguments.fitting();
        Fitting options = defaults.method(arguments.choice(Option.METHOD, Method.values(), defaults.method()))
                .averaged(arguments.count(Option.AVERAGED, 1, defaults.averaged()))
                .correctBias(arguments.has(Option.CORRECT_BIAS))
                .seed(arguments.seed(defaults.seed()));
        if (arguments.has(Option.FACTORS)) {
            options = options.factors(arguments.count(Option.FACTORS, 1, 1));
        }
        if (arguments.has(Option.SE)) {
            options = options.errors(arguments.choice(Option.SE, Errors.values(), Errors.OIM));
        }
        if (arguments.has(Option.MAX_ITERATIONS)) {
            options = options.maxIterations(arguments.count(Option.MAX_ITERATIONS, 1, 1));
        }
        if (arguments.has(Option.SIMULATIONS)) {
            options = options.simulations(arguments.count(Option.SIMULATIONS, 1, 1));
        }
        String start = arguments.text(Option.START);
        if (start == null) {
            return options;
        }
        return options.start(
                start.equals("zero")
                        ? Map.of()
                        : ModelFile.estimates(
                                Arguments.path(start),
                                "--start takes zero, a model file or the output of fit --json, but cannot use "
                                        + start));
    }

    private static void warnOfIdleOptions(Arguments arguments, Method method, boolean system, Console console) {
        if (arguments.has(Option.SIMULATIONS)
                && !FitNotes.simulates(method)
                && (!system || method == Method.PAIRWISE)) {
            console.warn(List.of("--simulations is ignored, since the method " + method + " simulates nothing"));
        }
        if (arguments.has(Option.AVERAGED) && method != Method.STEM) {
            console.warn(List.of("--averaged is ignored, since only the method stem takes it"));
        }
        if (arguments.has(Option.STARTS) && arguments.has(Option.START)) {
            console.warn(List.of("--starts is ignored, since a given --start is the only one tried"));
        }
    }
}
