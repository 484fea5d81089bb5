package io.ogive.cli;

import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.input.prepare.Request;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** {@code ogive fit}: maximum likelihood. */
final class FitCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "fit",
                "Estimate a model by maximum likelihood.",
                "ogive fit examples/fair.csv 'tobit(affairs, lower=0) ~ age + yearsmarried + rating'",
                Job.OPERANDS,
                Reading.after(
                        Option.JSON,
                        Option.FORMAT,
                        Option.REPORT,
                        Option.METHOD,
                        Option.SE,
                        Option.CLUSTER,
                        Option.WEIGHTS,
                        Option.PWEIGHTS,
                        Option.START,
                        Option.SAVE,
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
        Format format = Format.of(arguments);
        Request request = Request.of(arguments.repeated(1));
        MixtureRun mixture = MixtureRun.of(arguments);
        if (mixture != null) {
            request.requireMixable();
        }
        warnOfIdleOptions(arguments, options.method(), request.isSystem(), console);
        ModelFile saved = new ModelFile(arguments);
        ReportFile page = new ReportFile(arguments);
        if (mixture == null) {
            Job<Fit> job = Job.followed(
                    request,
                    arguments,
                    console,
                    typicalPasses(options),
                    listener -> page.noting(saved.noting(data -> data.fit(options.listener(listener)))));
            Exit exit = report(job, null, options, format, arguments, console);
            saved.write(job, null, options, console);
            page.write(job, options, console);
            return exit;
        }
        double passes = Math.max(MixtureRun.TYPICAL_PASSES, typicalPasses(options));
        Job<Fit> job = Job.followed(
                request,
                arguments,
                console,
                passes,
                listener -> page.noting(saved.noting(data -> mixture.fit(data, options.listener(listener)))));
        mixture.warn(job.result(), console);
        Exit exit = report(job, mixture.comparison(), options, format, arguments, console);
        // A file that cannot be written should not cost the estimates.
        console.out().flush();
        saved.write(job, mixture.comparison(), options, console);
        mixture.saveProbabilities(job.result());
        page.write(job, options, console);
        return exit;
    }

    private static Exit report(
            Job<Fit> job,
            @Nullable Comparison comparison,
            Fitting options,
            Format format,
            Arguments arguments,
            Console console)
            throws IOException {
        Fit fit = job.result();
        boolean trace = arguments.has(Option.TRACE);
        if (arguments.has(Option.JSON)) {
            JsonReport.fit(job, comparison, options, trace, console);
        } else if (format != Format.TEXT) {
            console.out().write(format.table(List.of(ModelColumn.ofFit(job))));
        } else {
            console.out()
                    .write((comparison == null ? "" : comparison.text())
                            + (trace ? FitNotes.history(fit) : "")
                            + TextReport.fit(job, options)
                            + TestResult.under(fit));
        }
        if (fit.status() == Status.OK) {
            return Exit.DONE;
        }
        // On a terminal the problem should be the last thing seen.
        console.out().flush();
        console.error(fit.problem().orElseThrow());
        return Exit.UNTRUSTWORTHY;
    }

    private static Fitting options(Arguments arguments) {
        Fitting defaults = Fitting.defaults();
        Fitting options = defaults.method(arguments.choice(Option.METHOD, Method.values(), defaults.method()))
                .averaged(arguments.count(Option.AVERAGED, 1, defaults.averaged()))
                .seed(arguments.seed(defaults.seed()))
                .threads(arguments.threads())
                .memory(arguments.memory())
                .kernel(arguments.kernel());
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
        return options.start(start.equals("zero") ? Map.of() : SavedEstimates.read(Arguments.path(start)));
    }

    private static void warnOfIdleOptions(Arguments arguments, Method method, boolean system, Console console) {
        if (arguments.has(Option.SIMULATIONS) && !FitNotes.simulates(method) && !system) {
            console.warn(List.of("--simulations is ignored, since the method " + method + " simulates nothing"));
        }
        if (arguments.has(Option.AVERAGED) && method != Method.STEM) {
            console.warn(List.of("--averaged is ignored, since only the method stem takes it"));
        }
        if (arguments.has(Option.STARTS) && arguments.has(Option.START)) {
            console.warn(List.of("--starts is ignored, since a given --start is the only one tried"));
        }
    }

    /** About how many passes over the data a method takes, where each simulated draw a row counts as one. */
    private static double typicalPasses(Fitting options) {
        return switch (options.method()) {
            case MCEM, MCEM_LINEAR -> 30_000;
            case STEM -> (100.0 + options.averaged()) * options.simulations().orElse(1);
            case SIMEM -> 100.0 * options.simulations().orElse(100);
            case AUTO, NEWTON, OLSEN, SCORING, TWOSTEP -> 40;
            default -> 100;
        };
    }
}
