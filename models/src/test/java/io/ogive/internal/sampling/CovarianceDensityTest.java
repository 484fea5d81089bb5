package io.ogive.internal.sampling;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.PartialCorrelations;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.Moments;
import io.ogive.internal.optimize.Evaluation;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The gradient and the Wishart metric against differences of the log density. A wrong one would only slow the chains. */
class CovarianceDensityTest {
    private static final int EQUATIONS = 5;
    private static final int[] MOVING = {0, 2, 3};
    private static final double ROWS = 50;
    private static final double STEP = 1e-5;

    private final Random random = new Random(1);

    private record Case(
            CovarianceDensity density,
            Function<double[], Evaluation> target,
            Matrix correlation,
            List<Correlations.Pair> pairs) {
        /** Without a prior, this is the mode. */
        double[] sample() {
            return density.coordinates(new double[EQUATIONS], correlation);
        }
    }

    /** If not all pairs meet, the last equation never applies with the two before it. */
    private Case draw(boolean allMeet, double lkj) {
        List<int[]> all = List.of(Vectors.range(0, EQUATIONS));
        Correlations correlations = new PartialCorrelations(
                EQUATIONS, allMeet ? all : List.of(new int[] {0, 1, 2, 3}, new int[] {0, 1, 4}));
        Matrix correlation = correlations.matrix(random.doubles(10, -0.8, 0.8).toArray(), 0);
        Matrix none = new Matrix(0, 0);
        Moments.Group[] groups = {new Moments.Group(ROWS, none, none, correlation.times(ROWS))};
        CovarianceDensity density = new CovarianceDensity(correlations, all, EQUATIONS, MOVING, lkj);
        return new Case(density, x -> density.evaluate(x, groups, (_, _) -> 0), correlation, correlations.pairs());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theGradientIsThatOfTheLogDensity(boolean allMeet) {
        Case one = draw(allMeet, 3);
        double[] x = Vectors.plus(one.sample(), 0.05, random.doubles(20, -1, 1).toArray());
        assertGradient(one.target, x);
        CovarianceChart chart = new CovarianceChart(one.sample(), MOVING, one.pairs);
        assertArrayEquals(x, chart.natural(chart.linear(x)), 1e-14);
        assertGradient(y -> chart.evaluate(y, one.target), x);
    }

    private static void assertGradient(Function<double[], Evaluation> target, double[] x) {
        Matrix axes = Matrix.identity(x.length);
        for (int p = 0; p < x.length; p++) {
            double rise = target.apply(Vectors.plus(x, STEP, axes.column(p))).logLikelihood
                    - target.apply(Vectors.plus(x, -STEP, axes.column(p))).logLikelihood;
            assertEquals(rise / (2 * STEP), target.apply(x).score[p], 1e-5);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theMetricIsTheCurvatureAtTheMode(boolean allMeet) {
        Case one = draw(allMeet, 1);
        double[] x = one.sample();
        Matrix curvature = Matrix.identity(x.length);
        for (int p = 0; p < x.length; p++) {
            double[] fall = Vectors.minus(
                    one.target.apply(Vectors.plus(x, -STEP, curvature.column(p))).score,
                    one.target.apply(Vectors.plus(x, STEP, curvature.column(p))).score);
            curvature.setColumn(p, Vectors.times(0.5 / STEP, fall));
        }
        Metric metric = one.density.wishart(x, ROWS);
        double[] v = random.doubles(x.length, -0.1, 0.1).toArray();
        assertEquals(Vectors.dot(v, curvature.times(v)), metric.squaredLength(v), 1e-5);
        assertArrayEquals(v, metric.solve(curvature.times(v)), 1e-7);

        int draws = 20_000;
        RandomStream stream = new RandomStream(2);
        Matrix seen = new Matrix(x.length, x.length);
        for (int draw = 0; draw < draws; draw++) {
            seen.addOuterProduct(1.0 / draws, metric.draw(stream));
        }
        Matrix covariance = Cholesky.require(curvature).inverse();
        for (int q = 0; q < x.length; q++) {
            for (int p = 0; p <= q; p++) {
                double error = Math.sqrt(2 * covariance.get(p, p) * covariance.get(q, q) / draws);
                assertEquals(covariance.get(p, q), seen.get(p, q), 4 * error);
            }
        }
    }
}
