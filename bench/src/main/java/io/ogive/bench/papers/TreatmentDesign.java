package io.ogive.bench.papers;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Model;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import io.ogive.TreatmentEffects;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * The design of Smith Ramírez (2007, section 3.1): a treatment and two responses that are censored at zero. The
 * regressors are uniform, and the same in every sample. The treatment has no effect, but its coefficients are fitted.
 */
final class TreatmentDesign {
    static final int ROWS = 500;

    private static final String[] NAMES = {"d", "y2", "y3"};
    private static final double[][] BETA = {{1, -1}, {1, -0.5}, {-1, 0.5}};
    private static final double RHO_12 = -0.5;
    private static final double RHO_13 = 0.5;
    private static final double RHO_23 = 0.2;
    private static final double[][] X = regressors();

    /** The true parameters, in the order of a fit. */
    static final Map<String, Double> TRUTH = truth();

    private TreatmentDesign() {}

    static Model sample(int number) {
        SplittableRandom random = new SplittableRandom(number);
        // The errors are built from independent normals by the Cholesky factor of their correlations.
        double l22 = Math.sqrt(1 - RHO_12 * RHO_12);
        double l32 = (RHO_23 - RHO_12 * RHO_13) / l22;
        double l33 = Math.sqrt(1 - RHO_13 * RHO_13 - l32 * l32);
        double[][] y = new double[3][ROWS];
        for (int i = 0; i < ROWS; i++) {
            double u = random.nextGaussian();
            double v = random.nextGaussian();
            y[0][i] = mean(0, i) + u > 0 ? 1 : 0;
            y[1][i] = Math.max(0, mean(1, i) + RHO_12 * u + l22 * v);
            y[2][i] = Math.max(0, mean(2, i) + RHO_13 * u + l32 * v + l33 * random.nextGaussian());
        }
        return TreatmentEffects.of(Probit.of(Column.of(y[0]), terms(0)), response(1, y[1]), response(2, y[2]));
    }

    private static Equation response(int equation, double[] y) {
        return Tobit.of(Column.of(y), terms(equation)).lower(0).named(NAMES[equation]);
    }

    private static Regressors terms(int equation) {
        return Regressors.intercept().with("x" + (equation + 1), Column.of(X[equation]));
    }

    private static double mean(int equation, int row) {
        return BETA[equation][0] + BETA[equation][1] * X[equation][row];
    }

    private static double[][] regressors() {
        SplittableRandom random = new SplittableRandom(-1);
        return new double[][] {
            random.doubles(ROWS, -2, 2).toArray(),
            random.doubles(ROWS, 1, 2).toArray(),
            random.doubles(ROWS, -1, 1).toArray()
        };
    }

    private static Map<String, Double> truth() {
        Map<String, Double> truth = new LinkedHashMap<>();
        for (int j = 0; j < NAMES.length; j++) {
            truth.put(NAMES[j] + "~(Intercept)", BETA[j][0]);
            truth.put(NAMES[j] + "~x" + (j + 1), BETA[j][1]);
            if (j > 0) {
                truth.put(NAMES[j] + "~d", 0.0);
            }
        }
        truth.put("sigma(y2)", 1.0);
        truth.put("sigma(y3)", 1.0);
        truth.put("rho(d,y2)", RHO_12);
        truth.put("rho(d,y3)", RHO_13);
        truth.put("rho(y2,y3)", RHO_23);
        return Collections.unmodifiableMap(truth);
    }
}
