package io.ogive.internal.algorithm;

/**
 * The quadratic methods under a line search: Newton's with the observed information, scoring with the expected, and BHHH
 * (Berndt, Hall, Hall and Hausman 1974) with the outer product.
 */
public final class Quadratic {
    private Quadratic() {}

    /** Newton's method in the coordinates that suit the model. */
    public static Stop newton(Likelihood likelihood, double[] start, Path path) {
        return climb(likelihood, Curvature.OBSERVED, likelihood.bestChart(), "newton", start, path);
    }

    public static Stop climb(
            Likelihood likelihood, Curvature curvature, Chart chart, String kind, double[] start, Path path) {
        boolean newton = curvature == Curvature.OBSERVED;
        Progress progress = new Progress(newton, likelihood.unit());
        double[] theta = start;
        Evaluation at = likelihood.evaluate(theta, curvature);
        if (!at.isFinite()) {
            path.visit(at.logLikelihood, Double.NaN);
            return new Stop(Stop.Reason.STALLED, theta, at.logLikelihood);
        }
        while (true) {
            Direction direction = Direction.of(chart.information(at), at.score);
            path.visit(at.logLikelihood, direction.criterion());
            Stop.Reason reason = progress.judge(direction.criterion());
            if (reason == null) {
                reason = Progress.barred(path, theta);
            }
            if (reason == null) {
                LineSearch.Landing next = LineSearch.along(likelihood, curvature, chart, theta, at, direction.step());
                if (next != null) {
                    theta = next.theta();
                    at = next.evaluation();
                    path.step(kind);
                    continue;
                }
                reason = progress.stuck();
            }
            return new Stop(reason, theta, at.logLikelihood, newton ? at : null);
        }
    }
}
