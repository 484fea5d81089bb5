package io.ogive.internal.inference;

import io.ogive.Status;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Finds a boundary of het() that a search cannot follow. Censored or discrete rows that a vanishing σ predicts perfectly lose
 * their information so fast that Newton's method seems to converge, or to be on a ridge. A coefficient of log σ then has a far
 * larger variance than where σ is constant, which a true ridge would run through as well.
 */
public final class VanishingScale {
    /** A coefficient whose standard error is under this many of its units needs no second look. */
    private static final double IMPRECISE = 0.5;

    /** A hundredfold standard error. */
    private static final double INFLATED = 1e4;

    private VanishingScale() {}

    /** Takes where Newton's method ended, and a point at which σ is constant. */
    public static Optional<Verdict> at(
            Stop end, Parameterization names, Likelihood likelihood, Supplier<double[]> constantScale) {
        List<Integer> all = IntStream.range(0, names.entries().size()).boxed().toList();
        List<Integer> suspects = new ArrayList<>(all);
        suspects.removeIf(i -> !(names.entries().get(i).id() instanceof ParameterId.ScaleCoefficient));
        Evaluation observed = end.observed();
        if (observed == null || suspects.isEmpty()) {
            return Optional.empty();
        }
        Evaluation at = Cholesky.of(observed.information()) == null
                ? likelihood.evaluate(end.theta(), Curvature.OUTER)
                : observed;
        suspects.removeIf(i -> Math.sqrt(variance(i, names, end.theta(), at) * likelihood.unit())
                < IMPRECISE * names.entries().get(i).unit());
        if (suspects.isEmpty()) {
            return Optional.empty();
        }
        double[] theta = constantScale.get();
        Evaluation outer = likelihood.evaluate(theta, Curvature.OUTER);
        if (!outer.isFinite()
                || Verdict.identification(names, theta, outer.information()).status() != Status.OK) {
            return Optional.empty();
        }
        suspects.removeIf(i -> variance(i, names, end.theta(), at) < INFLATED * variance(i, names, theta, outer));
        return suspects.isEmpty()
                ? Optional.empty()
                : Optional.of(new Verdict(
                        Status.BOUNDARY,
                        Verdict.boundary(names, theta, suspects).message(),
                        all));
    }

    private static double variance(int entry, Parameterization names, double[] theta, Evaluation at) {
        return Direction.of(at.information(), names.jacobian(theta).toRows()[entry])
                .criterion();
    }
}
