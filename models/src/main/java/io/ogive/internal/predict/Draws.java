package io.ogive.internal.predict;

import static io.ogive.internal.predict.Estimates.ABSENT;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.ScalarRange;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Responses drawn from a model. A row's class and errors depend on the seed and the row's position, and on no column. */
final class Draws {
    /** Keeps these streams apart from those that a fit takes from the same seed. */
    private static final long PURPOSE = 0x64726177;

    private final FittedEquations model;
    private final double[] theta;
    private final long classKey;
    private final long errorKey;
    private final CorrelatedNormals[] errors;
    private final @Nullable DrawnEffects effects;

    Draws(FittedEquations model, long seed) {
        this.model = model;
        theta = model.estimates.values;
        classKey = Counters.key(errorKey(seed), -2);
        errorKey = errorKey(seed);
        effects = model.randomEffects().isEmpty() ? null : new DrawnEffects(model, Counters.key(errorKey, -3));
        for (int j = 0; j < model.equations; j++) {
            if (model.fitted(0, j).lambda != ABSENT) {
                throw new BadInputException("a two-step fit has no sigma(" + model.fitted(0, j).name
                        + ") to draw with; fit by maximum likelihood");
            }
        }
        errors = new CorrelatedNormals[model.classes];
        Arrays.setAll(
                errors,
                k -> new CorrelatedNormals(model.names(), (i, j) -> {
                    int position = model.correlation(k, i, j);
                    return position == ABSENT ? Double.NaN : theta[position];
                }));
    }

    static long errorKey(long seed) {
        return Counters.key(seed, PURPOSE);
    }

    /** Counted from 1. The rows of one unit of a panel have one class. */
    double[] classes(long from, int n) {
        double[] classes = new double[n];
        Column panel = model.spec.panel();
        if (panel != null) {
            panel.read(from, n, classes);
        }
        for (int row = 0; row < n; row++) {
            long unit = panel == null ? from + row : Double.doubleToLongBits(classes[row] + 0.0);
            double rest = Counters.uniform(classKey, Counters.tag(unit));
            int k = 0;
            while (k < model.classes - 1 && rest >= theta[model.share(k)]) {
                rest -= theta[model.share(k++)];
            }
            classes[row] = k + 1;
        }
        return classes;
    }

    double[] responses(int equation, boolean latent, long from, int n) {
        double[] classes = classes(from, n);
        double[][] eta = new double[model.classes][];
        Arrays.setAll(eta, k -> model.fitted(k, equation).index.values(theta, from, n));
        if (effects != null) {
            effects.addTo(eta[0], model.fitted(0, equation), from);
        }
        double[][] logScales = new double[model.classes][n];
        double[][] cuts = new double[model.classes][];
        for (int k = 0; k < model.classes; k++) {
            Index scale = model.fitted(k, equation).scale;
            logScales[k] = scale == null ? logScales[k] : scale.values(theta, from, n);
            cuts[k] = model.fitted(k, equation).cuts(theta);
        }
        double[][] limits = new ResponseOutcomes(model.branches(equation), "").readSides(from, n);
        ScalarRange range = new ScalarRange();
        boolean truncated = model.fitted(0, equation).response.isTruncated();
        double[] drawn = new double[n];
        for (int row = 0; row < n; row++) {
            int k = (int) classes[row] - 1;
            FittedEquation fitted = model.fitted(k, equation);
            long tag = Counters.tag(from + row);
            double mean = eta[k][row];
            double sd = fitted.sd(theta) * StrictMath.exp(logScales[k][row]);
            double low = limits[2][row];
            double high = limits[3][row];
            double value;
            if (Double.isNaN(mean + sd) || !(Math.max(low, limits[0][row]) < Math.min(high, limits[1][row]))) {
                value = Double.NaN;
            } else if (truncated && (Double.isFinite(low) || Double.isFinite(high))) {
                value = range.set((low - mean) / sd, (high - mean) / sd, (high - low) / sd)
                        .quantile(Counters.uniform(errorKey, tag), mean, sd, low, high);
            } else {
                value = fitted.response.draw(
                        mean, sd, errors[k].draw(equation, errorKey, tag), Counters.uniform(errorKey, tag));
            }
            drawn[row] = latent || Double.isNaN(value)
                    ? value
                    : fitted.response.observe(value, limits[0][row], limits[1][row], cuts[k]);
        }
        return drawn;
    }
}
