package io.ogive.cli;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Status;
import java.io.IOException;
import java.util.List;

/** {@code ogive fit}: maximum likelihood. */
final class FitCommand implements Command {
    private static final int TYPICAL_PASSES = 10;

    @Override
    public Syntax syntax() {
        return new Syntax(
                "fit",
                "Estimate a model by maximum likelihood.",
                "ogive fit examples/fair.csv 'tobit(affairs, lower=0) ~ age + yearsmarried + rating'",
                Job.OPERANDS,
                List.of(Option.JSON, Option.METHOD, Option.MAX_ITERATIONS, Option.THREADS, Option.KERNEL));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        Fitting options = options(arguments);
        Job<Fit> job = Job.run(arguments, console, TYPICAL_PASSES, model -> model.fit(options));
        if (arguments.has(Option.JSON)) {
            JsonReport.fit(job, console);
        } else {
            console.out().write(TextReport.fit(job));
        }
        Fit fit = job.result();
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
                .threads(arguments.threads())
                .kernel(arguments.kernel());
        return arguments.has(Option.MAX_ITERATIONS)
                ? options.maxIterations(arguments.count(Option.MAX_ITERATIONS, 1, 1))
                : options;
    }
}
