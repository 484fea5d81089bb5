package io.ogive.internal.sampling;

import static io.ogive.testing.Naive.NORMAL;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.EquationSpecs;
import io.ogive.Fitting;
import io.ogive.IntervalRegression;
import io.ogive.Marginal;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Posterior;
import io.ogive.Prior;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.Tobit;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Samplers against posteriors of two parameters that are summed on a grid, and that are far from normal. The coefficients
 * and cut points have the prior N(0, 3²), and σ is half-Cauchy with scale 2.
 */
class GridPosteriorTest {
    private static final int CELLS = 400;
    private static final int CHAINS = 4;
    private static final int DRAWS = 20_000;
    private static final double LIMIT = 4;
    private static final double[] SHARES = {0.03, 0.25, 0.5, 0.75, 0.97};
    private static final double OPEN = Double.NaN;

    /**
     * @param logLikelihood of the two parameters, where σ enters by its logarithm
     * @param limits of the grid: low and high for each
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Case(
            String name,
            Equation equation,
            double[] weights,
            DoubleBinaryOperator logLikelihood,
            boolean hasSd,
            double... limits) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Case> cases() {
        double[] x = {-2, -1, 0, 1, 2, 1, 2};
        double[] d = {0, 0, 0, 0, 0, 1, 1};
        double[] counts = {20, 20, 20, 10, 2, 1, 2};
        double[] y = {0, 0.3, 1.1, 0.6, 2.4};
        double[] levels = {1, 2, 3};
        return Stream.of(
                new Case(
                        "a probit with three ones",
                        Probit.of(Column.of(d), Regressors.intercept().with("x", Column.of(x))),
                        counts,
                        (a, b) -> IntStream.range(0, x.length)
                                .mapToDouble(i -> counts[i] * logMass(d[i] > 0 ? -a - b * x[i] : a + b * x[i], 99))
                                .sum(),
                        false,
                        -11,
                        1,
                        -2,
                        7),
                new Case(
                        "a Tobit with four values",
                        Tobit.of(Column.of(y), Regressors.intercept()).lower(0),
                        new double[] {25, 1, 1, 1, 1},
                        (mean, tau) -> 25 * logMass(mean / Math.exp(tau), 99)
                                + Arrays.stream(y, 1, y.length)
                                        .map(value -> NORMAL.logDensity((value - mean) / Math.exp(tau)) - tau)
                                        .sum(),
                        true,
                        -15,
                        2,
                        -1.5,
                        3.5),
                new Case(
                        "intervals, most of them open",
                        IntervalRegression.of(
                                Column.of(new double[] {OPEN, 0, 0.5, 3}),
                                Column.of(new double[] {0, 0.5, 3, OPEN}),
                                Regressors.intercept()),
                        new double[] {12, 2, 2, 1},
                        (mean, tau) -> {
                            double sd = Math.exp(tau);
                            return 12 * logMass(mean / sd, 99)
                                    + 2 * logMass(-mean / sd, (0.5 - mean) / sd)
                                    + 2 * logMass((0.5 - mean) / sd, (3 - mean) / sd)
                                    + logMass((3 - mean) / sd, 99);
                        },
                        true,
                        -15,
                        5,
                        -1,
                        4),
                new Case(
                        "an ordered probit with a rare middle",
                        OrderedProbit.of(Column.of(levels), Regressors.intercept()),
                        new double[] {12, 2, 1},
                        (low, high) -> low >= high
                                ? Double.NEGATIVE_INFINITY
                                : 12 * logMass(-low, 99) + 2 * logMass(low, high) + logMass(high, 99),
                        false,
                        -1.5,
                        6,
                        -1.5,
                        6));
    }

    static Stream<Arguments> casesAndSamplers() {
        return cases().flatMap(grid ->
                Stream.of(Sampler.SUBSAMPLED, Sampler.INDEPENDENCE).map(sampler -> Arguments.of(grid, sampler)));
    }

    @ParameterizedTest
    @MethodSource("casesAndSamplers")
    void theDrawsHaveTheGridsQuantiles(Case grid, Sampler sampler) {
        Posterior posterior = Model.of(grid.equation)
                .frequencyWeights(Column.of(grid.weights))
                .sample(Sampling.defaults()
                        .kernel(Kernel.SCALAR)
                        .sampler(sampler)
                        .prior(Prior.weak().normal("*", 0, 3).halfCauchy("*", 2))
                        .chains(CHAINS)
                        .warmup(100)
                        .draws(DRAWS));
        double score = largestScore(
                grid, posterior.names().stream().map(posterior::draws).toArray(double[][][]::new));
        assertTrue(score < LIMIT, "off by " + score + " Monte Carlo errors");
    }

    /** The planted error is to accept on the Taylor expansion alone, and never read a row. */
    @ParameterizedTest
    @MethodSource("cases")
    void leavingOutTheRemaindersIsCaught(Case grid) {
        PriorSpec prior =
                PriorSpec.of(true).withNormal("*", new PriorSpec.Normal(0, 3)).withHalfCauchy("*", 2);
        try (PackedData data = PackedData.open(
                EquationSpecs.of(List.of(grid.equation), Column.of(grid.weights)), Kernel.SCALAR, 1, 1)) {
            ModelPlan model = ModelPlan.of(data, Fitting.defaults());
            PosteriorDensity posterior = new PosteriorDensity(
                    Objects.requireNonNull(model.problem().likelihood()),
                    new LinearPrior(prior, model),
                    new CovariancePrior(prior, model),
                    model.constraints());
            LaplaceMixture laplace = new Mode(model, posterior).approximate();
            TaylorLikelihood taylor = new TaylorLikelihood(data, laplace.main());
            RandomStream random = new RandomStream(1);
            double[][][] draws = new double[2][CHAINS][DRAWS];
            double[] theta = laplace.main().mode();
            double logWeight = Double.NEGATIVE_INFINITY;
            for (int i = 0; i < CHAINS * DRAWS; i++) {
                double[] next = laplace.draw(random);
                TaylorLikelihood.Point at = taylor.at(next);
                double there =
                        at == null ? Double.NaN : at.value() + posterior.logPrior(next) - laplace.logDensity(next);
                if (-random.exponential() < there - logWeight) {
                    theta = next;
                    logWeight = there;
                }
                for (int p = 0; p < 2; p++) {
                    draws[p][i / DRAWS][i % DRAWS] =
                            model.problem().parameterization().values(theta)[p];
                }
            }
            double score = largestScore(grid, draws);
            assertTrue(score > LIMIT, "off by only " + score + " Monte Carlo errors");
        }
    }

    /** The largest difference, in Monte Carlo errors, between the shares of the draws and of the grid below some quantiles. */
    private static double largestScore(Case grid, double[][][] draws) {
        double[][] marginals = new double[2][CELLS];
        for (int i = 0; i < CELLS; i++) {
            for (int j = 0; j < CELLS; j++) {
                double first = place(grid, 0, i + 0.5);
                double second = place(grid, 1, j + 0.5);
                double logPrior = -first * first / 18
                        + (grid.hasSd ? second - Math.log1p(Math.exp(2 * second) / 4) : -second * second / 18);
                double density = Math.exp(grid.logLikelihood.applyAsDouble(first, second) + logPrior);
                marginals[0][i] += density;
                marginals[1][j] += density;
            }
        }
        double total = Arrays.stream(marginals[0]).sum();
        double largest = 0;
        for (int p = 0; p < 2; p++) {
            int cells = 0;
            double below = 0;
            for (double share : SHARES) {
                while (below < share) {
                    below += marginals[p][cells++] / total;
                }
                double edge = p == 1 && grid.hasSd ? Math.exp(place(grid, p, cells)) : place(grid, p, cells);
                Marginal seen = Diagnostics.summarize(
                        "below",
                        Arrays.stream(draws[p])
                                .map(chain -> Arrays.stream(chain)
                                        .map(value -> value < edge ? 1 : 0)
                                        .toArray())
                                .toArray(double[][]::new));
                largest = Math.max(
                        largest,
                        seen.sd() > 0
                                ? Math.abs(seen.mean() - below) / seen.monteCarloError()
                                : Double.POSITIVE_INFINITY);
            }
        }
        return largest;
    }

    private static double place(Case grid, int parameter, double cell) {
        return grid.limits[2 * parameter]
                + (grid.limits[2 * parameter + 1] - grid.limits[2 * parameter]) * cell / CELLS;
    }

    private static double logMass(double a, double b) {
        return a >= b ? Double.NEGATIVE_INFINITY : Math.log(NORMAL.probability(a, b));
    }
}
