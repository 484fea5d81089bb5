package io.ogive.internal.loglinear;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Checks that a model's terms are hierarchical, and turns their factors' names into indices. */
final class HierarchicalTerms {
    private HierarchicalTerms() {}

    static List<int[]> resolve(List<TableFactor> factors, List<List<String>> terms) {
        List<String> names = factors.stream().map(TableFactor::name).toList();
        for (int f = 0; f < names.size(); f++) {
            if (names.indexOf(names.get(f)) != f) {
                throw new BadInputException("the factor " + names.get(f) + " is given twice");
            }
        }
        if (terms.isEmpty() || terms.contains(List.<String>of())) {
            throw new BadInputException("a log-linear model needs one term at least, and a factor in each term");
        }
        Set<Set<String>> present = new HashSet<>();
        for (List<String> term : terms) {
            for (String name : term) {
                if (!names.contains(name)) {
                    throw new BadInputException("the term " + show(term) + " needs a factor " + name
                            + ", but the factors are " + String.join(", ", names));
                }
            }
            if (Set.copyOf(term).size() < term.size()) {
                throw new BadInputException("the term " + show(term) + " repeats a factor");
            }
            if (!present.add(Set.copyOf(term))) {
                throw new BadInputException("the term " + show(term) + " is given twice");
            }
        }
        terms.forEach(term -> requireLowerTerms(term, present));
        return terms.stream()
                .map(term -> term.stream().mapToInt(names::indexOf).toArray())
                .toList();
    }

    private static void requireLowerTerms(List<String> term, Set<Set<String>> present) {
        for (String dropped : term.reversed()) {
            List<String> lower = new ArrayList<>(term);
            lower.remove(dropped);
            if (!lower.isEmpty() && !present.contains(Set.copyOf(lower))) {
                throw new BadInputException(
                        "the model is not hierarchical: it has the term " + show(term) + " but lacks " + show(lower));
            }
        }
    }

    private static String show(List<String> term) {
        return String.join(":", term);
    }
}
