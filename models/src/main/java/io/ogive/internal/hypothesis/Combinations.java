package io.ogive.internal.hypothesis;

import io.ogive.Fit;
import io.ogive.Hypotheses.Combination;
import io.ogive.Parameter;
import io.ogive.internal.inference.DeltaMethod;
import io.ogive.internal.inference.Intervals;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.CombinationParser;
import io.ogive.internal.plan.CombinationParser.Evaluation;
import io.ogive.internal.plan.CombinationParser.Tangent;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.stream.IntStream;

/** A function of a fit's parameters, with the error √(g'Vg) for its gradient g. */
public final class Combinations {
    private Combinations() {}

    public static Combination of(Fit fit, String text) {
        Fits.requireTrusted(fit);
        Evaluation evaluation = CombinationParser.evaluate(text, ParameterNames.read(fit), fit.coefficients());
        CovarianceForm covariance = DeltaMethod.formOf(fit);
        Parameter estimate = estimate(text, evaluation.whole(), covariance);
        if (!(estimate.standardError() > 0)) {
            throw new BadInputException("the combination '" + text + "' has no standard error: at the estimates it does"
                    + " not move with any free parameter, or its variance is lost in rounding");
        }
        List<String> warnings = Fits.checkClusters(fit.clusters(), 1);
        // Fieller's (1954) exact interval for such a ratio is unbounded.
        if (evaluation.divisors().stream()
                .map(divisor -> estimate(text, divisor, covariance))
                .anyMatch(divisor -> divisor.lower() < 0 && divisor.upper() > 0)) {
            warnings.add("'" + text + "' divides by something whose 95% interval holds zero, so its own interval"
                    + " may be far too narrow");
        }
        return new Combination(estimate, warnings);
    }

    private static Parameter estimate(String name, Tangent tangent, CovarianceForm covariance) {
        double[] gradient = tangent.gradient();
        int[] used = IntStream.range(0, gradient.length)
                .filter(j -> gradient[j] != 0)
                .toArray();
        double variance = used.length == 0
                ? 0
                : covariance
                        .select(used)
                        .variance(Vectors.select(gradient, used))
                        .orElse(0);
        return Intervals.of(new ParameterId.Named(name, ParameterId.Range.REAL), tangent.value(), Math.sqrt(variance));
    }
}
