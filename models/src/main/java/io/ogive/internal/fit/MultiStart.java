package io.ogive.internal.fit;

import io.ogive.Warning;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.LatentParameters;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.FixedPoint;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.QuasiNewton;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The search of {@code auto} over a system's correlations. It climbs from independence and from strong correlations of
 * each sign, on a subsample if there are many rows, and then finishes each distinct local maximum on all of them.
 */
public final class MultiStart {
    /** The starts of a correlation's parameter: ρ = ±0.6 and ±0.93. */
    private static final double[] STARTS = {-0.7, 0.7, -1.65, 1.65};

    /** A correlation within three standard errors of ±0.96 gets one more start, at ±0.9999. */
    private static final double STRONG = 2;

    private static final double NEAR_BOUNDARY = 5;

    /** Steps that fit the other parameters to a start's correlations, before those are let go. */
    private static final int SETTLING_STEPS = 3;

    /** A climb that comes within this squared distance of a known local maximum, in standard errors, will end there. */
    private static final double SAME_MAXIMUM = 0.25;

    /** A local maximum this far below the best on the subsample will not be the best on all rows. */
    public static final double HOPELESS = 25;

    /** An interior maximum is the answer unless a boundary is higher by more than this. */
    public static final double BOUNDARY_MARGIN = 2;

    @SuppressWarnings("ArrayRecordComponent")
    private record LocalMaximum(Stop stop, Path path, Matrix curvature) {
        boolean isInterior() {
            return stop.reason() == Stop.Reason.CONVERGED;
        }

        double height() {
            return stop.logLikelihood();
        }
    }

    private final Problem problem;
    private final Path path;

    /** Takes a warning on each local maximum that is not returned. */
    private final List<Warning> warnings;

    /** Where the other searches ended, at a local maximum or on the way to a boundary, unless that is hopelessly low. */
    final List<double[]> rivals = new ArrayList<>();

    MultiStart(Problem problem, Path path, List<Warning> warnings) {
        this.problem = problem;
        this.path = path;
        this.warnings = warnings;
    }

    /** The path ends as that of the local maximum that is returned. */
    Stop search(double[] independent) {
        Problem scout = problem.forSearching();
        List<LocalMaximum> found = new ArrayList<>();
        climb(scout, independent, Search.EM_STEPS, found);
        for (int[] direction : problem.directionsToSearch()) {
            for (int s = 0; s < (direction.length == 1 ? STARTS.length : 2); s++) {
                double[] start = independent.clone();
                for (int position : direction) {
                    start[position] = STARTS[s];
                }
                climb(scout, settled(scout.completeData(), start), 0, found);
            }
        }
        found.sort(Comparator.comparingDouble(LocalMaximum::height).reversed());
        lookPast(choose(found), scout, found);
        found.sort(Comparator.comparingDouble(LocalMaximum::height).reversed());
        List<LocalMaximum> maxima = scout.equals(problem) ? found : onAllRows(found, independent);
        LocalMaximum best = choose(maxima);
        for (LocalMaximum other : maxima) {
            if (!other.equals(best) && (other.isInterior() || isBoundary(other))) {
                warnings.add(describe(other));
                if (other.height() > best.height() - HOPELESS) {
                    rivals.add(other.stop.theta());
                }
            }
        }
        path.follow(best.path);
        return best.stop;
    }

    /** A local maximum with a strong correlation catches every start, and can hide a boundary behind it. */
    private void lookPast(LocalMaximum maximum, Problem scout, List<LocalMaximum> found) {
        Cholesky information = maximum.isInterior() ? Cholesky.of(maximum.curvature) : null;
        if (information == null) {
            return;
        }
        double[] start = maximum.stop.theta().clone();
        double[] variances = information.inverse().diagonal();
        int strongest = -1;
        double furthest = STRONG;
        for (int[] direction : problem.directionsToSearch()) {
            for (int position : direction) {
                double reach = Math.abs(start[position])
                        + 3 * Math.sqrt(variances[position] * likelihood(scout).unit());
                if (reach > furthest) {
                    furthest = reach;
                    strongest = position;
                }
            }
        }
        if (strongest >= 0) {
            start[strongest] = Math.copySign(NEAR_BOUNDARY, start[strongest]);
            climb(scout, start, 0, found);
        }
    }

    /** A subsample may have a boundary, or no maximum, where all rows have an interior one. */
    private List<LocalMaximum> onAllRows(List<LocalMaximum> found, double[] independent) {
        List<LocalMaximum> maxima = new ArrayList<>();
        double floor =
                found.getFirst().height() - HOPELESS * likelihood(problem).unit();
        boolean troubled = false;
        for (LocalMaximum maximum : found) {
            if (maximum.isInterior() && maximum.height() > floor) {
                climb(problem, maximum.stop.theta(), 0, maxima);
            } else if (maximum.height() > floor) {
                troubled = true;
            }
        }
        if (troubled || maxima.isEmpty()) {
            climb(problem, independent, Search.EM_STEPS, maxima);
        }
        for (LocalMaximum maximum : found) {
            if (isBoundary(maximum) && maximum.height() > floor) {
                double[] start = maximum.stop.theta().clone();
                for (int position : problem.correlationPositions()) {
                    start[position] = Math.clamp(start[position], STARTS[2], STARTS[3]);
                }
                climb(problem, start, 0, maxima);
            }
        }
        maxima.sort(Comparator.comparingDouble(LocalMaximum::height).reversed());
        return maxima;
    }

    /** The conditional steps other than the last, which is the covariance's. */
    private static double[] settled(@Nullable CompleteData model, double[] start) {
        double[] theta = start;
        try {
            for (int round = 0; model != null && round < SETTLING_STEPS; round++) {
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

    private void climb(Problem on, double[] start, int emSteps, List<LocalMaximum> maxima) {
        Likelihood likelihood = likelihood(on);
        Predicate<double[]> known = theta -> maxima.stream().anyMatch(maximum -> leadsTo(maximum, theta, likelihood));
        Path own = path.fresh();
        Stop stop = ascend(on, start, emSteps, own, known);
        if (maxima.isEmpty() || (Double.isFinite(stop.logLikelihood()) && !known.test(stop.theta()))) {
            Evaluation at = stop.observed();
            Matrix curvature =
                    at == null || stop.reason() != Stop.Reason.CONVERGED ? new Matrix(0, 0) : at.information();
            maxima.add(new LocalMaximum(stop, own, curvature));
        }
    }

    /** EM, then BFGS, then Newton's method; the last is skipped for a point that is known to lead nowhere new. */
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
    private boolean leadsTo(LocalMaximum maximum, double[] theta, Likelihood likelihood) {
        double[] top = maximum.stop.theta();
        if (maximum.isInterior()) {
            double[] offset = Vectors.minus(theta, top);
            return Vectors.dot(offset, maximum.curvature.times(offset)) < SAME_MAXIMUM * likelihood.unit();
        }
        for (int position : problem.correlationPositions()) {
            if (Math.abs(top[position]) > LatentParameters.EDGE / 2
                    && theta[position] * Math.signum(top[position]) > LatentParameters.EDGE / 2) {
                return true;
            }
        }
        return false;
    }

    /** The local maxima are in order of height. */
    private LocalMaximum choose(List<LocalMaximum> maxima) {
        LocalMaximum highest = maxima.getFirst();
        double margin = BOUNDARY_MARGIN * likelihood(problem).unit();
        for (LocalMaximum maximum : maxima) {
            if (maximum.isInterior() && maximum.height() >= highest.height() - margin) {
                return maximum;
            }
        }
        return highest;
    }

    private static boolean isBoundary(LocalMaximum maximum) {
        return maximum.stop.reason() == Stop.Reason.EDGE || maximum.stop.reason() == Stop.Reason.DIVERGING;
    }

    private Warning describe(LocalMaximum maximum) {
        Parameterization names = problem.parameterization();
        double[] values = names.values(maximum.stop.theta());
        List<String> correlations = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            if (names.entries().get(i).range() == ParameterId.Range.CORRELATION) {
                correlations.add(String.format(
                        Locale.ROOT, "%s = %.4f", names.entries().get(i).name(), values[i]));
            }
        }
        String message = String.format(
                Locale.ROOT,
                maximum.isInterior()
                        ? "the likelihood has another maximum, with log-likelihood %.3f, at %s"
                        : "the likelihood also rises toward a boundary, to a log-likelihood of %.3f, at %s",
                maximum.height(),
                String.join(", ", correlations));
        return Warnings.of(
                maximum.isInterior() ? Warning.Code.ANOTHER_MAXIMUM : Warning.Code.RISES_TO_BOUNDARY,
                message,
                names.ids().stream().filter(ParameterId.Rho.class::isInstance).toList());
    }

    private static Likelihood likelihood(Problem problem) {
        return Objects.requireNonNull(problem.likelihood());
    }
}
