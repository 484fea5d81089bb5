package io.ogive.internal.fit;

import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.inference.Approximation;
import io.ogive.internal.inference.Bias;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.QuasiNewton;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.DependentErrors;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;

/**
 * Moves the maximum of an approximate likelihood to that of the true one, by Newton steps with the corrected score. The
 * approximation's bias does not shrink with the rows as the standard errors do, so the more rows, the more is simulated. Sizes
 * are in {@link StandardUnits}.
 */
final class BiasCorrection {
    /** What the series leaves is no larger than it, so a smaller one needs no more than the quick check. */
    private static final double MATTERS = 0.1;

    /** The simulation error that is aimed at, and that which gets a warning. */
    private static final double AIM = 0.03;

    private static final double NOTABLE = 0.1;

    /** The simulated rest counts as seen from this {@link SimulatedRest#ratio}. */
    private static final double SEEN = 3;

    /** So short a step misses by a tenth of itself at most. */
    private static final double SETTLED = 0.3;

    /** The standard errors are off by up to this many times the bias over the root of the rows, as among probits at ρ = 0.5 to 0.9. */
    private static final double ERRORS_BY_BIAS = 4;

    /** Where that is over this share of them, the Hessian is corrected too. */
    private static final double ERRORS_OFF = 0.015;

    /** After a parameter has moved this far, the Hessian is taken again. */
    private static final double STALE = 0.02;

    private static final double DIFFERENCE = 1e-3;
    private static final double LONGEST_STEP = 0.5;
    private static final int MOST_STEPS = 15;
    private static final int MOST_AT_UTMOST = 4;
    private static final int MOST_CLIMBING = 40;

    /** A climb is bound for singular correlations once their least eigenvalue is below this, and this share of where it began. */
    private static final double NEARLY_SINGULAR = 0.01;

    private static final double FALLEN = 0.25;

    /**
     * @param logLikelihoodError the simulation's standard deviation of the log-likelihood
     * @param noise its covariance of θ
     */
    record Result(Stop stop, Verdict verdict, double logLikelihoodError, Matrix noise, List<Warning> warnings) {}

    private final Problem problem;
    private final Likelihood likelihood;
    private final Approximation approximation;
    private final Stop maximum;
    private final StandardUnits units;

    /** The information, and where it was taken. */
    private Matrix information;

    private Cholesky factor;
    private double[] informedAt;
    private boolean isCorrected;

    private BiasCorrection(Problem problem, Approximation approximation, Stop maximum) {
        this.problem = problem;
        this.approximation = approximation;
        this.maximum = maximum;
        likelihood = Objects.requireNonNull(problem.likelihood());
        information = Objects.requireNonNull(maximum.observed()).information();
        factor = Cholesky.require(information);
        informedAt = maximum.theta();
        units = new StandardUnits(problem.parameterization(), informedAt, factor, likelihood.unit());
    }

    /** Empty where the likelihood is not approximate, or the search found no maximum. */
    static Optional<Result> of(Problem problem, Search search) {
        return problem.approximation()
                .filter(_ -> search.verdict.status() == Status.OK)
                .map(approximation -> new BiasCorrection(problem, approximation, search.stop).run(search.path));
    }

    private Result run(Path path) {
        double[] theta = maximum.theta();
        double effort = 1;
        Bias bias = approximation.bias(theta, effort);
        double[] bySeries = factor.solve(bias.series().score());
        double series = units.size(bySeries);
        if (series > 1 && Vectors.maxAbs(bySeries) > LONGEST_STEP) {
            Stop climbed = climb(path);
            theta = climbed.theta();
            bias = approximation.bias(theta, effort);
            SimulatedRest rest = SimulatedRest.of(bias.batches(), factor);
            if (climbed.reason() == Stop.Reason.EDGE) {
                return atBoundary(climbed, rest);
            }
            if (!inform(theta, true)) {
                return unsettled(
                        new Stop(Stop.Reason.STALLED, theta, climbed.logLikelihood()),
                        Vectors.minus(theta, maximum.theta()),
                        rest);
            }
        }
        double errorsOff =
                ERRORS_BY_BIAS * series / Math.sqrt(problem.sampleDesign().observations());
        if (errorsOff > ERRORS_OFF && series > MATTERS && !isCorrected) {
            inform(theta, true);
        }
        for (int steps = 1, atUtmost = 0; ; steps++) {
            SimulatedRest rest = SimulatedRest.of(bias.batches(), factor);
            double[] score = Vectors.plus(
                    Vectors.plus(bias.approximation().score(), 1, bias.series().score()), 1, rest.score());
            double[] step = factor.solve(score);
            double gain = Vectors.dot(score, step);
            double logLikelihood =
                    bias.approximation().logLikelihood() + bias.series().logLikelihood() + rest.logLikelihood();
            double[] next = Vectors.plus(theta, Math.min(1, LONGEST_STEP / Vectors.maxAbs(step)), step);
            if (!problem.isFeasible(next)
                    || !problem.parameterization().atEdge(next).isEmpty()
                    || steps == MOST_STEPS
                    || atUtmost == MOST_AT_UTMOST) {
                return unsettled(new Stop(Stop.Reason.STALLED, theta, logLikelihood), step, rest);
            }
            theta = next;
            path.step("bias");
            path.visit(logLikelihood + gain / 2, gain);

            double error = units.spread(rest.deviations());
            boolean matters = series > MATTERS || rest.ratio() > SEEN;
            boolean rough = matters && error > AIM && !bias.isUtmost();
            boolean sound = Vectors.maxAbs(Vectors.minus(theta, informedAt)) < STALE || inform(theta, isCorrected);
            if (sound && !rough && units.size(step) < Math.max(SETTLED, error)) {
                Stop stop = new Stop(
                        maximum.reason(),
                        theta,
                        logLikelihood + gain / 2,
                        new Evaluation(logLikelihood + gain / 2, new double[theta.length], information));
                return new Result(
                        stop,
                        Verdict.OK,
                        rest.logLikelihoodError(),
                        rest.covariance(),
                        warnings(theta, matters ? error : 0, isCorrected || series <= MATTERS ? 0 : errorsOff));
            }
            // Costly simulation waits until the cheap steps have come as near as they can.
            atUtmost += bias.isUtmost() ? 1 : 0;
            if (rough && sound && units.size(step) < Math.max(1, 3 * error)) {
                effort *= Math.max(2, 1.2 * (error / AIM) * (error / AIM));
            }
            bias = approximation.bias(theta, effort);
        }
    }

    /** Where the data say little of the covariance, as in a choice, the true maximum may be too far away for Newton's steps. */
    private Stop climb(Path path) {
        double least = Math.min(NEARLY_SINGULAR, FALLEN * leastEigenvalue(maximum.theta()));
        Path steps = new Path(
                MOST_CLIMBING,
                theta -> leastEigenvalue(theta) < least
                        || !problem.parameterization().atEdge(theta).isEmpty());
        Stop stop = QuasiNewton.climb(
                new CorrectedLikelihood(likelihood, approximation), maximum.theta(), steps, _ -> false);
        path.step("bias");
        path.visit(stop.logLikelihood(), Double.NaN);
        return stop;
    }

    private Optional<DependentErrors> dependentErrors(double[] theta) {
        return DependentErrors.among(
                problem.parameterization().ids(), problem.parameterization().values(theta));
    }

    private double leastEigenvalue(double[] theta) {
        return dependentErrors(theta).map(DependentErrors::leastEigenvalue).orElse(1.0);
    }

    private Result atBoundary(Stop stop, SimulatedRest rest) {
        Parameterization names = problem.parameterization();
        List<Integer> edge = names.atEdge(stop.theta());
        List<Integer> entries =
                edge.isEmpty() ? dependentErrors(stop.theta()).orElseThrow().correlationsIn(names.ids()) : edge;
        return new Result(
                stop,
                Verdict.boundary(names, stop.theta(), entries),
                rest.logLikelihoodError(),
                rest.covariance(),
                List.of());
    }

    /** Takes the information at a point, with its error removed if asked, unless that is not positive definite. */
    private boolean inform(double[] theta, boolean corrected) {
        Optional<Matrix> error = corrected ? hessianError(theta) : Optional.empty();
        Matrix approximate = likelihood.evaluate(theta, Curvature.OBSERVED).information();
        Matrix matrix = error.map(lacking -> approximate.plus(-1, lacking)).orElse(approximate);
        Cholesky root = matrix.rows == theta.length ? Cholesky.of(matrix) : null;
        isCorrected = error.isPresent();
        if (root != null) {
            information = matrix;
            factor = root;
            informedAt = theta;
        }
        return root != null;
    }

    private Optional<Matrix> hessianError(double[] theta) {
        List<double[]> points = new ArrayList<>(List.of(theta));
        double[] steps = new double[theta.length];
        for (int p = 0; p < theta.length; p++) {
            double[] point = theta.clone();
            // A narrow level leaves its cut points little room.
            for (steps[p] = DIFFERENCE; point[p] == theta[p] || !problem.isFeasible(point); steps[p] /= 16) {
                point[p] = theta[p] + steps[p];
            }
            steps[p] = point[p] - theta[p];
            points.add(point);
        }
        List<double[]> errors = approximation.scoreErrors(points);
        Matrix slopes = new Matrix(theta.length, theta.length);
        for (int p = 0; p + 1 < errors.size(); p++) {
            slopes.setColumn(p, Vectors.times(1 / steps[p], Vectors.minus(errors.get(p + 1), errors.getFirst())));
        }
        return errors.isEmpty() ? Optional.empty() : Optional.of(slopes.symmetrized());
    }

    private List<Warning> warnings(double[] theta, double error, double errorsOff) {
        double[] moved = Vectors.minus(theta, maximum.theta());
        String corrected = String.format(
                Locale.ROOT,
                "the estimates were corrected for the bias of expectation propagation, by up to %.2g standard errors (%s), but ",
                units.size(moved),
                units.furthest(moved));
        List<Warning> warnings = new ArrayList<>();
        if (error > NOTABLE) {
            warnings.add(Warnings.of(
                    Warning.Code.APPROXIMATION,
                    corrected
                            + String.format(
                                    Locale.ROOT,
                                    "GHK confirms that only to %.2g; take more simulations, or the pairwise method, which has no such bias",
                                    error)));
        }
        if (errorsOff > ERRORS_OFF) {
            warnings.add(Warnings.of(
                    Warning.Code.APPROXIMATION,
                    corrected
                            + String.format(
                                    Locale.ROOT,
                                    "the standard errors were not, and may be off by %.0f%%; the pairwise method has no such bias",
                                    100 * errorsOff)));
        }
        return warnings;
    }

    private Result unsettled(Stop stop, double[] step, SimulatedRest rest) {
        String message =
                "no convergence: the correction of expectation propagation's bias does not settle, least of all in "
                        + units.furthest(step)
                        + ", as where the correlations are all but singular; the newton method simulates the likelihood throughout";
        return new Result(
                stop,
                new Verdict(Status.NOT_CONVERGED, message, List.of()),
                rest.logLikelihoodError(),
                rest.covariance(),
                List.of());
    }
}
