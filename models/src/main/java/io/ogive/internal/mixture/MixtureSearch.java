package io.ogive.internal.mixture;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.fit.Search;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.FixedPoint;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.LocalMaxima;
import io.ogive.internal.optimize.LocalMaximum;
import io.ogive.internal.optimize.Methods;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Squarem;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.Warnings;
import java.util.List;
import java.util.Locale;

/**
 * The starts of a mixture, which run on a subsample if there are many units. The sequential estimator runs every start
 * itself. Any other method leaves them to {@code auto}, and then repeats the search that won.
 */
final class MixtureSearch {
    /** Steps of SQUAREM before Newton's method, which would jump between local maxima this early. */
    private static final int SQUAREM_STEPS = 6;

    /** So many starts at the best local maximum leave little doubt of it. */
    private static final int AGREEMENT = 3;

    /** A score statistic of this much for each parameter is not due to sampling error. */
    private static final double FAR = 4;

    /** The most local maxima of a subsample that are finished on all units. */
    private static final int MOST_FINISHED = 5;

    @SuppressWarnings("ArrayRecordComponent")
    private record Run(Search search, double[] start) {}

    final int starts;

    /** Known after {@link #run}, as is the next. */
    int startsAtBest = 1;

    double[] theta = new double[0];

    private final MixtureProblem problem;
    private final Fitting options;
    private final Fitting screening;
    private final double unit;

    MixtureSearch(MixtureProblem problem, int starts, Fitting options) {
        this.problem = problem;
        this.options = options;
        this.starts = options.start().isPresent() || problem.layout.classes() == 1 ? 1 : starts;
        screening =
                options.method() == Method.SEQUENTIAL || options.method() == Method.AUTO ? options : Fitting.defaults();
        unit = problem.likelihood().unit();
    }

    Search run() {
        Search search = options.start().isPresent()
                ? new Search(problem, options)
                : problem.layout.classes() == 1 ? singleClass() : best();
        theta = search.stop.theta();
        if (options.method() == Method.SEQUENTIAL && search.verdict.status() == Status.OK) {
            compareWithMaximum(search.warnings);
        }
        return search;
    }

    /** Both estimators are consistent, so the score statistic at a root should be within sampling error. */
    private void compareWithMaximum(List<Warning> warnings) {
        Evaluation at = problem.likelihood().evaluate(theta, Curvature.OUTER);
        if (at.isFinite() && Direction.of(at.information(), at.score).criterion() / unit > FAR * theta.length) {
            warnings.add(Warnings.of(
                    Warning.Code.UNCERTAIN_MAXIMUM,
                    "the sequential estimate is far from a maximum of the likelihood; check that no equation depends"
                            + " on a later one's response, and compare it with the method auto"));
        }
    }

    /** A single class uses the model's own search, with its own starts. */
    private Search singleClass() {
        if (options.method() != Method.AUTO
                || problem.component.withoutClasses().isEmpty()) {
            return new Search(problem, options);
        }
        Search own = new Search(problem.component.withoutClasses().get(), options);
        Search search = new Search(problem, options, own.stop.theta());
        search.warnings.addAll(own.warnings);
        return search;
    }

    private Search best() {
        Component subsample = problem.component.forSearching(problem.layout.classes());
        LocalMaxima<Run> maxima = subsample.equals(problem.component)
                ? noMaxima()
                : onAllUnits(searchAll(new MixtureProblem(subsample, problem.layout.classes())));
        // A small class, or a rare level, may have too few rows in a subsample.
        if (maxima.all().stream().noneMatch(LocalMaximum::isInterior)) {
            maxima = searchAll(problem);
        } else if (problem.component.withoutLevels().isPresent()) {
            searchWithPooledLevels(problem, new StartingValues(problem, options.seed()), maxima);
        }
        LocalMaximum<Run> best = maxima.best();
        startsAtBest = Math.max(1, best.starts());
        Search search = options.method() == screening.method() ? best.search().search : repeat(best);
        warn(best, maxima.all(), search.warnings);
        return search;
    }

    /** A root of the sequential estimator is no maximum, so no boundary's likelihood outranks it. */
    private LocalMaxima<Run> noMaxima() {
        return new LocalMaxima<>(
                unit,
                options.method() == Method.SEQUENTIAL ? Double.POSITIVE_INFINITY : LocalMaxima.BOUNDARY_MARGIN,
                (known, end) -> known.hasLogLikelihood(end.logLikelihood(), unit)
                        && known.status() == end.status()
                        && known.degenerate() == end.degenerate());
    }

    private LocalMaxima<Run> searchAll(MixtureProblem on) {
        StartingValues seeded = new StartingValues(on, options.seed());
        LocalMaxima<Run> maxima = noMaxima();
        for (int s = 0; s < starts; s++) {
            maxima.add(searchFrom(on, seeded.get(s), 1));
        }
        if (starts == 1 || !on.isFeasible(maxima.best().theta())) {
            return maxima;
        }
        for (double[] start : seeded.withNarrowClass(maxima.best().theta())) {
            maxima.add(searchFrom(on, start, 0));
        }
        searchWithPooledLevels(on, seeded, maxima);
        // Where the starts disagree, the best has most classes right, and moving one finds more than a new start would.
        int patience = 2 * on.layout.classes();
        for (int move = 0, idle = 0; idle < patience && move < starts; move++) {
            LocalMaximum<Run> best = maxima.best();
            if (best.starts() >= AGREEMENT || !on.isFeasible(best.theta())) {
                break;
            }
            maxima.add(searchFrom(on, seeded.split(best.theta(), move), 0));
            idle = maxima.best().search().equals(best.search()) ? idle + 1 : 0;
        }
        return maxima;
    }

    private void searchWithPooledLevels(MixtureProblem on, StartingValues seeded, LocalMaxima<Run> maxima) {
        seeded.withPooledLevels(maxima.best().theta()).ifPresent(start -> maxima.add(searchFrom(on, start, 0)));
    }

    private LocalMaximum<Run> searchFrom(MixtureProblem on, double[] start, int count) {
        double[] from = screening.method() == Method.AUTO ? afterSquarem(on, start) : start;
        return endOf(on, new Run(new Search(on, screening, from), start), count);
    }

    private static double[] afterSquarem(MixtureProblem on, double[] start) {
        FixedPoint em = new FixedPoint(on.completeData(), on.likelihood(), Imputation.EXACT);
        try {
            double[] theta = em.run(new Squarem(em), start, new Path(SQUAREM_STEPS, _ -> false))
                    .theta();
            return on.isFeasible(theta) ? theta : start;
        } catch (SingularMatrixException singular) {
            return start;
        }
    }

    private static LocalMaximum<Run> endOf(MixtureProblem on, Run run, int count) {
        Stop stop = run.search.stop;
        Status status = run.search.verdict.status();
        boolean degenerate = status != Status.OK
                && (!on.isFeasible(stop.theta()) || on.degeneracy(stop.theta()).isPresent());
        return new LocalMaximum<>(run, stop, status, degenerate, count);
    }

    private LocalMaxima<Run> onAllUnits(LocalMaxima<Run> found) {
        LocalMaxima<Run> maxima = noMaxima();
        found.contenders().stream()
                .filter(end -> !end.degenerate()
                        || problem.parameterization().atEdge(end.theta()).isEmpty())
                .limit(MOST_FINISHED)
                .map(end ->
                        endOf(problem, new Run(new Search(problem, screening, end.theta()), end.theta()), end.starts()))
                .forEach(maxima::add);
        return maxima;
    }

    /** A simulated method would wander from a far start, and any other may end at another local maximum. */
    private Search repeat(LocalMaximum<Run> best) {
        if (!Methods.simulatesEStep(options.method())) {
            Search search = new Search(problem, options, best.search().start);
            if (search.stop.reason() == Stop.Reason.ITERATION_LIMIT
                    || best.hasLogLikelihood(search.stop.logLikelihood(), unit)) {
                return search;
            }
        }
        return new Search(problem, options, best.theta());
    }

    private void warn(LocalMaximum<Run> best, List<LocalMaximum<Run>> maxima, List<Warning> warnings) {
        if (!best.isInterior()) {
            maxima.stream()
                    .filter(LocalMaximum::isInterior)
                    .findFirst()
                    .ifPresent(other -> warnings.add(Warnings.of(
                            Warning.Code.ANOTHER_MAXIMUM,
                            String.format(
                                    Locale.ROOT,
                                    "the likelihood also has a lower, interior maximum, of %.3f",
                                    other.logLikelihood()))));
            return;
        }
        if (best.starts() <= 1 && starts > 1) {
            warnings.add(Warnings.of(
                    Warning.Code.UNCERTAIN_MAXIMUM,
                    "only 1 of " + starts + " starts reached this maximum, so more starts may find a higher one"));
        }
        maxima.stream()
                .takeWhile(other -> !other.equals(best))
                .findFirst()
                .ifPresent(other -> warnings.add(Warnings.of(
                        Warning.Code.RISES_TO_BOUNDARY,
                        String.format(
                                Locale.ROOT,
                                "a start that reached a higher log-likelihood, %.3f, was set aside (%s)",
                                other.logLikelihood(),
                                other.search().search.verdict.message()))));
    }
}
