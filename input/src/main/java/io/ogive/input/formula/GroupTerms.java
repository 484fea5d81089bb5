package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The terms of an equation that belong to the levels of factors: lme4's {@code (1 + x | g)}, and {@code absorb(g)}. */
public final class GroupTerms {
    /** A grouping factor, with a level for each combination of its variables' values. */
    public record Grouping(List<Expr> variables) {
        public String name() {
            return variables.stream().map(Expr::toString).collect(Collectors.joining(":"));
        }
    }

    /** Random effects of some terms, and of an intercept unless they remove it. */
    public record RandomTerm(Terms effects, Grouping factor, boolean correlated) {}

    public final List<RandomTerm> random = new ArrayList<>();
    public final List<Grouping> absorbed = new ArrayList<>();

    /** The terms as they were typed. */
    final List<Expr> typed = new ArrayList<>();

    static boolean isRandom(Expr expr) {
        return expr instanceof Expr.Brackets(Expr.Binary bar) && bar.operator().startsWith("|");
    }

    static boolean isAbsorb(Expr expr) {
        return expr instanceof Expr.Call call && call.function().equals("absorb");
    }

    /** Whether a right side has a random term or, if that counts, {@code absorb}. It needs no file, as expanding a dot does. */
    public static boolean occurs(Expr side, boolean orAbsorb) {
        if (side instanceof Expr.Call) {
            return orAbsorb && isAbsorb(side);
        }
        return isRandom(side) || side.parts().stream().anyMatch(part -> occurs(part, orAbsorb));
    }

    /** The columns that tell the levels apart, anywhere in a right side. */
    static Set<String> idColumns(Expr side) {
        if (isRandom(side)) {
            return side.parts().getFirst().parts().getLast().columns();
        }
        if (side instanceof Expr.Call) {
            return isAbsorb(side) ? side.columns() : Set.of();
        }
        return FormulaPlan.union(side.parts(), GroupTerms::idColumns);
    }

    /** Takes a term that {@link #isRandom} or {@link #isAbsorb}. */
    void add(Expr term) {
        if (typed.contains(term)) {
            return;
        }
        typed.add(term);
        if (term instanceof Expr.Brackets(Expr.Binary(String bar, Expr left, Expr right))) {
            Terms effects = plain(left, term);
            if (effects.terms.isEmpty() && !effects.intercept()) {
                throw new BadInputException(term + " has no intercept and no slope");
            }
            factors(right, term).forEach(factor -> random.add(new RandomTerm(effects, factor, bar.equals("|"))));
        } else if (term instanceof Expr.Call call) {
            Terms.requireOneSum(call);
            absorbed.addAll(factors(CallArguments.only(call), term));
        }
    }

    private static List<Grouping> factors(Expr expr, Expr whole) {
        Terms factors = plain(expr, whole);
        if (factors.terms.isEmpty()
                || factors.inUse().stream()
                        .anyMatch(variable -> variable.columns().isEmpty())) {
            throw new BadInputException(whole + " names no column whose values are the groups");
        }
        return factors.terms.stream()
                .map(term -> new Grouping(factors.variablesOf(term)))
                .toList();
    }

    private static Terms plain(Expr expr, Expr whole) {
        if (FormulaPlan.isBar(expr)) {
            throw new BadInputException(
                    whole + " has a bar too many; write a term for each factor, as in (1 | a) + (1 | b)");
        }
        Terms terms = new Terms(expr, List.of());
        if (terms.usesDot() || terms.hasSpecials()) {
            throw new BadInputException(whole + " cannot hold a dot, offset(), het(), absorb() or another random term");
        }
        return terms;
    }

    public boolean isEmpty() {
        return typed.isEmpty();
    }

    /** Each factor once. */
    public List<Grouping> factors() {
        return Stream.concat(random.stream().map(RandomTerm::factor), absorbed.stream())
                .distinct()
                .toList();
    }

    /** The columns that tell the levels apart. */
    public Set<String> idColumns() {
        return FormulaPlan.union(typed, GroupTerms::idColumns);
    }

    /** Those of them that stand in a calculation, as in {@code absorb(floor(age/10))}, and so must be read as numbers. */
    Set<String> computedColumns() {
        return FormulaPlan.union(
                factors().stream()
                        .flatMap(factor -> factor.variables().stream())
                        .filter(variable -> !(withoutFactor(variable) instanceof Expr.Name))
                        .toList(),
                Expr::columns);
    }

    /** Every grouping variable is a factor, so {@code factor()} round one changes only its name. */
    public static Expr withoutFactor(Expr variable) {
        return variable instanceof Expr.Call(String function, List<Expr.Argument> arguments)
                        && arguments.size() == 1
                        && (function.equals("factor") || function.equals("as.factor"))
                ? arguments.getFirst().value()
                : variable;
    }

    /** Refuses any such term. Takes what ends the sentence that the term starts. */
    public void refuse(String reason) {
        if (!isEmpty()) {
            throw new BadInputException(typed.getFirst() + " " + reason);
        }
    }
}
