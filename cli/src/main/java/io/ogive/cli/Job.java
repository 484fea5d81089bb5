package io.ogive.cli;

import io.ogive.FitListener;
import io.ogive.Result;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Prepared;
import io.ogive.input.prepare.Request;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A model's result, with how the file was read for it.
 *
 * @param dropped rows that were not used, by reason
 * @param fitSeconds everything after the file was parsed
 */
record Job<R extends Result>(
        R result,
        RowDesign design,
        long rowsRead,
        Map<String, Long> dropped,
        int threads,
        double readSeconds,
        double fitSeconds) {

    /** What every command that estimates a model takes. */
    static final List<Command.Operand> OPERANDS = List.of(
            new Command.Operand("DATA", "A data file with a header, or - for standard input.", false),
            new Command.Operand(
                    "EQUATION",
                    "'[label:] response ~ terms [if condition]', in quotes. The response is y, probit(y),"
                            + " tobit(y, lower=, upper=), ordered(y, levels=), interval(lo, hi),"
                            + " truncated(y, lower=, upper=), exponential(time, event),"
                            + " multinomial(chosen, id=, alt=) or counts(n), and the terms follow R."
                            + " Several equations form a system with correlated errors.",
                    true));

    /**
     * Reads the file, applies an estimator to the model, and passes on the warnings of both.
     *
     * @param passes about how many passes over the data the estimator takes
     * @param draws whether those draw latent values
     */
    static <R extends Result> Job<R> run(
            Request request,
            Arguments arguments,
            Console console,
            double passes,
            boolean draws,
            Function<Prepared, R> estimator) {
        return start(request, arguments, console, passes, draws, _ -> estimator);
    }

    /** The same for an estimator that tells a listener of its iterations, which the terminal then shows. */
    static <R extends Result> Job<R> followed(
            Request request,
            Arguments arguments,
            Console console,
            double passes,
            Function<FitListener, Function<Prepared, R>> estimator) {
        return start(request, arguments, console, passes, false, estimator);
    }

    private static <R extends Result> Job<R> start(
            Request request,
            Arguments arguments,
            Console console,
            double passes,
            boolean draws,
            Function<FitListener, Function<Prepared, R>> estimator) {
        Path file = arguments.path(0);
        int threads = arguments.threads();
        RowDesign design = arguments.design();
        HeadStart.begin(arguments.kernel(), file, passes * HeadStart.cost(request), draws);
        long start = System.nanoTime();
        try (Activity activity = new Activity(console, "Reading");
                Prepared prepared =
                        request.read(file, Reading.options(arguments).progress(activity), design)) {
            activity.turnTo("Fitting");
            long parsed = System.nanoTime();
            R result;
            try {
                result = estimator.apply(activity).apply(prepared);
            } finally {
                console.warn(prepared.warnings());
            }
            long end = System.nanoTime();
            console.warn(result.warnings());
            return new Job<>(
                    result,
                    design,
                    prepared.rowsRead(),
                    prepared.dropped(),
                    threads,
                    seconds(start, parsed),
                    seconds(parsed, end));
        }
    }

    private static double seconds(long from, long to) {
        return (double) (to - from) / 1e9;
    }
}
