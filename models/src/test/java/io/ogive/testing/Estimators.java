package io.ogive.testing;

import io.ogive.ClassModel;
import io.ogive.Column;
import io.ogive.EmModel;
import io.ogive.Estimator;
import io.ogive.Heckman;
import io.ogive.Linear;
import io.ogive.LogLinear;
import io.ogive.Model;
import io.ogive.Probit;
import io.ogive.Tobit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** One small model of each kind that has its own way into the core. */
public final class Estimators {
    private Estimators() {}

    public static Map<String, Estimator> ofEachKind() {
        Rows rows = new Rows(300, 1);
        return Map.of(
                "equation", rows.tobit(),
                "system", rows.heckman(),
                "mixture", Linear.of(rows.twoLines, rows.x).classes(2).starts(2),
                "choice", Travel.model("air", "train", "bus", "car"),
                "table", table(),
                "own steps", new Linkage(),
                "own classes", new Shifted(rows.twoLines).classes(2).starts(2));
    }

    /** Simulated rows with two regressors. */
    public static final class Rows {
        public final double[][] x;
        public final double[] censored;
        public final double[] selected;
        private final double[] twoLines;

        public Rows(int count, long seed) {
            Random random = new Random(seed);
            x = new double[count][];
            censored = new double[count];
            selected = new double[count];
            twoLines = new double[count];
            for (int i = 0; i < count; i++) {
                x[i] = new double[] {random.nextGaussian(), random.nextGaussian()};
                double error = random.nextGaussian();
                censored[i] = Math.max(0, 0.5 + x[i][0] + error);
                selected[i] = x[i][1] + 0.5 * error + random.nextGaussian() > 0 ? 1 : 0;
                twoLines[i] = 5 * (i % 2) + error;
            }
        }

        public Tobit tobit() {
            return Tobit.of(censored, x).lower(0);
        }

        public Probit probit() {
            return Probit.of(selected, x);
        }

        public Model heckman() {
            double[][] first =
                    Arrays.stream(x).map(row -> Arrays.copyOf(row, 1)).toArray(double[][]::new);
            return Heckman.of(probit(), Linear.of(censored, first));
        }
    }

    private static LogLinear table() {
        return LogLinear.of(Column.of(new double[] {10, 20, 30, 25, 9}))
                .factor("a", List.of("0", "1"), Column.of(new double[] {0, 0, 1, 1, 0}))
                .factor("b", List.of("0", "1"), Column.of(new double[] {0, 1, 0, 1, Double.NaN}))
                .term("a")
                .term("b");
    }

    /** The counts (125, 18, 20, 34) with probabilities (2 + θ, 1 - θ, 1 - θ, θ)/4. */
    private static final class Linkage implements EmModel<Double> {
        @Override
        public List<String> names() {
            return List.of("theta");
        }

        @Override
        public double[] start() {
            return new double[] {0.5};
        }

        @Override
        public Double expect(double[] t) {
            return 34 + 125 * t[0] / (2 + t[0]);
        }

        @Override
        public double[] maximize(int step, Double linked, double[] t) {
            return new double[] {linked / (linked + 38)};
        }

        @Override
        public double[][] completeInformation(Double linked, double[] t) {
            return new double[][] {{linked / (t[0] * t[0]) + 38 / ((1 - t[0]) * (1 - t[0]))}};
        }
    }

    /** A normal of variance 1. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Shifted(double[] values) implements ClassModel {
        @Override
        public List<String> names() {
            return List.of("mean");
        }

        @Override
        public double[] start() {
            return new double[] {2};
        }

        @Override
        public int units() {
            return values.length;
        }

        @Override
        public double logFactor(int factor, int unit, double[] theta) {
            return -(values[unit] - theta[0]) * (values[unit] - theta[0]) / 2;
        }
    }
}
