package io.ogive.internal.optimize;

/** The search on a likelihood whose integrals can be made more accurate. Early steps are cheap, and the last ones are accurate. */
public final class Refinement {
    /** Newton's steps before the first check. Each later round is twice as long, so that a divergence has time to show. */
    private static final int FIRST_ROUND = 3;

    private Refinement() {}

    public static Stop climb(Likelihood likelihood, double[] start, Path path) {
        double[] theta = start;
        if (likelihood.guide() == Curvature.EXPECTED) {
            // Far from the maximum, a fresh cheap matrix beats an updated one.
            path.pauseAfter(FIRST_ROUND);
            theta = new Quadratic(likelihood, Curvature.EXPECTED, Chart.FLAT)
                    .climb("scoring", theta, path)
                    .theta();
            path.pauseAfter(Integer.MAX_VALUE);
        }
        for (boolean rough = !likelihood.hasAnalyticHessian(); rough; ) {
            theta = QuasiNewton.climb(likelihood, theta, path, _ -> false).theta();
            rough = refined(likelihood, theta, path);
        }
        for (int round = FIRST_ROUND; ; round *= 2) {
            path.pauseAfter(round);
            Stop stop = Quadratic.newton(likelihood, theta, path);
            path.pauseAfter(Integer.MAX_VALUE);
            theta = stop.theta();
            if (refined(likelihood, theta, path)) {
                round = FIRST_ROUND;
            } else if (stop.reason() != Stop.Reason.ITERATION_LIMIT || path.isExhausted()) {
                return stop;
            }
        }
    }

    private static boolean refined(Likelihood likelihood, double[] theta, Path path) {
        boolean any = false;
        while (!path.isExhausted() && likelihood.refine(theta)) {
            any = true;
        }
        return any;
    }
}
