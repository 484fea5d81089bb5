package io.ogive.bench.papers;

import static io.ogive.bench.papers.Table.fixed;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.ExponentialDuration;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Regressors;
import io.ogive.kernel.Kernel;
import java.util.List;
import java.util.SplittableRandom;

/** The two Monte Carlo tables of Kamionka (2021), on censored exponential durations. All rows share their data sets. */
record KamionkaDurations(int replications) implements Study {
    static final double RATE = 0.01;
    private static final int ROWS = 1_000;
    private static final double CENSORED_AT = 60;

    /** Rates are printed in thousandths. */
    private static final double SCALE = 1e3;

    /** An estimator, with its published mean and spread in each table, in thousandths. */
    private record Row(Method method, int draws, String first, String second) {}

    /** The tables repeat maximum likelihood for each H; these are their first columns. */
    private static final List<Row> PUBLISHED = List.of(
            new Row(Method.AUTO, 1, "10.004 (0.472)", "9.991 (0.472)"),
            new Row(Method.SIMEM, 1, "9.871 (0.587)", "9.515 (0.590)"),
            new Row(Method.SIMEM, 20, "9.946 (0.483)", ""),
            new Row(Method.SIMEM, 100, "9.987 (0.465)", "10.054 (0.457)"),
            new Row(Method.SIMEM, 200, "", "9.980 (0.480)"),
            new Row(Method.SIMEM, 1_000, "9.998 (0.463)", ""),
            new Row(Method.STEM, 1, "", "9.993 (0.534)"),
            new Row(Method.STEM, 100, "", "9.995 (0.457)"),
            new Row(Method.STEM, 200, "", "10.000 (0.479)"));

    @Override
    public String name() {
        return "kamionka";
    }

    @Override
    public Study repeated(int count) {
        return new KamionkaDurations(count);
    }

    @Override
    public String report() {
        Table table =
                new Table("Estimator", "H", "Mean (SD)", "Theorem", "Mean SE", "First table", "Second table", "Failed");
        for (Row row : PUBLISHED) {
            Replications runs = run(row.method, row.draws, Kernel.VECTOR);
            boolean exact = row.method == Method.AUTO;
            table.row(
                    exact ? "maximum likelihood" : "`" + row.method + "`",
                    exact ? "" : Integer.toString(row.draws),
                    shown(runs.mean(KamionkaDurations::rate)) + " (" + shown(runs.spread(KamionkaDurations::rate))
                            + ")",
                    shown(theoreticalSpread(row.method, row.draws)),
                    shown(runs.mean(KamionkaDurations::rateError)),
                    row.first,
                    row.second,
                    Integer.toString(runs.failures()));
        }
        return "## Kamionka's tables\n\n" + replications + " data sets of " + ROWS
                + " durations, censored at 60. The rate is 0.01, and all figures are in thousandths.\n\n" + table;
    }

    /** Stochastic EM reports one iterate, as in the paper. */
    Replications run(Method method, int draws, Kernel kernel) {
        Fitting options = Fitting.defaults()
                .method(method)
                .simulations(draws)
                .averaged(1)
                .kernel(kernel)
                .threads(1);
        return Replications.of(replications, number -> durations(number).fit(options.seed(number)));
    }

    /** Nielsen's (2000) theorems. The share f of the information that is missing is the share of censored rows. */
    static double theoreticalSpread(Method method, int draws) {
        double f = Math.exp(-RATE * CENSORED_AT);
        double noise = switch (method) {
            case SIMEM -> f / ((1 - f) * (1 - f));
            case STEM -> f / (1 - f * f);
            default -> 0;
        };
        return RATE * Math.sqrt((1 / (1 - f) + noise / draws) / ROWS);
    }

    static double rate(Fit fit) {
        return Math.exp(fit.coefficients()[0]);
    }

    static double rateError(Fit fit) {
        return rate(fit) * fit.standardErrors()[0];
    }

    private static Equation durations(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] time = new double[ROWS];
        double[] event = new double[ROWS];
        for (int i = 0; i < ROWS; i++) {
            time[i] = Math.min(random.nextExponential() / RATE, CENSORED_AT);
            event[i] = time[i] < CENSORED_AT ? 1 : 0;
        }
        return ExponentialDuration.of(Column.of(time), Column.of(event), Regressors.intercept());
    }

    private static String shown(double rate) {
        return fixed(SCALE * rate, 3);
    }
}
