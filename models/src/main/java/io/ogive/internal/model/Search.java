package io.ogive.internal.model;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.internal.algorithm.FixedPoint;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.algorithm.Path;
import io.ogive.internal.algorithm.Quadratic;
import io.ogive.internal.algorithm.Stop;
import io.ogive.internal.inference.Verdict;

/** Runs the method that a user chose on a problem, and judges where it ends. */
public record Search(Stop stop, Path path, Verdict verdict) {
    /** EM's first steps are safe and gain most; after them Newton's are better (Ruud 1991, section 7). */
    private static final int EM_STEPS = 2;

    private static final int QUADRATIC_LIMIT = 200;
    private static final int LINEAR_LIMIT = 20_000;

    public static Search run(Problem problem, Fitting options) {
        int limit = options.maxIterations().orElse(options.method() == Method.AUTO ? QUADRATIC_LIMIT : LINEAR_LIMIT);
        Path path = new Path(
                limit, theta -> !problem.parameterization().atEdge(theta).isEmpty());
        Likelihood likelihood = problem.likelihood();
        FixedPoint em = new FixedPoint(problem.completeData(), likelihood);
        Stop stop;
        if (options.method() == Method.EM || likelihood == null) {
            stop = em.run(em.plain(), problem.start(), path);
        } else {
            stop = Quadratic.newton(
                    likelihood,
                    em.run(em.plain(), problem.start(), path, EM_STEPS, 0).theta(),
                    path);
        }
        return new Search(stop, path, Verdict.on(stop, path.steps(), problem.parameterization(), likelihood));
    }
}
