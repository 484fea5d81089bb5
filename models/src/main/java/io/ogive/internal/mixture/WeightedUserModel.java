package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.NumericalExpectation;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Roots;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * A user's model, or one of its factors, under one class's weights.
 *
 * @param part a factor, or {@link UserDensity#ALL}
 */
@SuppressWarnings("ArrayRecordComponent")
record WeightedUserModel(UserDensity density, double[] weights, int unitsNeeded, int part)
        implements Component.Weighted, Likelihood {
    static final int MOST_STEPS = 100;

    /**
     * The Hessian's difference step, over a parameter's scale. It exceeds the scores' step, whose rounding it
     * magnifies.
     */
    static final double STEP = 1e-3;

    @Override
    public Likelihood likelihood() {
        return this;
    }

    @Override
    public Likelihood factor(int factor) {
        return new WeightedUserModel(density, weights, unitsNeeded, factor);
    }

    /** Given the class, nothing is missing. */
    @Override
    public Expectation expect(double[] theta) {
        Evaluation at = evaluate(theta, Curvature.OBSERVED);
        return new NumericalExpectation(at.logLikelihood, at, from -> Quadratic.approach(this, from, MOST_STEPS));
    }

    @Override
    public Optional<String> shortage() {
        return weight() >= unitsNeeded
                ? Optional.empty()
                : Optional.of(String.format(
                        Locale.ROOT, "%.1f effective units, where its parameters need %d", weight(), unitsNeeded));
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        return new Evaluation(
                Vectors.dot(weights, density.logDensities(part, theta)),
                score(theta),
                () -> Roots.differences(this::score, theta, Vectors.times(STEP, density.scales))
                        .times(-1)
                        .symmetrized());
    }

    private double[] score(double[] theta) {
        double[] score = new double[theta.length];
        Arrays.setAll(
                score,
                p -> part == UserDensity.ALL || density.factors[p] == part
                        ? Vectors.dot(weights, density.scores(part, theta, p))
                        : 0);
        return score;
    }

    /** The weighted sums of the user's moments. */
    double[] moments(double[] theta) {
        return Arrays.stream(density.moments(theta))
                .mapToDouble(column -> Vectors.dot(weights, column))
                .toArray();
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature == Curvature.OBSERVED;
    }

    @Override
    public boolean hasAnalyticHessian() {
        return false;
    }

    @Override
    public double weight() {
        return Arrays.stream(weights).sum();
    }
}
