package io.ogive.workflow.internal.postfit;

import io.ogive.Hypotheses;
import io.ogive.input.predict.TermIndex;
import io.ogive.input.predict.TermIndex.Term;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.NameLists;
import io.ogive.workflow.internal.report.TestResult;
import io.ogive.workflow.internal.store.SavedFit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Wald tests in which a term's name, alone or set to zero, stands for all of its coefficients. */
public final class TermTests {
    private TermTests() {}

    public static TestResult wald(SavedFit saved, List<String> restrictions) {
        List<Term> terms = TermIndex.of(saved.schema(), saved.fit()).terms();
        List<String> expanded = new ArrayList<>();
        for (String restriction : restrictions) {
            List<String> others = new ArrayList<>();
            for (String part : NameLists.split(restriction, ',')) {
                List<String> parameters = parameters(part.replaceFirst("==?\\s*0\\s*$", ""), terms, saved);
                expanded.addAll(parameters);
                if (parameters.isEmpty()) {
                    others.add(part);
                }
            }
            if (!others.isEmpty()) {
                expanded.add(String.join(",", others));
            }
        }
        return new TestResult(
                "wald",
                "Wald test" + TestResult.form(saved.fit()),
                String.join(", ", restrictions),
                Hypotheses.wald(saved.fit(), expanded.toArray(String[]::new)));
    }

    /** None if the text names no term, or names one parameter. */
    private static List<String> parameters(String text, List<Term> terms, SavedFit saved) {
        String name = NameLists.bare(text);
        if (ParameterNames.read(saved.fit()).stream()
                .anyMatch(id -> NameLists.bare(id.name()).equals(name)
                        || NameLists.bare(id.shortName()).equals(name))) {
            return List.of();
        }
        List<Term> found = named(text, terms, NameLists::bare);
        if (found.isEmpty()) {
            found = named(text, terms, word -> NameLists.bare(word).toLowerCase(Locale.ROOT));
        }
        if (found.size() > 1) {
            throw new BadInputException(text.strip() + " could be "
                    + found.stream()
                            .map(term -> term.owner() + "~" + term.name())
                            .collect(Collectors.joining(" or "))
                    + "; write the whole name");
        }
        return found.isEmpty() ? List.of() : found.getFirst().parameters();
    }

    /** The variables of an interaction may come in any order. */
    private static List<Term> named(String text, List<Term> terms, UnaryOperator<String> form) {
        List<String> sides = NameLists.split(text, '~');
        List<String> variables = NameLists.split(sides.getLast(), ':').stream()
                .map(form)
                .sorted()
                .toList();
        return terms.stream()
                .filter(term -> sides.size() == 1
                        || (sides.size() == 2 && form.apply(term.owner()).equals(form.apply(sides.getFirst()))))
                .filter(term ->
                        term.variables().stream().map(form).sorted().toList().equals(variables))
                .toList();
    }
}
