package io.ogive.internal.fit;

import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.LatentParameters;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.FixedPoint;
import io.ogive.internal.optimize.HeldLikelihood;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.LocalMaxima;
import io.ogive.internal.optimize.LocalMaximum;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.QuasiNewton;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The starts of {@code auto} for a system: independence, and strong correlations of each sign. They run on a subsample
 * if there are many rows.
 */
public final class MultiStart {
    /** The starts of a correlation's parameter: ρ = ±0.6 and ±0.93. */
    private static final double[] STARTS = {-0.7, 0.7, -1.65, 1.65};

    /** A correlation within three standard errors of ±0.96 gets one more start, at ±0.9999. */
    private static final double STRONG = 2;

    private static final double NEAR_BOUNDARY = 5;

    /** ECM steps that fit the other parameters to a start's correlations, which are held fixed meanwhile. */
    private static final int CONDITIONAL_STEPS = 3;

    private static final int HELD_STEPS = 10;

    /** Log-likelihoods this close differ by the error of a search. */
    private static final double TIE = 1e-7;

    private final Problem problem;
    private final Path path;
    private final double unit;

    /** The local maxima and boundaries that are not returned. */
    final List<LocalMaximum<Path>> others = new ArrayList<>();

    /** The other local maxima and boundary points whose likelihood is not negligible. */
    final List<double[]> rivals = new ArrayList<>();

    MultiStart(Problem problem, Path path) {
        this.problem = problem;
        this.path = path;

        unit = likelihood(problem).unit();
    }

    /** Leaves in the path the iterations of the search that won. */
    Stop search(double[] first) {
        double[] independent = withSomeHeld(first);
        Problem subsample = problem.forSearching();
        LocalMaxima<Path> found = noMaxima();
        searchFrom(subsample, independent, Search.EM_STEPS, found);
        for (int[] direction : problem.directionsToSearch()) {
            for (int s = 0; s < (direction.length == 1 ? STARTS.length : 2); s++) {
                double[] start = independent.clone();
                for (int position : direction) {
                    start[position] = STARTS[s];
                }
                searchFrom(subsample, givenCovariance(subsample.completeData(), start), 0, found);
            }
        }
        searchNearBoundary(subsample, found);
        LocalMaxima<Path> maxima = subsample.equals(problem) ? found : onAllRows(found.contenders(), independent);
        LocalMaximum<Path> best = leastCorrelated(maxima);
        Predicate<LocalMaximum<Path>> rival = end -> !end.equals(best) && end.status() != Status.NOT_CONVERGED;
        maxima.all().stream().filter(rival).forEach(others::add);
        maxima.contenders().stream().filter(rival).map(LocalMaximum::theta).forEach(rivals::add);
        path.follow(best.search());
        return best.stop();
    }

    private double[] withSomeHeld(double[] start) {
        int[] held = problem.heldAtFirst();
        Likelihood others =
                new HeldLikelihood(likelihood(problem), p -> Arrays.stream(held).anyMatch(q -> q == p));
        return held.length == 0 ? start : Quadratic.approach(others, start, HELD_STEPS);
    }

    /** Maxima of one log-likelihood lie on a ridge, which the information shows best far from ρ = ±1. */
    private LocalMaximum<Path> leastCorrelated(LocalMaxima<Path> maxima) {
        LocalMaximum<Path> best = maxima.best();
        return maxima.all().stream()
                .filter(end -> end.isInterior()
                        && Math.abs(end.stop().logLikelihood() - best.stop().logLikelihood()) < TIE * unit)
                .min(Comparator.comparingDouble(
                        end -> Vectors.maxAbs(Vectors.select(end.theta(), problem.correlationPositions()))))
                .orElse(best);
    }

    private LocalMaxima<Path> noMaxima() {
        return new LocalMaxima<>(unit, LocalMaxima.BOUNDARY_MARGIN, (known, end) -> leadsTo(known, end.theta()));
    }

    /** A local maximum with a strong correlation attracts every start, and can hide a boundary beyond it. */
    private void searchNearBoundary(Problem on, LocalMaxima<Path> found) {
        LocalMaximum<Path> best = found.best();
        Evaluation at = best.stop().observed();
        Cholesky information = best.isInterior() && at != null ? Cholesky.of(at.information()) : null;
        if (information == null) {
            return;
        }
        double[] start = best.theta().clone();
        double[] variances = information.inverse().diagonal();
        int strongest = -1;
        double furthest = STRONG;
        for (int[] direction : problem.directionsToSearch()) {
            for (int position : direction) {
                double limit = Math.abs(start[position]) + 3 * Math.sqrt(variances[position] * unit);
                if (limit > furthest) {
                    furthest = limit;
                    strongest = position;
                }
            }
        }
        if (strongest >= 0) {
            start[strongest] = Math.copySign(NEAR_BOUNDARY, start[strongest]);
            searchFrom(on, start, 0, found);
        }
    }

    /** A subsample may have a boundary, or no maximum, where all rows have an interior one. */
    private LocalMaxima<Path> onAllRows(List<LocalMaximum<Path>> contenders, double[] independent) {
        LocalMaxima<Path> maxima = noMaxima();
        contenders.stream()
                .filter(LocalMaximum::isInterior)
                .forEach(end -> searchFrom(problem, end.theta(), 0, maxima));
        if (contenders.isEmpty() || !contenders.stream().allMatch(LocalMaximum::isInterior)) {
            searchFrom(problem, independent, Search.EM_STEPS, maxima);
        }
        for (LocalMaximum<Path> end : contenders) {
            if (end.status() == Status.BOUNDARY) {
                double[] start = end.theta().clone();
                for (int position : problem.correlationPositions()) {
                    start[position] = Math.clamp(start[position], STARTS[2], STARTS[3]);
                }
                searchFrom(problem, start, 0, maxima);
            }
        }
        return maxima;
    }

    /** Takes every CM-step but the last, which is that of the covariance. */
    private static double[] givenCovariance(@Nullable CompleteData model, double[] start) {
        double[] theta = start;
        try {
            for (int round = 0; model != null && round < CONDITIONAL_STEPS; round++) {
                Expectation expectation = model.expect(theta, Imputation.EXACT);
                for (int step = 0; step < model.steps() - 1; step++) {
                    theta = expectation.maximize(step, theta);
                }
            }
        } catch (SingularMatrixException singular) {
            return start;
        }
        return theta;
    }

    private void searchFrom(Problem on, double[] start, int emSteps, LocalMaxima<Path> maxima) {
        List<LocalMaximum<Path>> known = maxima.all();
        Path steps = path.fresh();
        Stop stop = ascend(on, start, emSteps, steps, theta -> known.stream().anyMatch(end -> leadsTo(end, theta)));
        if (known.isEmpty() || Double.isFinite(stop.logLikelihood())) {
            maxima.add(new LocalMaximum<>(steps, stop, status(stop), false, 1));
        }
    }

    static Status status(Stop stop) {
        return switch (stop.reason()) {
            case CONVERGED -> Status.OK;
            case EDGE, DIVERGING -> Status.BOUNDARY;
            case ITERATION_LIMIT, STALLED, HANDED_OVER -> Status.NOT_CONVERGED;
        };
    }

    /** EM, then BFGS, then Newton's method. It stops early at a point that leads to a known maximum. */
    public static Stop ascend(Problem on, double[] start, int emSteps, Path path, Predicate<double[]> known) {
        Likelihood likelihood = likelihood(on);
        double[] theta = start;
        CompleteData model = on.completeData();
        if (model != null && emSteps > 0) {
            FixedPoint em = new FixedPoint(model, likelihood, Imputation.EXACT).expanded();
            theta = em.run(em.plain("em"), start, path, emSteps).theta();
        }
        Stop near = QuasiNewton.climb(likelihood, theta, path, known);
        return near.reason() != Stop.Reason.HANDED_OVER || known.test(near.theta())
                ? near
                : Quadratic.newton(likelihood, near.theta(), path);
    }

    /** Near an interior local maximum, or well on the way to the same boundary. */
    private boolean leadsTo(LocalMaximum<Path> maximum, double[] theta) {
        double[] end = maximum.theta();
        double far = LatentParameters.EDGE / 2;
        return maximum.isInterior()
                ? maximum.isNear(theta, unit)
                : Arrays.stream(problem.correlationPositions())
                        .anyMatch(p -> Math.abs(end[p]) > far && theta[p] * Math.signum(end[p]) > far);
    }

    /** The warning on a maximum or boundary that is not returned; none for a search that gave up among ordinary correlations. */
    static Optional<Warning> describe(Problem problem, LocalMaximum<Path> end) {
        if (!end.isInterior()
                && Vectors.maxAbs(Vectors.select(end.theta(), problem.correlationPositions())) < NEAR_BOUNDARY) {
            return Optional.empty();
        }
        Parameterization names = problem.parameterization();
        double[] values = names.values(end.theta());
        List<ParameterId> ids = names.ids();
        List<ParameterId> correlations =
                ids.stream().filter(ParameterId.Rho.class::isInstance).toList();
        String message = String.format(
                Locale.ROOT,
                end.isInterior()
                        ? "the likelihood has another maximum, with log-likelihood %.3f, at %s"
                        : "the likelihood also rises toward a boundary, to a log-likelihood of %.3f, at %s",
                end.logLikelihood(),
                Warnings.list(correlations.stream()
                        .map(id -> String.format(Locale.ROOT, "%s = %.4f", id.name(), values[ids.indexOf(id)]))
                        .toList()));
        return Optional.of(Warnings.of(
                end.isInterior() ? Warning.Code.ANOTHER_MAXIMUM : Warning.Code.RISES_TO_BOUNDARY,
                message,
                correlations));
    }

    private static Likelihood likelihood(Problem problem) {
        return Objects.requireNonNull(problem.likelihood());
    }
}
