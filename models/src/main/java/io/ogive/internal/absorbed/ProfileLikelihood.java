package io.ogive.internal.absorbed;

import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Chart;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.LineSearch;
import io.ogive.internal.optimize.Tolerance;
import java.util.Arrays;
import java.util.Optional;

/**
 * The log-likelihood of the common parameters, with the effects at their maximum for each value of those. Its score and its inverse
 * information are those of the model with a dummy for each level. Each evaluation starts from what the last one predicts.
 */
final class ProfileLikelihood implements Likelihood {
    /** Of the least information, the squared distance from their maximum at which the effects are settled. */
    private static final double SETTLED = 1e-12;

    /** Nor need it be less than this. */
    private static final double NEGLIGIBLE = 1e-14;

    /** Of a Newton step's gain, the part that its solution may lack. */
    private static final double FORCING = 1e-5;

    /** Within 1e-5 standard errors of the maximum. */
    private static final double CRITERION = 1e-10;

    /** Of the rows' weight, the slack of the first steps, which end this near the maximum in squared standard errors. */
    private static final double SLACK = 1e-3;

    private static final double NEAR = 1;
    private static final double LONGEST_ROUGH_STEP = 2;
    private static final int MOST_ROUGH_STEPS = 8;
    private static final int MOST_STEPS = 200;
    private static final int MOST_HALVINGS = 30;
    private static final double NOISE = 1e-13;

    /**
     * The effects at their maximum for a θ.
     *
     * @param evaluation by φ
     * @param information each level's own
     * @param settled whether that maximum was reached
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Point(
            double[] theta,
            double[] effects,
            Projection projection,
            Evaluation evaluation,
            double[] information,
            boolean settled) {}

    final IndexDerivatives terms;

    private final Indicators indicators;
    private final WithinBasis basis;
    private final PackedProblem pooled;
    private final Likelihood plain;
    private final ProfileScores scores;
    private Point last;

    /** About the least eigenvalue of the last information, by which the precision of the effects is set. */
    private double least;

    /** Starts from a θ of the model without effects. */
    ProfileLikelihood(Indicators indicators, WithinBasis basis, PackedProblem pooled, ProfileScores scores) {
        this.indicators = indicators;
        this.basis = basis;
        this.pooled = pooled;
        this.scores = scores;
        plain = pooled.likelihood();
        terms = new IndexDerivatives(indicators);
        least = weight();
        double[] theta = pooled.roughMaximum().orElseGet(pooled::start).clone();
        double[] effects = new double[indicators.size];
        Arrays.fill(effects, 0, indicators.end(0), theta[0]);
        theta[0] = 0;
        last = new Point(theta, effects, basis.projection, Evaluation.INFEASIBLE, new double[0], false);
    }

    /**
     * A point near the maximum, by Newton's steps on the parameters and the effects together. They need no settled effects and no
     * exact projection, and end at the first that gains nothing.
     */
    double[] approach() {
        double[] best = basis.coordinates(last.theta);
        double[] phi = best;
        double previous = Double.POSITIVE_INFINITY;
        for (int step = 0; step < MOST_ROUGH_STEPS && pooled.isFeasible(basis.map.full(phi)); step++) {
            if (previous < NEAR * unit()) {
                return phi;
            }
            Evaluation at = maximize(basis.map.full(phi), SLACK * weight())
                    .map(Point::evaluation)
                    .orElse(Evaluation.INFEASIBLE);
            if (!at.isFinite()) {
                break;
            }
            Matrix information = bestChart().information(at);
            Direction direction = Direction.of(information, at.score);
            if (direction.ridged()
                    || !(direction.criterion() < previous)
                    || Vectors.maxAbs(direction.step()) > LONGEST_ROUGH_STEP) {
                break;
            }
            best = phi;
            previous = direction.criterion();
            phi = bestChart().move(phi, bestChart().confine(direction.step(), information, at.score));
        }
        return best;
    }

    @Override
    public Evaluation evaluate(double[] phi, Curvature curvature) {
        Point point = at(phi).orElse(null);
        if (point == null) {
            return Evaluation.INFEASIBLE;
        }
        Evaluation at = point.evaluation;
        return curvature == Curvature.NONE || curvature == Curvature.OBSERVED
                ? at
                : new Evaluation(
                        at.logLikelihood,
                        at.score,
                        basis.map.free(scores.filling(terms.rows(point.theta), point, curvature)));
    }

    /** Empty outside the parameter space. */
    Optional<Point> at(double[] phi) {
        double[] theta = basis.map.full(phi);
        if (last.settled && Arrays.equals(theta, last.theta)) {
            return Optional.of(last);
        }
        return pooled.isFeasible(theta) ? maximize(theta, 0) : Optional.empty();
    }

    /** Newton's method on the effects, in which the log-likelihood is concave. Its last step is taken by algebra alone. A slack is a squared distance from their maximum that will do. */
    private Optional<Point> maximize(double[] theta, double slack) {
        double[] effects = last.projection.follow(last.effects, Vectors.minus(theta, last.theta));
        Evaluation at = terms.observe(theta, effects, pooled.logJacobian());
        double previous = Double.POSITIVE_INFINITY;
        for (int steps = 0; at.isFinite(); steps++) {
            LevelSystem system = new LevelSystem(indicators, terms.information);
            double[] score = new double[indicators.size];
            indicators.addSums(terms.score, score);
            double[] step = new double[indicators.size];
            system.solve(score, step, Math.max(FORCING * enough(), FORCING * slack), FORCING);
            double gain = Vectors.dot(score, step);
            double noise = NOISE * (Math.abs(at.logLikelihood) + plain.rounding(theta));
            boolean stuck = gain < noise && gain >= previous;
            if (gain <= Math.max(slack, enough()) || stuck || steps == MOST_STEPS) {
                Projection projection = new Projection(indicators, last.projection);
                Evaluation profile = profile(at, projection, system, score, gain, slack);
                // The information may have shown that more precision is needed.
                if (gain <= Math.max(slack, enough()) || stuck || steps == MOST_STEPS) {
                    LevelSystem.add(1, step, effects);
                    last = new Point(
                            theta,
                            effects,
                            projection,
                            profile,
                            system.diagonal,
                            slack == 0 && steps < MOST_STEPS && !system.isExhausted());
                    return Optional.of(last);
                }
            }
            previous = gain;
            double height = at.logLikelihood;
            double length = 1;
            double[] from = effects;
            for (int halving = 0; halving <= MOST_HALVINGS; halving++, length /= 2) {
                effects = Vectors.plus(from, length, step);
                at = terms.observe(theta, effects, pooled.logJacobian());
                if (at.isFinite() && at.logLikelihood >= height - noise) {
                    break;
                }
            }
        }
        return Optional.empty();
    }

    private double enough() {
        return Math.max(NEGLIGIBLE * unit(), SETTLED * least);
    }

    private Evaluation profile(
            Evaluation at, Projection projection, LevelSystem system, double[] score, double gain, double slack) {
        projection.accumulate((sums, position) -> terms.addCrossInformation(position, sums));
        Matrix information;
        double assumed;
        do {
            assumed = least;
            double tolerance = basis.leastShare * Math.max(Projection.PRECISION * assumed, slack);
            information = basis.map.free(projection.reduce(at.information(), system, tolerance));
            least = leastOf(information);
        } while (least < assumed / 100);
        return new Evaluation(
                at.logLikelihood + gain / 2, basis.map.free(projection.reduce(at.score, score)), information);
    }

    private double leastOf(Matrix information) {
        double smallest = weight();
        for (double value :
                information.isFinite() && information.rows > 0 ? new Eigen(information).values() : new double[0]) {
            smallest = Math.min(smallest, Math.abs(value));
        }
        return smallest;
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED;
    }

    @Override
    public double unit() {
        return plain.unit();
    }

    @Override
    public double weight() {
        return plain.weight();
    }

    @Override
    public double rounding(double[] phi) {
        return plain.rounding(basis.map.full(phi)) + LineSearch.roundingOf(enough());
    }

    @Override
    public Tolerance tolerance() {
        return Tolerance.of(CRITERION, (double) pooled.data.dataset.rows());
    }

    @Override
    public Chart bestChart() {
        return plain.bestChart();
    }
}
