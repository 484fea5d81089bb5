package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Family;
import io.ogive.testing.Family.Row;
import io.ogive.testing.Sheet;
import io.ogive.testing.Typed;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A user's own classes against the built-in ones, and the switching regression against R. */
class ClassModelTest {
    private static final Sheet ETHANOL = Sheet.read("ethanol.csv");
    private static final Fitting SEQUENTIAL = Fitting.defaults().method(Method.SEQUENTIAL);

    /** From the likelihood written out in R and maximised numerically: two lines, σ and the shares. */
    private static final double[] KIEFER = {
        1.249150767, -0.08484003606, 0.5673716465, 0.08310301615, 0.03494537529, 0.5326079525, 0.4673920475
    };

    private static final double[] KIEFER_ERRORS = {
        0.01068642401, 0.005617971843, 0.01179783295, 0.005442675785, 0.002791121647, 0.05712159025, 0.05712159025
    };

    @Test
    void theSwitchingRegressionIsRs() {
        MixtureFit fit = switching().fit();
        assertClose(KIEFER, KIEFER_ERRORS, fit);
        assertEquals(116.083513049474, fit.logLikelihood(), 1e-8);
    }

    @Test
    void momentsReproduceTheSwitchingRegression() {
        Mixture moments = new Line(values("NO"), values("Equivalence")).classes(2);
        MixtureFit fit = moments.fit(SEQUENTIAL);
        assertEquals(Errors.BONHOMME, fit.errors());
        assertClose(KIEFER, switching().fit(SEQUENTIAL).standardErrors(), fit);
        assertEquals(116.083513049474, fit.logLikelihood(), 1e-8);
        assertSameFit(
                switching().fit(Fitting.defaults().errors(Errors.ROBUST)),
                moments.fit(SEQUENTIAL.errors(Errors.ROBUST)));
    }

    @Test
    void twoFactorsReproduceTheSequentialEstimatorOfASystem() {
        Typed data = Typed.simulate(Family.SYSTEM, 300, 1);
        Mixture own = new TwoFactors(data.rows()).classes(2).starts(1);
        Mixture system = data.classes(2).starts(3);
        MixtureFit sequential = system.fit(SEQUENTIAL);
        assertSameFit(sequential, own.fit(SEQUENTIAL));
        assertSameFit(system.fit(SEQUENTIAL.errors(Errors.ROBUST)), own.fit(SEQUENTIAL.errors(Errors.ROBUST)));
        MixtureFit full = system.fit();
        assertSameFit(full, own.fit());
        assertTrue(full.logLikelihood() > sequential.logLikelihood() + 0.01);
    }

    private static Mixture switching() {
        return Linear.of(ETHANOL.column("Equivalence"), ETHANOL.regressors("NO"))
                .classes(2)
                .commonVariance();
    }

    private static List<Double> values(String name) {
        Column column = ETHANOL.column(name);
        double[] values = new double[(int) column.size()];
        column.read(0, values.length, values);
        return Arrays.stream(values).boxed().toList();
    }

    /** A line for each class and one σ, by the moments of least squares. */
    private record Line(List<Double> x, List<Double> y) implements ClassModel {
        @Override
        public List<String> names() {
            return List.of("intercept", "slope", "sigma");
        }

        @Override
        public double[] start() {
            return new double[] {1, 0, 0.2};
        }

        @Override
        public int units() {
            return y.size();
        }

        @Override
        public int common() {
            return 1;
        }

        @Override
        public boolean isFeasible(double[] theta) {
            return theta[2] > 0;
        }

        @Override
        public double logFactor(int factor, int unit, double[] theta) {
            return Family.normal(y.get(unit), theta[0] + theta[1] * x.get(unit), theta[2]);
        }

        @Override
        public double[] moments(int unit, double[] theta) {
            double residual = y.get(unit) - theta[0] - theta[1] * x.get(unit);
            return new double[] {residual, x.get(unit) * residual, residual * residual - theta[2] * theta[2]};
        }
    }

    /** {@link Family#SYSTEM} as the Tobit's density times that of the linear response given it. */
    private record TwoFactors(List<Row> rows) implements ClassModel {
        @Override
        public List<String> names() {
            return List.of("a", "b", "c", "d", "sigma(t)", "sigma(y)", "rho");
        }

        @Override
        public double[] start() {
            return new double[] {1, 0, 1, 0, 1, 1, 0};
        }

        @Override
        public int units() {
            return rows.size();
        }

        @Override
        public int factors() {
            return 2;
        }

        @Override
        public int[] parametersOf(int factor) {
            return factor == 0 ? new int[] {0, 1, 4} : new int[] {2, 3, 5, 6};
        }

        @Override
        public boolean isFeasible(double[] theta) {
            return theta[4] > 0 && theta[5] > 0 && Math.abs(theta[6]) < 1;
        }

        @Override
        public double logFactor(int factor, int unit, double[] theta) {
            Row row = rows.get(unit);
            double first = Family.censored(row.y(), theta[0] + theta[1] * row.x(), theta[4]);
            return factor == 0 ? first : Family.SYSTEM.logDensity(row, theta) - first;
        }
    }
}
