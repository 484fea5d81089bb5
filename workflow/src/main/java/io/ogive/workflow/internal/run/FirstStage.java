package io.ogive.workflow.internal.run;

import io.ogive.Fit;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.MixtureFit;
import io.ogive.Result;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.input.Wording;
import io.ogive.input.predict.TermIndex;
import io.ogive.internal.plan.Warnable;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The strength of an instrumented regressor's first stage.
 *
 * @param first the equation whose response is a regressor of the outcome's
 * @param instruments its excluded terms, which have the parameters
 * @param test Wald's, that all of those are zero
 */
public record FirstStage(
        String first, String outcome, List<String> instruments, List<String> parameters, ChiSquare test) {
    /** The rule of Staiger and Stock (1997). */
    private static final int WEAK = 10;

    /** None unless the result is a trusted fit of a system without classes. */
    public static List<FirstStage> of(Result result, Supplier<TermIndex> terms) {
        if (!(result instanceof Fit fit)
                || fit instanceof MixtureFit
                || fit.equations().size() < 2
                || fit.status() != Status.OK) {
            return List.of();
        }
        List<FirstStage> stages = new ArrayList<>();
        for (TermIndex.Instrumented use : terms.get().instrumented()) {
            List<String> parameters = use.instruments().stream()
                    .flatMap(term -> term.parameters().stream())
                    .toList();
            List<String> names =
                    use.instruments().stream().map(TermIndex.Term::name).toList();
            stages.add(new FirstStage(use.first(), use.outcome(), names, parameters, wald(fit, parameters)));
        }
        return List.copyOf(stages);
    }

    /** Constraints or too few clusters may leave no test, and then the statistic is NaN. */
    private static ChiSquare wald(Fit fit, List<String> parameters) {
        try {
            return Hypotheses.wald(fit, parameters.toArray(String[]::new));
        } catch (BadInputException untestable) {
            return new ChiSquare(Double.NaN, parameters.size(), List.of());
        }
    }

    /** The same result with a warning for each weak stage. */
    @SuppressWarnings("unchecked") // Only a fit has stages, and callers know it by no narrower type.
    static <R extends Result> R warn(R result, List<FirstStage> stages) {
        List<Warning> warnings = stages.stream()
                .filter(FirstStage::isWeak)
                .map(FirstStage::warning)
                .toList();
        return !warnings.isEmpty() && result instanceof Warnable fit ? (R) fit.withWarnings(warnings) : result;
    }

    /** Wald's statistic over its degrees of freedom. */
    public double f() {
        return test.statistic() / test.degreesOfFreedom();
    }

    public boolean isWeak() {
        return f() < WEAK;
    }

    private Warning warning() {
        return new Warning(
                Warning.Code.WEAK_INSTRUMENTS,
                parameters,
                "the instruments of " + first + " (" + Wording.list(instruments) + ") are weak: the first stage's F is "
                        + Numbers.fixed(f(), 2) + ", under " + WEAK + ", so the estimates of " + outcome
                        + " may be biased and their intervals too narrow");
    }
}
