package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.model.Moments;
import io.ogive.internal.optimize.ConstrainedLikelihood;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.plan.ConstraintMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A move of the covariance given the errors, under {@link ScaleExpansion}. The prior and the pinned variances leave no conjugate
 * family, so it is a {@link Hamiltonian} move on the errors' cross-products, which never visits the rows.
 */
final class CovarianceDraw {
    private static final int SCORING_STEPS = 3;
    private static final int MOST_HALVINGS = 20;

    /** The squared distance from the conditional mode, in standard deviations, that the move's own steps make up for. */
    private static final double NEAR = 0.1;

    /** With more rows than this for each unit of the LKJ shape, the prior adds little to the information. */
    private static final int ROWS_PER_SHAPE = 8;

    private final Correlations correlations;
    private final ScaleExpansion expansion;
    private final CovarianceDensity density;

    /**
     * The same times det(R)^((d + 1)/2), which is the density under the measure that is the same at every covariance. Its mode
     * lies among the draws, where the density's own is more nearly singular than any of them.
     */
    private final CovarianceDensity invariant;

    /** The constraints on the density's coordinates. They only fix and tie, so T is that of θ. */
    private final ConstraintMap constraints;

    /** Coordinates whose correlations meet the constraints and are positive definite. */
    private final double[] reference;

    private final double rows;
    private final boolean wishart;

    private final double stepsInQuarterTurn;

    /** The anchor is any point of the problem's parameter space. */
    CovarianceDraw(ModelPlan model, PosteriorDensity posterior, double[] anchor) {
        Layout layout = model.data().layout;
        double[] theta = model.constraints().full(anchor);
        double lkj = posterior.covariance().lkj;
        correlations = layout.covarianceMap.correlations;
        expansion = new ScaleExpansion(model, posterior, theta);
        density = new CovarianceDensity(
                correlations, model.data().dataset.groups(), layout.equations, expansion.moving, lkj);
        invariant = new CovarianceDensity(
                correlations,
                model.data().dataset.groups(),
                layout.equations,
                expansion.moving,
                lkj + 0.5 * (layout.equations + 1));
        double[] x = coordinatesOf(theta);
        constraints = constraintsOn(x, model);
        reference = constraints.isIdentity() ? new double[x.length] : x;
        rows = model.data().dataset.weight();
        wishart = model.data().dataset.groups().size() == 1 && constraints.isIdentity() && rows >= ROWS_PER_SHAPE * lkj;
        stepsInQuarterTurn = stepsInQuarterTurn(layout.equations, rows);
    }

    /** A model with constraints is not expanded, so the coordinates stand as in θ. */
    private static ConstraintMap constraintsOn(double[] feasible, ModelPlan model) {
        if (model.constraints().isIdentity()) {
            return ConstraintMap.none(feasible.length);
        }
        int[] own = Vectors.range(model.firstCovariance(), model.sharing().size);
        Matrix span = model.constraints().within(model.firstCovariance(), model.sharing().size);
        if (span.columns == own.length) {
            return ConstraintMap.none(own.length);
        }
        span = span.select(own, Vectors.range(0, span.columns));
        return new ConstraintMap(
                span, Vectors.minus(feasible, span.times(span.transpose().times(feasible))));
    }

    /**
     * The log density's cubic term has a standard deviation of order √(d³/n), and the error in the energy is that times the square
     * of a step. The factor has about nine moves in ten accepted.
     */
    static double stepsInQuarterTurn(int equations, double rows) {
        double cubic = Math.sqrt(StrictMath.pow(equations + 1, 3) / rows);
        return 2 * Math.sqrt(cubic);
    }

    private double[] coordinatesOf(double[] theta) {
        return density.coordinates(
                expansion.logSds(theta),
                correlations.matrix(theta, theta.length - correlations.pairs().size()));
    }

    /**
     * Changes the unconstrained θ in place.
     *
     * @param moments with the errors measured from θ
     * @return by how much each equation's latent values are to be multiplied
     */
    double[] move(double[] theta, Moments moments, Move kind, RandomStream random) {
        double[] unscaled = expansion.scales(new double[moments.layout().equations]);
        if (constraints.size == 0) {
            return unscaled;
        }
        ScaleExpansion.Prior prior = expansion.prior(theta);
        Centre centre = centre(target(invariant, moments, prior), density.sample(moments.groups()));
        double[] x = centre.x;
        if (kind != Move.APPROACH) {
            x = next(constraints.free(coordinatesOf(theta)), target(density, moments, prior), centre, kind, random);
            if (x == null) {
                return unscaled;
            }
        }
        x = constraints.full(x);
        double[] z = correlations.parameters(density.correlation(x));
        System.arraycopy(z, 0, theta, theta.length - z.length, z.length);
        expansion.reduce(theta, density.logSds(x));
        return expansion.scales(density.logSds(x));
    }

    /** Null if the proposal is refused. Constraints are linear in log σ and ρ, so they keep those coordinates. */
    private double @Nullable [] next(
            double[] x, Function<double[], Evaluation> target, Centre centre, Move kind, RandomStream random) {
        CovarianceChart chart =
                constraints.isIdentity() && !correlations.pairs().isEmpty()
                        ? new CovarianceChart(centre.x, expansion.moving, correlations.pairs())
                        : null;
        Hamiltonian dynamics =
                new Hamiltonian(chart == null ? target : y -> chart.evaluate(y, target), centre.x, centre.metric);
        Hamiltonian.Point from = dynamics.at(chart == null ? x : chart.linear(x));
        Hamiltonian.Step made = kind == Move.REFLECT
                ? dynamics.reflect(from, Math.max(2, (int) Math.ceil(2 * stepsInQuarterTurn)), random)
                : dynamics.move(from, (int) Math.ceil(stepsInQuarterTurn), random);
        if (made.to().equals(from)) {
            return null;
        }
        return chart == null ? made.to().x() : chart.natural(made.to().x());
    }

    private Function<double[], Evaluation> target(CovarianceDensity of, Moments moments, ScaleExpansion.Prior prior) {
        return point -> ConstrainedLikelihood.restrict(
                of.evaluate(constraints.full(point), moments.groups(), prior), constraints);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Centre(double[] x, Metric metric) {}

    /** Near the conditional mode. It must not depend on the current covariance, or the move would not be reversible. */
    private Centre centre(Function<double[], Evaluation> target, double[] sample) {
        double[] safe = reference.clone();
        System.arraycopy(sample, 0, safe, 0, expansion.moving.length);
        double[] x = constraints.free(sample);
        Evaluation at = target.apply(x);
        // Correlations from different rows, or under constraints, need not be positive definite together.
        for (int halving = 1; halving <= MOST_HALVINGS && !at.isFinite(); halving++) {
            x = constraints.free(Vectors.plus(safe, Math.scalb(1.0, -halving), Vectors.minus(sample, safe)));
            at = target.apply(x);
        }
        if (!at.isFinite()) {
            throw new SingularMatrixException();
        }
        Metric metric = metric(x, at);
        for (int step = 0; step < SCORING_STEPS; step++) {
            double[] move = metric.solve(at.score);
            if (Vectors.dot(move, at.score) < NEAR) {
                break;
            }
            for (int halving = 0; halving < MOST_HALVINGS; halving++) {
                double[] next = Vectors.plus(x, Math.scalb(1.0, -halving), move);
                Evaluation there = target.apply(next);
                if (there.logLikelihood > at.logLikelihood) {
                    x = next;
                    at = there;
                    metric = metric(x, at);
                    break;
                }
            }
        }
        return new Centre(x, metric);
    }

    private Metric metric(double[] x, Evaluation at) {
        return wishart ? density.wishart(x, rows) : Metric.of(at.information());
    }
}
