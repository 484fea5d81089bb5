package io.ogive.internal.fit;

import io.ogive.Status;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.HeldLikelihood;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.LocalMaxima;
import io.ogive.internal.optimize.LocalMaximum;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.ParameterId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Settles a system's doubtful search by the {@link CorrelationProfile} of the correlation that is most in doubt. */
final class BoundarySearch {
    /** A maximum is clear if its z = atanh ρ is this many standard errors from {@link #NEAR_BOUNDARY}. */
    private static final double CLEAR = 8;

    private static final double NEAR_BOUNDARY = 3;

    private final Problem problem;
    private final Likelihood likelihood;
    private final int position;

    /** Where the search ends, and the other local maxima and boundaries. The verdict is null for an interior maximum. */
    record Outcome(Stop stop, @Nullable Verdict verdict, List<LocalMaximum<Path>> others, List<double[]> rivals) {}

    private BoundarySearch(Problem problem, Likelihood likelihood, int position) {
        this.problem = problem;
        this.likelihood = likelihood;
        this.position = position;
    }

    /**
     * Empty where there is no doubt, or the trouble is not a correlation's.
     *
     * @param newton where Newton's method ended, with its verdict
     */
    static Optional<BoundarySearch> of(Problem problem, Stop newton, Verdict verdict) {
        Likelihood likelihood = problem.likelihood();
        int[] positions = problem.directionsToSearch().stream()
                .flatMapToInt(Arrays::stream)
                .toArray();
        List<Parameterization.Entry> entries = problem.parameterization().entries();
        boolean ofScale = verdict.status() == Status.BOUNDARY
                && verdict.involved().stream()
                        .map(entries::get)
                        .anyMatch(entry -> entry.range() == ParameterId.Range.POSITIVE
                                || entry.id() instanceof ParameterId.ScaleCoefficient);
        if (likelihood == null
                || positions.length == 0
                || ofScale
                || problem.isSimulated()
                || !Double.isFinite(newton.logLikelihood())) {
            return Optional.empty();
        }
        Evaluation at = newton.observed();
        Cholesky information = at == null ? null : Cholesky.of(at.information());
        double[] variances = information == null
                ? new double[newton.theta().length]
                : information.inverse().diagonal();
        IntToDoubleFunction reach =
                p -> Math.abs(newton.theta()[p]) + CLEAR * Math.sqrt(variances[p] * likelihood.unit());
        int position = Arrays.stream(positions)
                .boxed()
                .max(Comparator.comparingDouble(reach::applyAsDouble))
                .orElseThrow();
        // Of several correlations, one that is far from ±1 and imprecise is left to the starts.
        boolean doubtful = problem.correlationPositions().length == 1
                ? verdict.status() != Status.OK || reach.applyAsDouble(position) > NEAR_BOUNDARY
                : Math.abs(newton.theta()[position]) > NEAR_BOUNDARY && verdict.status() != Status.BOUNDARY;
        return doubtful ? Optional.of(new BoundarySearch(problem, likelihood, position)) : Optional.empty();
    }

    /** The choice among the peaks of a profile that covers the ends of some searches. Empty if it shows none. */
    Optional<Outcome> best(Path path, List<Stop> ends) {
        CorrelationProfile profile = new CorrelationProfile(likelihood, position, problem.start(), ends);
        if (profile.isLevel()) {
            return Optional.of(level());
        }
        LocalMaxima<Path> maxima = new LocalMaxima<>(
                likelihood.unit(),
                LocalMaxima.BOUNDARY_MARGIN,
                (known, end) -> known.isNear(end.theta(), likelihood.unit()));
        for (Stop peak : profile.peaks()) {
            boolean open = peak.reason() == Stop.Reason.EDGE;
            Path steps = path.fresh();
            maxima.add(new LocalMaximum<>(
                    steps,
                    open ? peak : Quadratic.newton(likelihood, peak.theta(), steps),
                    open ? Status.BOUNDARY : Status.OK,
                    false,
                    1));
        }
        if (maxima.all().isEmpty()) {
            return Optional.empty();
        }
        LocalMaximum<Path> best = maxima.best();

        return Optional.of(new Outcome(
                best.stop(),
                best.isInterior() ? null : boundary(best.stop()),
                maxima.all().stream().filter(end -> !end.equals(best)).toList(),
                maxima.contenders().stream()
                        .filter(end -> !end.equals(best))
                        .map(LocalMaximum::theta)
                        .toList()));
    }

    /** The verdict on a search that the user chose, if the profile rises or is level from its end to a bound. */
    Optional<Verdict> from(Stop end, Verdict local) {
        double[] theta = end.theta().clone();
        theta[position] = Math.clamp(theta[position], -NEAR_BOUNDARY, NEAR_BOUNDARY);
        CorrelationProfile profile = new CorrelationProfile(likelihood, position, theta, List.of());
        if (profile.isLevel()) {
            return Optional.ofNullable(level().verdict);
        }
        double z = end.theta()[position];
        double floor = end.logLikelihood() - CorrelationProfile.LEVEL * likelihood.unit();
        List<Stop> beyond = profile.peaks().stream()
                .filter(peak -> (peak.theta()[position] - z) * Math.signum(z) > -0.5
                        || peak.theta()[position] * Math.signum(z) >= CorrelationProfile.END)
                .toList();
        if (beyond.size() == 1
                && beyond.getFirst().reason() == Stop.Reason.EDGE
                && beyond.getFirst().logLikelihood() > floor) {
            return Optional.of(boundary(beyond.getFirst()));
        }
        // So near ±1 the information is singular to rounding, though the profile shows that the data do determine the
        // correlation.
        double ceiling = end.logLikelihood() + CorrelationProfile.LEVEL * likelihood.unit();
        return local.status() == Status.NOT_IDENTIFIED
                        && Math.abs(z) > NEAR_BOUNDARY
                        && beyond.stream()
                                .allMatch(peak -> peak.reason() == Stop.Reason.EDGE || peak.logLikelihood() < ceiling)
                ? Optional.of(boundary(end))
                : Optional.empty();
    }

    /** The fit at independence stands for the whole ridge. */
    private Outcome level() {
        Stop stop = Quadratic.approach(
                new HeldLikelihood(likelihood, p -> p == position), problem.start(), Search.NEWTON_LIMIT, 1e-12);
        Evaluation at = likelihood.evaluate(stop.theta(), Curvature.OBSERVED);
        return new Outcome(
                new Stop(Stop.Reason.CONVERGED, stop.theta(), stop.logLikelihood(), at),
                Verdict.flat(problem.parameterization(), stop.theta(), at.information()),
                List.of(),
                List.of());
    }

    private Verdict boundary(Stop end) {
        Parameterization names = problem.parameterization();
        double[] slopes = names.jacobian(end.theta()).column(position);
        double[] values = names.values(end.theta());
        List<Integer> moving = IntStream.range(0, slopes.length)
                .filter(i -> slopes[i] != 0)
                .boxed()
                .toList();
        List<Integer> perfect =
                moving.stream().filter(i -> Math.abs(values[i]) > 0.999).toList();
        return Verdict.boundary(names, end.theta(), perfect.isEmpty() ? moving : perfect);
    }
}
