package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The parts of an equation's mean that belong to the levels of factors, as a user described them. */
public record GroupSpec(List<RandomTerm> random, List<Factor> absorbed) {
    public static final GroupSpec NONE = new GroupSpec(List.of(), List.of());

    /** Rows with equal values in the column share a level. */
    public record Factor(String name, Column levels) {}

    /** Correlated random effects, with the names and columns of what they multiply. An intercept comes first. */
    public record RandomTerm(Factor factor, List<String> terms, List<Column> columns) {}

    public boolean isEmpty() {
        return random.isEmpty() && absorbed.isEmpty();
    }

    public GroupSpec with(RandomTerm added) {
        for (RandomTerm known : random) {
            for (String term : added.terms) {
                if (known.factor.name.equals(added.factor.name) && known.terms.contains(term)) {
                    throw new BadInputException(term + " has two random effects of " + added.factor.name);
                }
            }
        }
        if (Set.copyOf(added.terms).size() < added.terms.size()) {
            throw new BadInputException("two random slopes of " + added.factor.name + " have one name");
        }
        return new GroupSpec(Stream.concat(random.stream(), Stream.of(added)).toList(), absorbed);
    }

    public GroupSpec with(Factor added) {
        if (absorbed.stream().anyMatch(known -> known.name.equals(added.name))) {
            throw new BadInputException(added.name + " is absorbed twice");
        }
        return new GroupSpec(
                random, Stream.concat(absorbed.stream(), Stream.of(added)).toList());
    }

    /** Each factor once. */
    public List<Factor> factors() {
        Map<String, Factor> byName = new LinkedHashMap<>();
        random.forEach(term -> byName.putIfAbsent(term.factor.name, term.factor));
        absorbed.forEach(factor -> byName.putIfAbsent(factor.name, factor));
        return List.copyOf(byName.values());
    }

    /** Every column that it reads. */
    public List<Column> columns() {
        return Stream.concat(
                        factors().stream().map(Factor::levels), random.stream().flatMap(term -> term.columns.stream()))
                .toList();
    }
}
