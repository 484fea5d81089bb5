package io.ogive.cli;

import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The test of {@code --against}, with the checks that only model files allow: that the fits share their sample. */
final class NestedFits {
    private NestedFits() {}

    static TestResult of(SavedFit one, SavedFit other, Console console) {
        if (one.design().sampling() || other.design().sampling()) {
            throw new BadInputException(
                    "with sampling weights there is only a pseudo-likelihood, whose ratio is not chi-square; use --wald");
        }
        ChiSquare result = Hypotheses.likelihoodRatio(new RestoredFit(one), new RestoredFit(other));
        if (!one.blueprint().sample().equals(other.blueprint().sample())) {
            throw new BadInputException(
                    "the fits have different samples: their rows, responses or weights differ; fit both to the same rows of one file");
        }
        if (one.classes() > 1
                && !Objects.equals(one.design().panel(), other.design().panel())) {
            throw new BadInputException("the fits are not nested, since they do not have the same --panel");
        }
        if (!responses(one).equals(responses(other))) {
            console.warn(List.of(
                    "the responses are written differently, as " + String.join(", ", responses(one)) + " and as "
                            + String.join(", ", responses(other)) + "; the test holds only if they mean the same"));
        }
        if (!offsets(one).equals(offsets(other))) {
            console.warn(List.of(
                    "the offsets differ; the test holds only if the wider fit's terms can make up the difference"));
        }
        boolean firstIsWider = one.names().size() > other.names().size();
        List<String> added = new ArrayList<>((firstIsWider ? one : other).names());
        added.removeAll((firstIsWider ? other : one).names());
        return new TestResult("likelihood-ratio", "Likelihood-ratio test", String.join(" = ", added) + " = 0", result);
    }

    private static Set<String> responses(SavedFit fit) {
        Set<String> responses = new TreeSet<>();
        fit.blueprint()
                .texts()
                .forEach(text -> responses.add(EquationText.of(text).response()));
        return responses;
    }

    private static Set<String> offsets(SavedFit fit) {
        Set<String> offsets = new TreeSet<>();
        for (String text : fit.blueprint().texts()) {
            EquationText equation = EquationText.of(text);
            equation.offsets().forEach(offset -> offsets.add(equation.response() + offset));
        }
        return offsets;
    }
}
