package io.ogive.bench.papers;

import io.ogive.Column;
import io.ogive.Fitting;
import io.ogive.Heckman;
import io.ogive.Linear;
import io.ogive.Model;
import io.ogive.Probit;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.kernel.Kernel;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/**
 * How often the 95% intervals of a panel selection model cover the truth. Each unit has a random intercept in both equations, and
 * those are correlated, as the errors are.
 */
record PanelSelection(int samples) implements Study {
    private static final int UNITS = 300;
    private static final int PERIODS = 5;

    private static final Map<String, Double> TRUTH = new TreeMap<>(Map.of(
            "s~(Intercept)", 0.4,
            "s~x", 0.5,
            "s~z", 1.0,
            "y~(Intercept)", 1.0,
            "y~x", 0.7,
            "sigma(y)", 1.0,
            "rho(s,y)", 0.4,
            "sd(s~(Intercept)|id)", 0.8,
            "sd(y~(Intercept)|id)", 0.8,
            "cor(s~(Intercept),y~(Intercept)|id)", 0.5));

    @Override
    public String name() {
        return "panel-selection";
    }

    @Override
    public Study repeated(int count) {
        return new PanelSelection(count);
    }

    private static double[] pair(SplittableRandom random, double sd, double rho) {
        double first = random.nextGaussian();
        return new double[] {sd * first, sd * (rho * first + Math.sqrt(1 - rho * rho) * random.nextGaussian())};
    }

    private static Model sample(int number) {
        SplittableRandom random = new SplittableRandom(number).split();
        int rows = UNITS * PERIODS;
        double[] id = new double[rows];
        double[] x = new double[rows];
        double[] z = new double[rows];
        double[] s = new double[rows];
        double[] y = new double[rows];
        for (int unit = 0; unit < UNITS; unit++) {
            double[] effects = pair(random, 0.8, 0.5);
            for (int i = unit * PERIODS; i < (unit + 1) * PERIODS; i++) {
                double[] errors = pair(random, 1, 0.4);
                id[i] = unit;
                x[i] = random.nextGaussian();
                z[i] = random.nextGaussian();
                s[i] = 0.4 + 0.5 * x[i] + z[i] + effects[0] + errors[0] > 0 ? 1 : 0;
                y[i] = 1 + 0.7 * x[i] + effects[1] + errors[1];
            }
        }
        Regressors common =
                Regressors.intercept().with("x", Column.of(x)).random(RandomEffects.of("id", Column.of(id)));
        return Heckman.of(
                Probit.of(Column.of(s), common.with("z", Column.of(z))).named("s"), Linear.of(Column.of(y), common));
    }

    @Override
    public String report() {
        Fitting options = Fitting.defaults().kernel(Kernel.VECTOR).threads(1);
        Replications runs = Replications.of(samples, number -> sample(number).fit(options));
        Table table = new Table("Parameter", "Truth", "Mean", "Coverage");
        TRUTH.forEach((name, truth) -> table.row(
                "`" + name.replace("|", "\\|") + "`",
                Table.fixed(truth, 1),
                Table.fixed(runs.mean(fit -> fit.parameter(name).estimate()), 3),
                Table.fixed(runs.coverage(name, truth), 3)));
        return "## A panel selection model\n\n" + samples + " samples of " + UNITS + " units in " + PERIODS
                + " periods, of which " + runs.failures() + " failed and are left out.\n\n" + table;
    }
}
