package io.ogive.internal.fit;

import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.LocalMaxima;
import io.ogive.internal.optimize.LocalMaximum;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.Warnings;
import java.util.List;
import java.util.Locale;

/** Newton's method from one start, and from a problem's {@link Problem#restarts} if that finds no interior maximum. */
final class Restarts {
    private Restarts() {}

    /** Leaves in the empty path the iterations of the search that won, and warns of a boundary that is higher. */
    static Stop search(Problem problem, Likelihood likelihood, double[] start, Path path, List<Warning> warnings) {
        LocalMaxima<Path> maxima = new LocalMaxima<>(likelihood.unit(), LocalMaxima.BOUNDARY_MARGIN, (_, _) -> false);
        maxima.add(ascend(likelihood, start, path.fresh()));
        if (maxima.best().status() == Status.BOUNDARY && problem.separation().isEmpty()) {
            problem.restarts().forEach(other -> maxima.add(ascend(likelihood, other, path.fresh())));
        }
        LocalMaximum<Path> best = maxima.best();
        LocalMaximum<Path> highest = maxima.all().getFirst();
        if (!highest.equals(best)) {
            warnings.add(Warnings.of(
                    Warning.Code.RISES_TO_BOUNDARY,
                    String.format(
                            Locale.ROOT,
                            "another start rose higher, by %.3f, toward a boundary",
                            highest.logLikelihood() - best.logLikelihood())));
        }
        path.follow(best.search());
        return best.stop();
    }

    private static LocalMaximum<Path> ascend(Likelihood likelihood, double[] start, Path path) {
        Stop stop = Quadratic.newton(likelihood, start, path);
        return new LocalMaximum<>(path, stop, MultiStart.status(stop), false, 1);
    }
}
