package io.ogive.internal.fit;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.inference.SimulationNoise;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Chart;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.FixedPoint;
import io.ogive.internal.optimize.Hybrids;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.LocalMaxima;
import io.ogive.internal.optimize.LocalMaximum;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Refinement;
import io.ogive.internal.optimize.Roots;
import io.ogive.internal.optimize.ScaledChart;
import io.ogive.internal.optimize.SharedSample;
import io.ogive.internal.optimize.Squarem;
import io.ogive.internal.optimize.StochasticEm;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.Warnings;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the method that a user chose on a problem, and judges where it ends. */
public final class Search {
    /** EM's first steps are safe and gain most; after them Newton's are better (Ruud 1991, section 7). */
    public static final int EM_STEPS = 2;

    static final int NEWTON_LIMIT = 300;
    private static final int LINEAR_LIMIT = 20_000;

    /** Draws a row, unless the user says. */
    private static final int SIMULATED_EM_DRAWS = 100;

    private static final int FIRST_MONTE_CARLO_DRAWS = 10;

    /** A larger shared sample costs memory, and has no noise left to remove. */
    private static final int LARGEST_SHARED_SAMPLE = 10_000_000;

    /** Keeps the random numbers of a fit apart from those of a sampler with the same seed. */
    private static final long PURPOSE = -2;

    public final Path path;
    public final Stop stop;
    public final Verdict verdict;

    /** Where to take the information: the exact maximum, if simulation has left the estimate some way from it. */
    final Stop informative;

    public final List<Warning> warnings = new ArrayList<>();

    /** The other local maxima of like height, and the ends of searches that rose toward a boundary. */
    public final List<double[]> rivals = new ArrayList<>();

    private final Problem problem;
    private final Fitting options;
    private final @Nullable CompleteData model;
    private final @Nullable Likelihood likelihood;
    private final long key;
    private @Nullable SimulationNoise noise;
    private List<LocalMaximum<Path>> others = List.of();

    public Search(Problem problem, Fitting options) {
        this(problem, options, null);
    }

    /** The same from an internal θ, if one is given. */
    public Search(Problem problem, Fitting options, double @Nullable [] from) {
        this.problem = problem;
        this.options = options;
        model = problem.completeData();
        likelihood = problem.likelihood();
        key = Counters.key(options.seed(), PURPOSE);
        Method method = options.method();
        if (!applies(method)) {
            List<String> offered = Arrays.stream(Method.values())
                    .filter(this::applies)
                    .map(Method::toString)
                    .toList();
            throw new BadInputException(
                    "method " + method + " does not apply to this model; these do: " + String.join(", ", offered));
        }
        boolean fast = likelihood != null
                && EnumSet.of(Method.AUTO, Method.NEWTON, Method.OLSEN, Method.SEQUENTIAL, Method.PAIRWISE)
                        .contains(method);
        path = new Path(
                options.maxIterations().orElse(fast ? NEWTON_LIMIT : LINEAR_LIMIT + options.averaged()),
                theta -> !problem.parameterization().atEdge(theta).isEmpty(),
                Call.current().listener());
        double[] start = from != null ? from : options.start().map(this::start).orElseGet(problem::start);
        Problem.Route own = problem.ownRoutes().get(method);
        Stop reached = own == null ? run(method, start) : own.run(start, options, path);
        Judgement end = Judgement.of(problem, method, reached, path.steps());
        Optional<BoundarySearch> doubt =
                end.isSure() ? Optional.empty() : BoundarySearch.of(problem, end.newton(), end.verdict());
        if (doubt.isPresent() && !(options.maxIterations().isPresent() && path.isExhausted())) {
            end = method == Method.AUTO
                            && options.start().isEmpty()
                            && from == null
                            && problem.correlationPositions().length == 1
                    ? doubt.get()
                            .best(
                                    path,
                                    Stream.concat(
                                                    Stream.of(reached),
                                                    others.stream().map(LocalMaximum::stop))
                                            .toList())
                            .map(outcome -> adopt(outcome, reached))
                            .orElse(end)
                    : end.with(doubt.get().from(end.newton(), end.verdict()).orElse(end.verdict()));
        }
        if (method != Method.AUTO && method != Method.PAIRWISE && from == null && doubt.isEmpty()) {
            end = end.reviewed(problem, NEWTON_LIMIT);
        }
        stop = end.stop();
        verdict = end.verdict();
        informative = noise != null && verdict.status() == Status.OK ? end.newton() : stop;
        for (LocalMaximum<Path> other : others) {
            MultiStart.describe(problem, other).ifPresent(warnings::add);
        }
    }

    /** Takes the profile's answer, but keeps the search's own path and point where that is the same maximum. */
    private Judgement adopt(BoundarySearch.Outcome outcome, Stop reached) {
        Stop chosen = outcome.stop();
        boolean same = outcome.verdict() == null
                && reached.reason() == Stop.Reason.CONVERGED
                && Math.abs(chosen.logLikelihood() - reached.logLikelihood())
                        < 1e-6 * requiredLikelihood().unit();
        if (!same) {
            path.step("profile");
            path.visit(chosen.logLikelihood(), Double.NaN);
        }
        // A shallow maximum far below the chosen one may lie between the profile's grid points.
        double unit = requiredLikelihood().unit();
        Stream<LocalMaximum<Path>> missed = others.stream()
                .filter(end -> end.isInterior()
                        && end.logLikelihood() < chosen.logLikelihood() - LocalMaxima.BOUNDARY_MARGIN * unit
                        && outcome.others().stream()
                                .noneMatch(peak -> Math.abs(peak.logLikelihood() - end.logLikelihood())
                                        < CorrelationProfile.LEVEL * unit));
        others = Stream.concat(outcome.others().stream(), missed).toList();
        rivals.clear();
        rivals.addAll(outcome.rivals());
        return outcome.verdict() == null
                ? Judgement.of(problem, Method.AUTO, same ? reached : chosen, path.steps())
                : new Judgement(chosen, chosen, outcome.verdict(), true);
    }

    /** Null for a method that simulates nothing. */
    @Nullable
    SimulationNoise noise() {
        return noise;
    }

    private boolean applies(Method method) {
        if (!problem.suits(method)) {
            return false;
        }
        return problem.ownRoutes().containsKey(method)
                || switch (method) {
                    case AUTO -> true;
                    case EM, ECM, MULTICYCLE, SQUAREM -> model != null;
                    case PECM -> model != null && model.isPartitioned();
                    case NEWTON -> likelihood != null;
                    case ITERATED_NEWTON -> likelihood != null && model != null && model.isPartitioned();
                    case OLSEN -> likelihood != null && likelihood.bestChart() instanceof ScaledChart;
                    case SCORING -> likelihood != null && likelihood.offers(Curvature.EXPECTED);
                    case BHHH -> likelihood != null && likelihood.offers(Curvature.OUTER);
                    case SWITCH, BLEND -> model != null && likelihood != null && likelihood.offers(Curvature.OUTER);
                    case MCEM, MCEM_LINEAR, STEM, SIMEM ->
                        likelihood != null && model != null && model.offers(Imputation.Draws.class);
                    case SIMEM_SHARED -> likelihood != null && model != null && model.offers(Imputation.Shared.class);
                    case TWOSTEP -> TwoStep.applies(problem);
                    case SEQUENTIAL -> problem.sequential().isPresent();
                    case PAIRWISE -> problem.isPairwise();
                    case FAIR -> false;
                };
    }

    private double[] start(Map<String, Double> given) {
        List<String> names = problem.parameterization().names();
        double[] values = new double[names.size()];
        Arrays.fill(values, Double.NaN);
        given.forEach((name, value) -> values[indexInStart(name, names)] = value);
        double[] theta = problem.startAt(values);
        if (!problem.isFeasible(theta)) {
            throw new BadInputException("the start lies outside the parameter space");
        }
        return theta;
    }

    static int indexInStart(String name, List<String> names) {
        if (!names.contains(name)) {
            throw new BadInputException(
                    "the start has a parameter " + name + ", which this model lacks; it has " + Warnings.list(names));
        }
        return names.indexOf(name);
    }

    private Stop run(Method method, double[] start) {

        String kind = method.toString();
        return switch (method) {
            case AUTO, PAIRWISE -> auto(start);
            case EM -> iterate(em().expanded(), em -> em.plain(kind), start);
            case ECM, PECM -> iterate(em(), em -> em.plain(kind), start);
            case MULTICYCLE -> iterate(em(), FixedPoint::multiCycle, start);
            case SQUAREM -> iterate(em().expanded(), Squarem::new, start);
            case NEWTON -> new Quadratic(requiredLikelihood(), Curvature.OBSERVED, Chart.FLAT).climb(kind, start, path);
            case OLSEN ->
                new Quadratic(requiredLikelihood(), Curvature.OBSERVED, ScaledChart.OLSEN).climb(kind, start, path);
            case SCORING ->
                new Quadratic(
                                requiredLikelihood(),
                                Curvature.EXPECTED,
                                requiredLikelihood().bestChart())
                        .climb(kind, start, path);
            case BHHH -> new Quadratic(requiredLikelihood(), Curvature.OUTER, Chart.FLAT).climb(kind, start, path);
            case ITERATED_NEWTON -> Hybrids.iteratedNewton(requiredModel(), requiredLikelihood(), start, path);
            case SWITCH -> Hybrids.switching(requiredModel(), requiredLikelihood(), start, path);
            case BLEND -> Hybrids.blending(requiredModel(), requiredLikelihood(), start, path);
            case SIMEM ->
                simulated(k -> new Imputation.Draws(k, options.simulations().orElse(SIMULATED_EM_DRAWS)), start);
            case SIMEM_SHARED -> simulated(k -> new Imputation.Shared(new SharedSample(k, sharedSize())), start);
            case STEM, MCEM, MCEM_LINEAR -> stochastic(method, start);
            case SEQUENTIAL -> Roots.find(problem.sequential().orElseThrow(), start, path);
            case TWOSTEP -> throw new IllegalStateException(kind + " is no search for a maximum");
            case FAIR -> throw new IllegalStateException(kind + " is a model's own route");
        };
    }

    private FixedPoint em() {
        return new FixedPoint(requiredModel(), likelihood, Imputation.EXACT);
    }

    private Stop iterate(FixedPoint em, Function<FixedPoint, FixedPoint.Step> step, double[] start) {
        return em.run(step.apply(em), start, path);
    }

    private Stop auto(double[] start) {
        if (likelihood == null) {
            return iterate(em().expanded(), Squarem::new, start);
        }
        if (problem.integration().isPresent()) {
            return Refinement.climb(likelihood, start, path);
        }
        if (options.start().isEmpty() && !problem.restarts().isEmpty()) {
            return Restarts.search(problem, likelihood, start, path, warnings);
        }
        if (problem.correlationPositions().length == 0) {
            Optional<double[]> rough = options.start().isPresent() ? Optional.empty() : problem.roughMaximum();
            return Quadratic.newton(likelihood, rough.orElseGet(() -> afterFirstSteps(start)), path);
        }
        if (options.start().isPresent()) {
            return MultiStart.ascend(problem, start, EM_STEPS, path, _ -> false);
        }
        MultiStart starts = new MultiStart(problem, path);
        Stop best = starts.search(start);
        rivals.addAll(starts.rivals);
        others = starts.others;
        return best;
    }

    private double[] afterFirstSteps(double[] start) {
        if (model == null) {
            return start;
        }
        FixedPoint em = em().expanded();
        return em.run(em.plain("em"), start, path, EM_STEPS).theta();
    }

    private CompleteData requiredModel() {
        return Objects.requireNonNull(model);
    }

    private Likelihood requiredLikelihood() {
        return Objects.requireNonNull(likelihood);
    }

    /** The paper's sample is as large as the data. */
    private int sharedSize() {
        double size =
                problem.sampleDesign().observations() * options.simulations().orElse(1);
        return (int) Math.min(LARGEST_SHARED_SAMPLE, Math.ceil(size));
    }

    private Stop simulated(LongFunction<Imputation> imputation, double[] start) {
        noise = new SimulationNoise(imputation, key, 0);
        FixedPoint em = new FixedPoint(requiredModel(), likelihood, imputation.apply(key));
        Stop reached = em.run(em.plain(options.method().toString()), start, path);
        return new Stop(reached.reason(), reached.theta(), Double.NaN);
    }

    private Stop stochastic(Method method, double[] start) {
        StochasticEm chain =
                new StochasticEm(requiredModel(), requiredLikelihood(), start, key, method.toString(), path);
        Stop reached = switch (method) {
            case STEM -> chain.stationary(options.simulations().orElse(1), options.averaged());
            case MCEM_LINEAR -> chain.linear(options.monteCarloError());
            default ->
                chain.growing(
                        options.simulations().orElse(FIRST_MONTE_CARLO_DRAWS),
                        options.simulations().isEmpty(),
                        options.monteCarloError());
        };
        noise = new SimulationNoise(k -> new Imputation.Draws(k, chain.draws()), key, chain.averaged());
        return reached;
    }
}
