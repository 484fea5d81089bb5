package io.ogive.bench.papers;

import static io.ogive.bench.papers.Table.fixed;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.kernel.Kernel;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** Maximum likelihood against the sequential estimator of Arcidiacono and Jones (2003), on the same samples. */
record SequentialCoverage(int samples) implements Study {

    @Override
    public String name() {
        return "sequential";
    }

    @Override
    public Study repeated(int count) {
        return new SequentialCoverage(count);
    }

    @Override
    public String report() {
        return report(run(Method.AUTO, Kernel.VECTOR), run(Method.SEQUENTIAL, Kernel.VECTOR));
    }

    /** Each fit starts at the truth, since the study is of the errors and not of the search. */
    Replications run(Method method, Kernel kernel) {
        Map<String, Double> start = new HashMap<>(TwoClassDesign.TRUTH);
        start.put("share[2]", 1 - start.getOrDefault("share[1]", Double.NaN));
        Fitting options =
                Fitting.defaults().method(method).kernel(kernel).threads(1).start(start);
        return Replications.of(samples, number -> TwoClassDesign.sample(number).fit(options));
    }

    String report(Replications full, Replications sequential) {
        Table table = new Table(
                "Parameter",
                "True",
                "Full: bias",
                "SD (mean SE)",
                "Coverage",
                "Sequential: bias",
                "SD (mean SE)",
                "Coverage",
                "Ratio of SDs");
        TwoClassDesign.TRUTH.forEach((name, truth) -> table.row(
                "`" + name + "`",
                fixed(truth, 1),
                fixed(full.mean(fit -> fit.parameter(name).estimate()) - truth, 4),
                spreadAndError(full, name),
                fixed(coverage(full, name, truth), 3),
                fixed(sequential.mean(fit -> fit.parameter(name).estimate()) - truth, 4),
                spreadAndError(sequential, name),
                fixed(coverage(sequential, name, truth), 3),
                fixed(spread(sequential, name) / spread(full, name), 2)));
        return "## The full and the sequential estimator\n\n" + samples + " samples of " + TwoClassDesign.ROWS
                + " rows.\n\n- Full: " + summary(full) + ".\n- Sequential: " + summary(sequential) + ".\n\n" + table;
    }

    static double spread(Replications runs, String name) {
        return runs.spread(fit -> fit.parameter(name).estimate());
    }

    static double meanCoverage(Replications runs) {
        return TwoClassDesign.TRUTH.entrySet().stream()
                        .mapToDouble(entry -> coverage(runs, entry.getKey(), entry.getValue()))
                        .sum()
                / TwoClassDesign.TRUTH.size();
    }

    private static double coverage(Replications runs, String name, double truth) {
        return runs.mean(fit -> {
            Parameter parameter = fit.parameter(name);
            return parameter.lower() <= truth && truth <= parameter.upper() ? 1 : 0;
        });
    }

    private static String spreadAndError(Replications runs, String name) {
        return fixed(spread(runs, name), 4) + " ("
                + fixed(runs.mean(fit -> fit.parameter(name).standardError()), 4) + ")";
    }

    private static String summary(Replications runs) {
        String failures = runs.failed().entrySet().stream()
                .map(entry -> entry.getValue() + " `" + entry.getKey() + "`")
                .collect(Collectors.joining(", "));
        return "the 95% intervals cover " + fixed(meanCoverage(runs), 3) + " on average. Failures: "
                + (failures.isEmpty() ? "none" : failures + ", which the table leaves out");
    }
}
