package io.ogive.workflow.internal.postfit;

import io.ogive.Fit;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.input.Wording;
import io.ogive.input.prepare.Formulas;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.internal.plan.SingularEffects;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.report.TestResult;
import io.ogive.workflow.internal.store.SavedFit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The likelihood-ratio test, with the checks that only schemas allow: that the fits share their sample. */
public final class NestedFits {
    private NestedFits() {}

    /** Whether a fit that is not trusted may still have its random effects tested, against another fit if there is one. */
    public static boolean servesAtBoundary(SavedFit fit, @Nullable SavedFit other) {
        return SingularEffects.isOnlyFaultOf(fit.fit())
                && (other == null
                        || ParameterNames.read(fit.fit()).stream()
                                .anyMatch(id -> id instanceof ParameterId.GroupSd
                                        && !other.fit().names().contains(id.name())));
    }

    public static TestResult of(SavedFit one, SavedFit other) {
        if (one.design().sampling() || other.design().sampling()) {
            throw new BadInputException(
                    "with sampling weights there is only a pseudo-likelihood, whose ratio is not chi-square; use --wald");
        }
        Formulas first = Formulas.of(one.schema().texts());
        Formulas second = Formulas.of(other.schema().texts());
        ChiSquare result = Hypotheses.likelihoodRatio(one.fit(), other.fit());
        if (!one.schema().sample().equals(other.schema().sample())) {
            throw new BadInputException(
                    "the fits have different samples: their rows, responses or weights differ; fit both to the same rows of one file");
        }
        if (one.classes() > 1
                && !Objects.equals(one.design().panel(), other.design().panel())) {
            throw new BadInputException("the fits are not nested, since they do not have the same --panel");
        }
        List<String> warnings = new ArrayList<>();
        Set<String> responses = new TreeSet<>(first.leftSides());
        Set<String> otherResponses = new TreeSet<>(second.leftSides());
        if (!responses.equals(otherResponses)) {
            warnings.add("the responses are written differently, as " + String.join(", ", responses) + " and as "
                    + String.join(", ", otherResponses) + "; the test holds only if they mean the same");
        }
        if (!first.offsets().equals(second.offsets())) {
            warnings.add("the offsets differ; the test holds only if the wider fit's terms can make up the difference");
        }
        warnings.addAll(result.warnings());
        boolean firstIsWider = one.fit().freeParameters() > other.fit().freeParameters();
        Fit wide = (firstIsWider ? one : other).fit();
        Fit narrow = (firstIsWider ? other : one).fit();
        List<String> added = new ArrayList<>(wide.names());
        added.removeAll(narrow.names());
        List<String> hypothesis = new ArrayList<>(narrow.constraints());
        hypothesis.removeAll(wide.constraints());
        int factors = ParameterNames.factors(narrow);
        if (factors != ParameterNames.factors(wide)) {
            hypothesis.add("the errors have " + Numbers.count(factors, "common factor"));
        }
        if (!added.isEmpty()) {
            hypothesis.addFirst(
                    added.size() <= Wording.MOST_LISTED
                            ? String.join(" = ", added) + " = 0"
                            : Wording.list(added) + " are all 0");
        }
        return new TestResult(
                "likelihood-ratio",
                "Likelihood-ratio test",
                String.join(", ", hypothesis),
                new ChiSquare(result.statistic(), result.degreesOfFreedom(), warnings, result.atBoundary()));
    }
}
