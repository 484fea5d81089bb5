package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.LineSearch.Iterate;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic methods under a line search: Newton's with the observed information, scoring with the expected, and BHHH
 * (Berndt, Hall, Hall and Hausman 1974) with the outer product. {@link Hybrids} changes the step, and keeps the rest.
 *
 * <p>Each step takes a fresh matrix. After the start from a subsample, a million-row fit needs only about four.
 */
public final class Quadratic {

    /** One iteration. */
    interface Step {
        /** Takes the step and tells the path its kind; null if no step gains anything. */
        @Nullable
        Iterate from(Iterate here, Direction direction, Path path);
    }

    private final Likelihood likelihood;
    private final Curvature curvature;
    private final Chart chart;

    public Quadratic(Likelihood likelihood, Curvature curvature, Chart chart) {
        this.likelihood = likelihood;
        this.curvature = curvature;
        this.chart = chart;
    }

    /** Newton's method in the coordinates that suit the model. */
    public static Stop newton(Likelihood likelihood, double[] start, Path path) {
        return new Quadratic(likelihood, Curvature.OBSERVED, likelihood.bestChart()).climb("newton", start, path);
    }

    /** The maximum of a concave function to the last digits, as an M-step that is to be differentiated needs it. */
    public static double[] polish(Likelihood concave, double[] start, Path path) {
        Stop stop = newton(concave, start, path);
        Evaluation at = stop.observed();
        return at == null || stop.reason() != Stop.Reason.CONVERGED
                ? stop.theta()
                : Vectors.plus(
                        stop.theta(),
                        1,
                        Direction.of(at.information(), at.score).step());
    }

    /** Newton's steps toward a maximum, until one starts within a standard error of it and so all but lands there. */
    public static double[] approach(Likelihood likelihood, double[] start, int mostSteps) {
        return approach(likelihood, start, mostSteps, 1).theta();
    }

    /** The same until one starts within a given squared distance. */
    public static Stop approach(Likelihood likelihood, double[] start, int mostSteps, double criterion) {
        Quadratic newton = new Quadratic(likelihood, Curvature.OBSERVED, Chart.FLAT);
        Iterate here = new Iterate(start, likelihood.evaluate(start, Curvature.OBSERVED));
        for (int step = 0; step < mostSteps && here.evaluation().isFinite(); step++) {
            Direction direction = Direction.of(here.evaluation().information(), here.evaluation().score);
            Iterate next = newton.along(here, direction.step());
            here = next == null ? here : next;
            if (next == null || direction.criterion() < criterion * likelihood.unit()) {
                break;
            }
        }
        return new Stop(Stop.Reason.HANDED_OVER, here.theta(), here.evaluation().logLikelihood);
    }

    public Stop climb(String kind, double[] start, Path path) {
        Step full = (here, direction, _) -> {
            Evaluation at = here.evaluation();
            return recorded(along(here, chart.confine(direction.step(), information(at), at.score)), kind, path);
        };
        return climb(full, curvature == Curvature.OBSERVED, start, path);
    }

    /** Only a Hessian changes with the coordinates. */
    private Matrix information(Evaluation at) {
        return curvature == Curvature.OBSERVED ? chart.information(at) : at.information();
    }

    @Nullable
    Iterate along(Iterate from, double[] step) {
        return LineSearch.along(likelihood, curvature, chart, from.theta(), from.evaluation(), step);
    }

    static @Nullable Iterate recorded(@Nullable Iterate iterate, String kind, Path path) {
        if (iterate != null) {
            path.step(kind);
        }
        return iterate;
    }

    /** Only whole Newton steps have the rate that tells a maximum from divergence. */
    Stop climb(Step step, boolean newton, double[] start, Path path) {
        Progress progress = new Progress(newton, likelihood.unit());
        Iterate here = new Iterate(start, likelihood.evaluate(start, curvature));
        if (!here.evaluation().isFinite()) {
            path.visit(here.evaluation().logLikelihood, Double.NaN);
            return new Stop(Stop.Reason.STALLED, start, here.evaluation().logLikelihood);
        }
        while (true) {
            Evaluation at = here.evaluation();
            Direction direction = Direction.of(information(at), at.score);
            path.visit(at.logLikelihood, direction.criterion());
            Stop.Reason reason = likelihood.tolerance().isMet(direction, likelihood.unit())
                    ? Stop.Reason.CONVERGED
                    : progress.judge(direction.criterion());
            if (reason == null) {
                reason = Progress.barred(path, here.theta());
            }
            Iterate next = reason == null ? step.from(here, direction, path) : null;
            if (next == null) {
                return new Stop(
                        reason == null ? progress.stuck() : reason, here.theta(), at.logLikelihood, newton ? at : null);
            }
            here = next;
        }
    }
}
