package io.ogive.internal.mixture;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.fit.MultiStart;
import io.ogive.internal.fit.Search;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.FixedPoint;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Methods;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Squarem;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * Climbs from several starts, on a subsample if there are many units, and chooses among the local maxima. The sequential
 * estimator takes every start itself. Any other method leaves them to {@code auto}, and then repeats the winning climb.
 */
final class MixtureSearch {
    /** Steps of accelerated EM before Newton's method, which would leap between local maxima this early. */
    private static final int SETTLING_STEPS = 6;

    /** Local maxima whose log-likelihoods differ by less than this are one. */
    private static final double SAME_HEIGHT = 1e-4;

    /** So many starts at the best local maximum leave little doubt of it. */
    private static final int AGREEMENT = 3;

    /** A score statistic of this much for each parameter is not due to sampling error. */
    private static final double FAR = 4;

    /** The most local maxima of a subsample that are finished on all units. */
    private static final int MOST_FINISHED = 5;

    /** Where some starts ended, and where the last climb of the first of them began. */
    @SuppressWarnings("ArrayRecordComponent")
    private record LocalMaximum(Search search, double[] origin, int starts, boolean degenerate) {
        double height() {
            return Double.isFinite(search.stop.logLikelihood())
                    ? search.stop.logLikelihood()
                    : Double.NEGATIVE_INFINITY;
        }

        boolean isRegular() {
            return search.verdict.status() == Status.OK;
        }
    }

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
                : problem.layout.classes() == 1 ? alone() : best();
        theta = search.stop.theta();
        if (options.method() == Method.SEQUENTIAL && search.verdict.status() == Status.OK) {
            compareWithMaximum(search.warnings);
        }
        return search;
    }

    /** Both estimators are consistent, so the likelihood's scores at a root should be no larger than chance makes them. */
    private void compareWithMaximum(List<Warning> warnings) {
        Evaluation at = problem.likelihood().evaluate(theta, Curvature.OUTER);
        if (at.isFinite() && Direction.of(at.information(), at.score).criterion() / unit > FAR * theta.length) {
            warnings.add(Warnings.of(
                    Warning.Code.UNCERTAIN_MAXIMUM,
                    "the sequential estimate is far from a maximum of the likelihood; check that no equation depends"
                            + " on a later one's response, and compare it with the method auto"));
        }
    }

    /** One class has the model's own search, which knows where its maxima lie. */
    private Search alone() {
        if (options.method() != Method.AUTO || problem.component.alone().isEmpty()) {
            return new Search(problem, options);
        }
        Search own = new Search(problem.component.alone().get(), options);
        Search search = new Search(problem, options, own.stop.theta());
        search.warnings.addAll(own.warnings);
        return search;
    }

    private Search best() {
        Component fewer = problem.component.forSearching(problem.layout.classes());
        List<LocalMaximum> maxima = List.of();
        if (!fewer.equals(problem.component)) {
            maxima = finish(climbAll(new MixtureProblem(fewer, problem.layout.classes())));
        }
        // A small class, or a rare level, may have too few rows in a subsample.
        if (maxima.stream().noneMatch(LocalMaximum::isRegular)) {
            maxima = climbAll(problem);
        } else if (problem.component.withoutLevels().isPresent()) {
            level(problem, new Starts(problem, options.seed()), maxima);
        }
        LocalMaximum best = choose(maxima);
        startsAtBest = Math.max(1, best.starts);
        Search search = options.method() == screening.method() ? best.search : repeat(best);
        warn(best, maxima, search.warnings);
        return search;
    }

    private List<LocalMaximum> climbAll(MixtureProblem on) {
        Starts seeded = new Starts(on, options.seed());
        List<LocalMaximum> maxima = new ArrayList<>();
        for (int s = 0; s < starts; s++) {
            climb(on, seeded.get(s), 1, maxima);
        }
        if (starts == 1 || !on.isFeasible(choose(maxima).search.stop.theta())) {
            return maxima;
        }

        for (double[] start : seeded.narrow(choose(maxima).search.stop.theta())) {
            climb(on, start, 0, maxima);
        }
        level(on, seeded, maxima);
        // Where the starts disagree, the best has most classes right, and moving one finds more than a new start would.
        int classes = on.layout.classes();
        for (int move = 0, idle = 0; idle < 2 * classes && move < starts && choose(maxima).starts < AGREEMENT; move++) {
            LocalMaximum best = choose(maxima);
            if (!on.isFeasible(best.search.stop.theta())) {
                break;
            }
            climb(on, seeded.split(best.search.stop.theta(), move), 0, maxima);
            idle = choose(maxima).search.equals(best.search) ? idle + 1 : 0;
        }
        return maxima;
    }

    private void level(MixtureProblem on, Starts seeded, List<LocalMaximum> maxima) {
        seeded.levelled(choose(maxima).search.stop.theta()).ifPresent(start -> climb(on, start, 0, maxima));
    }

    private void climb(MixtureProblem on, double[] start, int count, List<LocalMaximum> maxima) {
        add(
                on,
                new Search(on, screening, screening.method() == Method.AUTO ? settled(on, start) : start),
                start,
                count,
                maxima);
    }

    private static double[] settled(MixtureProblem on, double[] start) {
        FixedPoint em = new FixedPoint(on.completeData(), on.likelihood(), Imputation.EXACT);
        try {
            double[] theta = em.run(new Squarem(em), start, new Path(SETTLING_STEPS, _ -> false))
                    .theta();
            return on.isFeasible(theta) ? theta : start;
        } catch (SingularMatrixException singular) {
            return start;
        }
    }

    /** Keeps the local maxima distinct, and in order of height. */
    private void add(MixtureProblem on, Search search, double[] origin, int count, List<LocalMaximum> maxima) {
        double[] end = search.stop.theta();
        boolean degenerate = search.verdict.status() != Status.OK
                && (!on.isFeasible(end) || on.degeneracy(end).isPresent());
        LocalMaximum maximum = new LocalMaximum(search, origin, count, degenerate);
        for (int i = 0; i < maxima.size(); i++) {
            LocalMaximum known = maxima.get(i);
            if (Math.abs(known.height() - maximum.height()) < SAME_HEIGHT * unit
                    && known.degenerate == degenerate
                    && known.search.verdict.status() == search.verdict.status()) {
                maxima.set(i, new LocalMaximum(known.search, known.origin, known.starts + count, degenerate));
                return;
            }
        }
        maxima.add(maximum);
        maxima.sort(Comparator.comparingDouble(LocalMaximum::height).reversed());
    }

    private List<LocalMaximum> finish(List<LocalMaximum> found) {
        double floor = choose(found).height() - MultiStart.HOPELESS * unit;
        List<LocalMaximum> maxima = new ArrayList<>();
        found.stream()
                .filter(maximum -> maximum.height() > floor)
                .filter(maximum -> problem.parameterization()
                                .atEdge(maximum.search.stop.theta())
                                .isEmpty()
                        || !maximum.degenerate)
                .sorted(Comparator.comparing(maximum -> !maximum.equals(choose(found))))
                .limit(MOST_FINISHED)
                .forEach(maximum -> {
                    double[] start = maximum.search.stop.theta();
                    add(problem, new Search(problem, screening, start), start, maximum.starts, maxima);
                });
        return maxima;
    }

    /** The highest root, or the highest regular maximum unless another end is well above it. A degenerate one comes last. */
    private LocalMaximum choose(List<LocalMaximum> maxima) {
        double margin =
                options.method() == Method.SEQUENTIAL ? Double.POSITIVE_INFINITY : MultiStart.BOUNDARY_MARGIN * unit;
        LocalMaximum highest = maxima.stream()
                .filter(maximum -> !maximum.degenerate)
                .findFirst()
                .orElse(maxima.getFirst());
        return maxima.stream()
                .filter(maximum -> maximum.isRegular() && maximum.height() >= highest.height() - margin)
                .findFirst()
                .orElse(highest);
    }

    /** A simulated method would wander from a far start, and any other may end at another local maximum. */
    private Search repeat(LocalMaximum best) {
        if (!Methods.simulatesEStep(options.method())) {
            Search search = new Search(problem, options, best.origin);
            if (search.stop.reason() == Stop.Reason.ITERATION_LIMIT
                    || Math.abs(search.stop.logLikelihood() - best.height()) < SAME_HEIGHT * unit) {
                return search;
            }
        }
        return new Search(problem, options, best.search.stop.theta());
    }

    private void warn(LocalMaximum best, List<LocalMaximum> maxima, List<Warning> warnings) {
        if (!best.isRegular()) {
            maxima.stream()
                    .filter(LocalMaximum::isRegular)
                    .findFirst()
                    .ifPresent(other -> warnings.add(Warnings.of(
                            Warning.Code.ANOTHER_MAXIMUM,
                            String.format(
                                    Locale.ROOT,
                                    "the likelihood also has a lower, interior maximum, of %.3f",
                                    other.height()))));
            return;
        }
        if (best.starts <= 1 && starts > 1) {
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
                                other.height(),
                                other.search.verdict.message()))));
    }
}
