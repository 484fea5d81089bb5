package io.ogive.internal.fit;

import io.ogive.Method;
import io.ogive.Status;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.VanishingScale;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import java.util.Optional;

/**
 * The verdict on where a search ended.
 *
 * @param newton where Newton's method goes from there
 * @param isSure whether the model itself gave the verdict, and not the local shape of its likelihood
 */
record Judgement(Stop stop, Stop newton, Verdict verdict, boolean isSure) {
    static Judgement of(Problem problem, Method method, Stop reached, int steps) {
        Likelihood likelihood = problem.likelihood();
        Parameterization names = problem.parameterization();
        Stop stop = Double.isNaN(reached.logLikelihood()) && likelihood != null
                ? new Stop(
                        reached.reason(),
                        reached.theta(),
                        likelihood.evaluate(reached.theta(), Curvature.NONE).logLikelihood)
                : reached;
        Optional<Verdict> own = problem.flaw(stop.theta());
        if (own.isEmpty() && method == Method.SEQUENTIAL && stop.reason() == Stop.Reason.CONVERGED) {
            own = problem.sequential()
                    .filter(equations -> !equations.areScores())
                    .map(equations -> Verdict.atRoot(names, stop.theta(), equations));
        }
        if (own.isPresent()) {
            return new Judgement(stop, stop, own.get(), true);
        }
        Stop newton = Verdict.continued(stop, names, likelihood);
        Verdict local = Verdict.on(stop, newton, steps, names, likelihood);
        if (local.status() == Status.OK
                && likelihood != null
                && problem.mayHaveCurvedRidge()
                && !Verdict.isClearOfRidge(newton)) {
            local = Verdict.ridge(names, newton.theta(), likelihood);
        }
        if (likelihood != null && local.status() != Status.BOUNDARY) {
            local = VanishingScale.at(newton, names, likelihood, problem::start).orElse(local);
        }
        Optional<Verdict> separation = local.status() == Status.OK ? Optional.empty() : problem.separation();
        return new Judgement(stop, newton, separation.orElse(local), separation.isPresent());
    }

    /**
     * Why there is no maximum is a fact of the data, but the local shape at which a method gives up can mislead: far along a ridge
     * the information is singular to rounding. So the cause is that which Newton's method finds in the model's best chart.
     */
    Judgement reviewed(Problem problem, int limit) {
        Likelihood likelihood = problem.likelihood();
        if (isSure
                || likelihood == null
                || !(verdict.status() == Status.SEPARATION || verdict.status() == Status.NOT_IDENTIFIED)) {
            return this;
        }
        Path path = new Path(
                limit, theta -> !problem.parameterization().atEdge(theta).isEmpty());
        Stop reached = Quadratic.newton(likelihood, problem.start(), path);
        Verdict second = of(problem, Method.AUTO, reached, path.steps()).verdict;
        boolean cause = second.status() == Status.BOUNDARY || second.status() == Status.SEPARATION;
        return cause && second.status() != verdict.status() ? with(second) : this;
    }

    Judgement with(Verdict other) {
        return new Judgement(stop, newton, other, isSure);
    }
}
