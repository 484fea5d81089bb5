package io.ogive.bench.papers;

import static io.ogive.bench.papers.Table.fixed;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.kernel.Kernel;
import java.util.stream.Collectors;

/** The simulation study of Smith Ramírez (2007, section 3.1), by one method. Every method gets the same samples. */
record SmithRamirezTreatments(Method method, int samples) implements Study {

    /** It adds at most 1% to a variance, which 500 samples cannot see, and takes a 25th of the default's draws. */
    private static final double MONTE_CARLO_ERROR = 0.1;

    @Override
    public String name() {
        return method == Method.AUTO ? "smith-ramirez" : "smith-ramirez-" + method;
    }

    @Override
    public Study repeated(int count) {
        return new SmithRamirezTreatments(method, count);
    }

    @Override
    public String report() {
        long start = System.nanoTime();
        Replications runs = run(Kernel.VECTOR);
        return report(runs, (System.nanoTime() - start) * 1e-9);
    }

    Replications run(Kernel kernel) {
        Fitting options =
                Fitting.defaults().method(method).kernel(kernel).threads(1).monteCarloError(MONTE_CARLO_ERROR);
        return Replications.of(samples, number -> TreatmentDesign.sample(number).fit(options.seed(number)));
    }

    String report(Replications runs, double seconds) {
        Table table = new Table("Parameter", "True", "Bias", "SD", "Mean SE", "95% coverage");
        TreatmentDesign.TRUTH.forEach((name, truth) -> table.row(
                "`" + name + "`",
                fixed(truth, 1),
                fixed(runs.mean(fit -> fit.parameter(name).estimate()) - truth, 4),
                fixed(runs.spread(fit -> fit.parameter(name).estimate()), 4),
                fixed(runs.mean(fit -> fit.parameter(name).standardError()), 4),
                fixed(runs.mean(fit -> covers(fit, name, truth) ? 1 : 0), 3)));
        String failures = runs.failed().entrySet().stream()
                .map(entry -> entry.getValue() + " `" + entry.getKey() + "`")
                .collect(Collectors.joining(", "));
        return "## Smith Ramírez's study by `" + method + "`\n\n" + samples + " samples of " + TreatmentDesign.ROWS
                + " rows took " + fixed(seconds, 1) + " s on "
                + Runtime.getRuntime().availableProcessors()
                + " cores. Failures: " + (failures.isEmpty() ? "none" : failures + ", which the table leaves out")
                + ".\n\n" + table;
    }

    private static boolean covers(Fit fit, String name, double truth) {
        Parameter parameter = fit.parameter(name);
        return parameter.lower() <= truth && truth <= parameter.upper();
    }
}
