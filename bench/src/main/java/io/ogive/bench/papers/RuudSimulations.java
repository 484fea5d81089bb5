package io.ogive.bench.papers;

import static io.ogive.bench.papers.Table.fixed;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import java.util.function.IntFunction;

/** Table 2 of Ruud (1991): simulated EM on Fair's data, over seeds. */
record RuudSimulations(int trials) implements Study {
    private static final double[] PUBLISHED_MEAN = {
        7.6048, 0.95571, -0.19397, 0.53558, 1.0342, -1.7083, 0.025752, 0.21332, -2.2890, 8.3354
    };
    private static final double[] PUBLISHED_SPREAD = {
        0.35375, 0.22913, 0.03117, 0.07412, 0.31715, 0.25598, 0.01224, 0.01432, 0.33774, 1.4021
    };

    @Override
    public String name() {
        return "ruud-table-2";
    }

    Replications run(Method method, int draws) {
        Fitting options = Fitting.defaults().method(method).simulations(draws).threads(1);
        return Replications.of(trials, trial -> Affairs.censored().fit(options.seed(trial)));
    }

    @Override
    public Study repeated(int count) {
        return new RuudSimulations(count);
    }

    @Override
    public String report() {
        Fit maximum = Affairs.censored().fit();
        StringBuilder text = new StringBuilder("## Ruud's table 2\n");
        text.append(
                section(Method.SIMEM_SHARED, 1, maximum, "Ruud", j -> shown(PUBLISHED_MEAN[j], PUBLISHED_SPREAD[j])));
        for (int draws : new int[] {1, 20}) {
            IntFunction<String> theory = j ->
                    shown(maximum.coefficients()[j], Math.sqrt(Affairs.independentNoiseVariance(maximum, j) / draws));
            text.append(section(Method.SIMEM, draws, maximum, "Equation 6.6", theory));
        }
        return text.toString();
    }

    private String section(Method method, int draws, Fit maximum, String source, IntFunction<String> expected) {
        Replications runs = run(method, draws);
        Table table =
                new Table("Parameter", "Maximum", "Mean (SD)", source, "Reported noise, median", "Root mean square");
        for (int index = 0; index < Affairs.PARAMETERS.size(); index++) {
            int j = index;
            table.row(
                    Affairs.PARAMETERS.get(j),
                    fixed(maximum.coefficients()[j], 4),
                    shown(runs.mean(fit -> fit.coefficients()[j]), runs.spread(fit -> fit.coefficients()[j])),
                    expected.apply(j),
                    fixed(Math.sqrt(runs.median(fit -> Affairs.claimedNoiseVariance(fit, j))), 4),
                    fixed(Math.sqrt(runs.mean(fit -> Affairs.claimedNoiseVariance(fit, j))), 4));
        }
        return "\n`--method " + method + " --simulations " + draws + "`: " + trials + " trials, of which "
                + runs.failures() + " failed and are left out.\n\n" + table;
    }

    private static String shown(double mean, double spread) {
        return fixed(mean, 4) + " (" + fixed(spread, 4) + ")";
    }
}
