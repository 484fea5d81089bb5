package io.ogive.bench.papers;

import io.ogive.Column;
import io.ogive.Linear;
import io.ogive.Mixture;
import io.ogive.Model;
import io.ogive.Regressors;
import io.ogive.Tobit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Two classes of a Tobit and then a linear equation. Their errors are strongly correlated and their regressors differ,
 * so the second says much about the first one's slope, which the sequential estimator leaves unused.
 */
final class TwoClassDesign {
    static final int ROWS = 1_000;

    private static final List<String> NAMES =
            List.of("t~(Intercept)", "t~x", "y~(Intercept)", "y~z", "sigma(t)", "sigma(y)", "rho(t,y)");
    private static final double[][] CLASSES = {{1, 1, 2, 1, 1, 1, 0.9}, {0.5, -1, -1, -0.5, 1, 0.8, 0.8}};
    private static final double FIRST_SHARE = 0.6;

    /** The free parameters: the second share is one less the first. */
    static final Map<String, Double> TRUTH = truth();

    private TwoClassDesign() {}

    private static Map<String, Double> truth() {
        Map<String, Double> truth = new LinkedHashMap<>();
        for (int k = 0; k < CLASSES.length; k++) {
            for (int p = 0; p < NAMES.size(); p++) {
                truth.put(NAMES.get(p) + "[" + (k + 1) + "]", CLASSES[k][p]);
            }
        }
        truth.put("share[1]", FIRST_SHARE);
        return Collections.unmodifiableMap(truth);
    }

    static Mixture sample(int number) {
        // Random's normal draws are the same on every JDK, but its near seeds need mixing.
        Random random = new Random(new SplittableRandom(number).nextLong());
        double[] x = new double[ROWS];
        double[] z = new double[ROWS];
        double[] t = new double[ROWS];
        double[] y = new double[ROWS];
        for (int i = 0; i < ROWS; i++) {
            double[] own = CLASSES[random.nextDouble() < FIRST_SHARE ? 0 : 1];
            x[i] = random.nextGaussian();
            z[i] = random.nextGaussian();
            double first = random.nextGaussian();
            double second = own[6] * first + Math.sqrt(1 - own[6] * own[6]) * random.nextGaussian();
            t[i] = Math.max(0, own[0] + own[1] * x[i] + own[4] * first);
            y[i] = own[2] + own[3] * z[i] + own[5] * second;
        }
        return Model.of(
                        Tobit.of(Column.of(t), Regressors.intercept().with("x", Column.of(x)))
                                .lower(0)
                                .named("t"),
                        Linear.of(Column.of(y), Regressors.intercept().with("z", Column.of(z))))
                .classes(CLASSES.length);
    }
}
