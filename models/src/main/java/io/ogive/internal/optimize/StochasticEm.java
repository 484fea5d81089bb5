package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.scalar.Counters;
import org.jspecify.annotations.Nullable;

/**
 * EM with new draws in every E-step, whose iterates form a Markov chain around the maximum: stochastic EM (Celeux and
 * Diebolt 1985) and Monte Carlo EM (Wei and Tanner 1990). The estimate is the mean of the last run of iterates.
 *
 * <p>A change between iterates is mostly noise, so no rule looks at one. The chain is stationary when Ruud's criterion for
 * the mean score of a run is no larger than that run's own noise explains.
 */
public final class StochasticEm {
    private static final int SHORTEST_RUN = 10;

    /** A criterion up to this many times its mean under noise alone is noise. */
    private static final double NOISE_MARGIN = 4;

    /** After this many of EM's time constants the chain has forgotten its start. */
    private static final double FORGET = 5;

    private static final int LINEAR_FIRST = 300;
    private static final int LINEAR_GROWTH = 15;
    private static final int LINEAR_BURN_IN = 150;
    private static final int LONG_CHAIN = 300;
    private static final int LOOK_AHEAD_STEPS = 100;
    private static final int GROWTH = 3;
    /** The rate of convergence is estimated afresh after each run, so a run aims a little past the target. */
    private static final double SPARE = 1.15;

    private static final int MOST_DRAWS = 1 << 20;

    private final CompleteData model;
    private final Likelihood likelihood;
    private final Path path;
    private final String kind;
    private final long key;
    private double[] theta;
    private double[] mean;
    private int draws;
    private int drawsAdded;
    private int burnIn;
    private int averaged = 1;
    private Stop.@Nullable Reason failure;

    /** Null while the information at the mean of the last run is not positive definite. */
    private @Nullable MissingShares shares;

    private double criterion;
    private boolean lookedAhead;

    public StochasticEm(CompleteData model, Likelihood likelihood, double[] start, long key, String kind, Path path) {
        this.model = model;
        this.likelihood = likelihood;
        this.key = key;
        this.kind = kind;
        this.path = path;
        theta = start;
        mean = start;
    }

    /** The draws a row in the last run. */
    public int draws() {
        return draws;
    }

    /** The iterates in the estimate. */
    public int averaged() {
        return averaged;
    }

    /** Stochastic EM: a fixed number of draws, and the mean of so many iterates once the chain is stationary. */
    public Stop stationary(int drawsPerRow, int iterates) {
        draws = drawsPerRow;
        approach();
        run(timeConstants(FORGET));
        run(iterates);
        return stop();
    }

    /** Monte Carlo EM: runs grow, in draws or else in length, until their mean's Monte Carlo error, in standard errors and in the worst direction, is within a target. */
    public Stop growing(int firstDraws, boolean growDraws, double target) {
        draws = firstDraws;
        approach();
        int length = 0;
        while (failure == null) {
            length = Math.max(length, timeConstants(2));
            run(length);
            MissingShares current = shares;
            double excess = current == null ? 0 : noise(current.largest() * current.memory()) / (target * target);
            if (excess > 1) {
                if (growDraws && draws < MOST_DRAWS) {
                    draws = (int) Math.ceil(draws * growth(excess));
                } else {
                    length = (int)
                            Math.min(Integer.MAX_VALUE, drawsAdded > 0 ? length + length / 4 : (long) length * GROWTH);
                }
            } else if (hasArrived()) {
                break;
            }
        }
        return stop();
    }

    /**
     * The schedule of Smith Ramírez (2007, section 3.2): iteration m takes 300 + 15(m - 1) draws a row and discards 150.
     * The paper's stopping rule sums noise and is never met, so this has the rule of {@link #growing}.
     */
    public Stop linear(double target) {
        drawsAdded = LINEAR_GROWTH;
        burnIn = LINEAR_BURN_IN;
        return growing(LINEAR_FIRST - LINEAR_BURN_IN - LINEAR_GROWTH, false, target);
    }

    /** Runs grow by the full factor, but for the first, which is cut so that the last just meets the target. */
    private static double growth(double excess) {
        double factor = SPARE * excess;
        while (factor > GROWTH * SPARE) {
            factor /= GROWTH;
        }
        return factor;
    }

    private void approach() {
        do {
            run(Math.max(SHORTEST_RUN, path.steps() / 4));
        } while (failure == null && !hasArrived());
    }

    private boolean hasArrived() {
        MissingShares current = shares;
        return current != null && criterion <= NOISE_MARGIN * noise(current.criterionNoise()) + Progress.ACCEPTABLE;
    }

    /** Scales a variance under one draw a row to that of the mean of the last run. */
    private double noise(double ofOneDraw) {
        return ofOneDraw * likelihood.drawWeight() / ((double) draws * averaged);
    }

    private int timeConstants(double count) {
        MissingShares current = shares;
        return (int) Math.max(SHORTEST_RUN, current == null ? 0 : count * current.memory());
    }

    /**
     * Toward a boundary the chain never becomes stationary, so before a long run Newton's method checks that a maximum
     * exists.
     */
    private void lookAhead() {
        lookedAhead = true;
        if (Quadratic.newton(likelihood, mean, path.fresh(LOOK_AHEAD_STEPS)).reason() != Stop.Reason.CONVERGED) {
            failure = Stop.Reason.STALLED;
        }
    }

    private void run(int length) {
        if (failure == null && !lookedAhead && (long) path.steps() + length > LONG_CHAIN && path.steps() > 0) {
            lookAhead();
        }
        double[] sum = new double[theta.length];
        double[] scores = new double[theta.length];
        try {
            for (int t = 0; t < length && failure == null; t++) {
                draws += drawsAdded;
                Expectation expectation =
                        model.expect(theta, new Imputation.Draws(Counters.key(key, path.steps()), draws, burnIn));
                double[] score = expectation.score();
                double[] next = model.maximize(expectation, theta);
                path.visit(Double.NaN, Math.abs(Vectors.dot(score, Vectors.minus(next, theta))));
                failure = model.isFeasible(next) ? Progress.barred(path, theta) : Stop.Reason.STALLED;
                if (failure == null) {
                    path.step(kind);
                    theta = next;
                    sum = Vectors.plus(sum, 1, theta);
                    scores = Vectors.plus(scores, 1, score);
                }
            }
            if (failure == null) {
                averaged = length;
                mean = Vectors.times(1.0 / length, sum);
                measure(Vectors.times(1.0 / length, scores));
            }
        } catch (SingularMatrixException singular) {
            failure = Stop.Reason.STALLED;
        }
    }

    private void measure(double[] meanScore) {
        Evaluation at = likelihood.evaluate(mean, Curvature.OBSERVED);
        shares = null;
        if (at.isFinite()) {
            Matrix complete = model.expect(mean, Imputation.EXACT).information();
            shares = MissingShares.of(complete, at.information());
            criterion = Direction.of(at.information(), meanScore).criterion() / likelihood.unit();
        }
    }

    private Stop stop() {
        if (failure != null) {
            averaged = 1;
            return new Stop(failure, theta, Double.NaN);
        }
        path.visit(Double.NaN, criterion);
        return new Stop(Stop.Reason.CONVERGED, mean, Double.NaN);
    }
}
