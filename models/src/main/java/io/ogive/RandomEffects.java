package io.ogive;

import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.GroupSpec;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Normal random effects for each level of a factor, as in lme4's {@code (1 + x | g)}. Immutable.
 *
 * {@snippet :
 * Regressors x = Regressors.intercept().with("age", age).random(RandomEffects.of("id", id).with("age", age));
 * }
 */
public final class RandomEffects {
    private final GroupSpec.Factor factor;
    private final List<String> terms;
    private final List<Column> columns;
    private final boolean correlated;

    private RandomEffects(GroupSpec.Factor factor, List<String> terms, List<Column> columns, boolean correlated) {
        this.factor = factor;
        this.terms = terms;
        this.columns = columns;
        this.correlated = correlated;
    }

    /**
     * A random intercept. Rows with equal values in the column share a level, in any order. The data show whether two factors are
     * nested or crossed. In a system, the effects of factors with one name are correlated across equations.
     */
    public static RandomEffects of(String factor, Column levels) {
        return new RandomEffects(
                new GroupSpec.Factor(factor, levels),
                List.of(EquationSpec.INTERCEPT),
                List.of(Column.constant(1)),
                true);
    }

    /** These effects and a random slope. */
    public RandomEffects with(String name, Column column) {
        return new RandomEffects(
                factor,
                Stream.concat(terms.stream(), Stream.of(name)).toList(),
                Stream.concat(columns.stream(), Stream.of(column)).toList(),
                correlated);
    }

    public RandomEffects withoutIntercept() {
        int from = terms.indexOf(EquationSpec.INTERCEPT) == 0 ? 1 : 0;
        return new RandomEffects(
                factor, terms.subList(from, terms.size()), columns.subList(from, terms.size()), correlated);
    }

    /** The same effects, independent of each other, as in {@code (1 + x || g)}. */
    public RandomEffects uncorrelated() {
        return new RandomEffects(factor, terms, columns, false);
    }

    /** The sets of effects that are correlated. */
    List<GroupSpec.RandomTerm> split() {
        if (terms.isEmpty()) {
            throw new BadInputException("the random effects of " + factor.name() + " have no intercept and no slope");
        }
        return correlated
                ? List.of(new GroupSpec.RandomTerm(factor, terms, columns))
                : IntStream.range(0, terms.size())
                        .mapToObj(c -> new GroupSpec.RandomTerm(factor, List.of(terms.get(c)), List.of(columns.get(c))))
                        .toList();
    }
}
