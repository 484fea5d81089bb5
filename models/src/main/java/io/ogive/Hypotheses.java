package io.ogive;

import io.ogive.internal.hypothesis.Combinations;
import io.ogive.internal.hypothesis.ErrorShape;
import io.ogive.internal.hypothesis.LikelihoodRatio;
import io.ogive.internal.hypothesis.OmittedVariables;
import io.ogive.internal.hypothesis.Wald;
import io.ogive.internal.hypothesis.ZeroVariance;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.Set;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * Large-sample tests on a fit. A test that does not apply, or a fit whose status is not OK, throws a
 * {@link io.ogive.kernel.BadInputException} that says why.
 *
 * <p>The score tests read a model's rows, which must be those of the fit, and estimate nothing. Of their options they
 * use the threads, the executor, the memory and the kernel, and for a simulated likelihood the seed and the simulations.
 *
 * {@snippet :
 * double p = Hypotheses.wald(fit, "x1 = 0", "x2 = 2*x3").pValue();
 * }
 */
public final class Hypotheses {
    private Hypotheses() {}

    /**
     * A statistic that is chi-square if the hypothesis holds.
     *
     * @param warnings what a user should know though the result stands
     * @param atBoundary whether the hypothesis puts one variance at zero. The statistic then has these degrees of freedom in half of
     *     all samples, and one fewer in the others (Self and Liang 1987; Stram and Lee 1994)
     */
    public record ChiSquare(double statistic, int degreesOfFreedom, List<String> warnings, boolean atBoundary) {
        public ChiSquare {
            warnings = List.copyOf(warnings);
        }

        public ChiSquare(double statistic, int degreesOfFreedom, List<String> warnings) {
            this(statistic, degreesOfFreedom, warnings, false);
        }

        /** The probability of a statistic at least so large, which for a statistic of zero is 1. */
        public double pValue() {
            return atBoundary ? (tail(degreesOfFreedom - 1) + tail(degreesOfFreedom)) / 2 : tail(degreesOfFreedom);
        }

        private double tail(int degrees) {
            if (degrees == 0) {
                return statistic > 0 ? 0 : 1;
            }
            return ChiSquaredDistribution.of(degrees).survivalProbability(statistic);
        }
    }

    /**
     * Wald's joint test of linear restrictions, such as {@code y~x1 = 2*y~x2}, with the fit's own covariance. A term
     * that only one equation has may stand alone. A restriction that follows from the others adds no degree of freedom.
     */
    public static ChiSquare wald(Fit fit, String... restrictions) {
        return Wald.restrictions(fit, List.of(restrictions));
    }

    /**
     * A function of the parameters, with its error and interval by the delta method.
     *
     * @param parameter named by the function as it was written
     * @param warnings what a user should know though the result stands
     */
    public record Combination(Parameter parameter, List<String> warnings) {
        public Combination {
            warnings = List.copyOf(warnings);
        }
    }

    /** Estimates a linear or nonlinear combination, such as {@code x1 + 2*x2} or {@code exp(x1)/x2}, with names as in {@link #wald}. */
    public static Combination combination(Fit fit, String expression) {
        return Combinations.of(fit, expression);
    }

    /** Wald's test that all correlations of a system are zero, on the scale of atanh ρ; of the Mills terms after two steps. */
    public static ChiSquare independence(Fit fit) {
        return Wald.independence(fit);
    }

    /**
     * The likelihood-ratio test between two fits, in either order, of which one is the other with parameters left out or constrained.
     * The caller vouches that they have the same responses and rows, and no sampling weights: a fit shows only counts.
     * Where they differ by random effects, the wider one may be at the boundary where those have a singular covariance.
     */
    public static ChiSquare likelihoodRatio(Fit one, Fit other) {
        if (!Set.copyOf(GroupedFactor.absorbedIn(one)).equals(Set.copyOf(GroupedFactor.absorbedIn(other)))) {
            throw new BadInputException(
                    "the fits absorb different factors or levels; the test needs the same absorb() in both");
        }
        return LikelihoodRatio.between(one, other);
    }

    /** The {@link #likelihoodRatio} test that a factor has no random effects. It fits the fit's model with them and without. */
    public static ChiSquare zeroVariance(Fit fit, Model model, String factor, Fitting options) {
        return ZeroVariance.test(fit, model.spec, factor, options, (spec, fitting) -> new Model(spec).fit(fitting));
    }

    /**
     * The score test (Ruud 1991, section 4) that the regressors which a wider model adds to a fit have zero coefficients.
     * It is robust if the fit's errors are robust or clustered.
     */
    public static ChiSquare omitted(Fit fit, Model wider, Fitting options) {
        requireUngrouped(wider);
        return Call.of(options).run(() -> OmittedVariables.test(fit, wider.spec, options));
    }

    /** The score test for skewness and kurtosis (Bera, Jarque and Lee 1984) in a single Tobit, probit or linear equation. */
    public static ChiSquare normality(Fit fit, Model model, Fitting options) {
        requireUngrouped(model);
        return Call.of(options).run(() -> ErrorShape.normality(fit, model.spec, options));
    }

    /** The score test that log σ does not move with the regressors (Chesher and Irish 1987), in the same models. */
    public static ChiSquare constantVariance(Fit fit, Model model, Fitting options) {
        requireUngrouped(model);
        return Call.of(options).run(() -> ErrorShape.constantVariance(fit, model.spec, options));
    }

    private static void requireUngrouped(Model model) {
        if (model.spec.isGrouped()) {
            throw new BadInputException(
                    "score tests do not apply to a fit with random or absorbed effects; use a Wald or likelihood-ratio test");
        }
    }
}
