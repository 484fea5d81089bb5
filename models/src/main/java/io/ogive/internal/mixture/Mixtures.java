package io.ogive.internal.mixture;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.MixtureFit;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.model.Problem;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.runtime.CostModel;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits mixtures from end to end. */
public final class Mixtures {
    private static final int STARTS_PER_CLASS = 10;

    /** About what the starts cost, by which the kernel is chosen. */
    private static final double PASSES = 1_000;

    private Mixtures() {}

    /** One fit for each number of classes from the spec's up to a most. */
    public static List<MixtureFit> fit(MixtureSpec spec, int most, Fitting options) {
        ModelSpec equations = spec.equations();
        if (equations == null) {
            try (Arena arena = Arena.ofShared()) {
                return fit(new UserComponent(Objects.requireNonNull(spec.own()), arena), spec, most, options);
            }
        }
        try (PackedData data = PackedData.open(equations, options, Math.max(PASSES, CostModel.passes(options)))) {
            return fit(new PackedComponent(data, spec.commonVariance(), options), spec, most, options);
        }
    }

    /** The problem alone, for timing its passes. */
    public static Problem problem(PackedData data, int classes, Fitting options) {
        return new MixtureProblem(new PackedComponent(data, false, options), classes);
    }

    private static List<MixtureFit> fit(Component component, MixtureSpec spec, int most, Fitting options) {
        int capacity = Math.clamp(component.capacity(), 1, MixtureSpec.MOST_CLASSES);
        if (spec.classes() > capacity) {
            throw new BadInputException(spec.classes() + " classes are more than the data can carry, which is "
                    + capacity + " at most: each class needs a unit, and " + Component.ROWS_PER_PARAMETER
                    + " rows that show the response for each of its parameters");
        }
        if (most > spec.classes() && options.start().isPresent()) {
            throw new BadInputException("a start is for one number of classes, not for several");
        }
        return IntStream.rangeClosed(spec.classes(), Math.min(most, capacity))
                .mapToObj(classes -> fit(new MixtureProblem(component, classes), spec, options))
                .toList();
    }

    private static MixtureFit fit(MixtureProblem problem, MixtureSpec spec, Fitting options) {
        int classes = problem.layout.classes();
        MixtureSearch search = new MixtureSearch(
                problem, spec.starts() > 0 ? spec.starts() : STARTS_PER_CLASS * (classes - 1), options);
        Fit fit = Estimation.fit(problem, options, search::run);
        ClassProbabilityCollector probabilities =
                spec.keepsProbabilities() ? new ClassProbabilityCollector(problem, search.theta) : null;
        // At a boundary the fit says so, and there are no probabilities to give.
        double entropy = problem.exactMemberships(
                        search.theta, probabilities == null ? MembershipPass.Sink.NONE : probabilities)
                .map(MembershipPass::entropy)
                .orElse(Double.NaN);
        double weight = problem.component.units().weight();
        double units = problem.sampleDesign().independent();
        // Sampling weights leave the log-likelihood's scale arbitrary, so the criteria take them as summing to the
        // units.
        double deviance = -2 * fit.logLikelihood() * units / weight;
        return new MixtureResult(
                fit,
                classes,
                units,
                deviance + 2 * problem.layout.size(),
                deviance + StrictMath.log(units) * problem.layout.size(),
                classes == 1 ? Double.NaN : 1 - entropy / (weight * StrictMath.log(classes)),
                search.starts,
                search.startsAtBest,
                Optional.ofNullable(probabilities).map(ClassProbabilityCollector::result));
    }
}
