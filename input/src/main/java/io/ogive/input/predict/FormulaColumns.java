package io.ogive.input.predict;

import io.ogive.input.file.Header;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.prepare.Partition;
import io.ogive.kernel.BadInputException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The columns that equations name, for a caller whose table has columns that each stand for several. */
public final class FormulaColumns {
    private static final Set<String> TERM_OPERATORS = Set.of("+", "-", "*", ":", "/", "^");

    private final Map<String, List<String>> vectors;
    private final Header header;

    private FormulaColumns(Map<String, List<String>> vectors, Header header) {
        this.vectors = vectors;
        this.header = header;
    }

    /** Even those in terms that are removed, but of a list of responses only the ends. */
    public static Set<String> named(List<String> equations) {
        return FormulaPlan.union(Formula.outline(equations), formula -> {
            Set<String> names = new LinkedHashSet<>(formula.response().expr().columns());
            names.addAll(formula.terms().columns());
            names.addAll(formula.conditionColumns());
            return names;
        });
    }

    public static boolean hasDot(List<String> equations) {
        return Formula.outline(equations).stream().anyMatch(formula -> hasDot(formula.terms()));
    }

    private static boolean hasDot(Expr expr) {
        return expr instanceof Expr.Dot || expr.parts().stream().anyMatch(FormulaColumns::hasDot);
    }

    /**
     * Writes each vector among the terms as the bracketed sum of its elements. Takes the names of all the table's columns.
     *
     * @throws BadInputException for a vector anywhere else, where that sum would be arithmetic
     */
    public static List<String> expand(List<String> equations, Map<String, List<String>> vectors, List<String> names) {
        FormulaColumns columns = new FormulaColumns(vectors, Partition.header(names));
        return Formula.parse(equations, columns.header::range).stream()
                .map(columns::expand)
                .toList();
    }

    private String expand(Formula formula) {
        refuseVectors(formula.response().expr().columns(), "a response");
        refuseVectors(formula.conditionColumns(), "a condition");
        return formula.text(expand(formula.terms()).toString());
    }

    private Expr expand(Expr term) {
        return switch (term) {
            case Expr.Name name
            when !elements(name.column()).isEmpty() -> new Expr.Brackets(sum(elements(name.column())));
            case Expr.Brackets brackets -> new Expr.Brackets(expand(brackets.inner()));
            case Expr.Unary unary
            when TERM_OPERATORS.contains(unary.operator()) -> new Expr.Unary(unary.operator(), expand(unary.operand()));
            case Expr.Binary pair
            when TERM_OPERATORS.contains(pair.operator()) ->
                new Expr.Binary(pair.operator(), expand(pair.left()), expand(pair.right()));
            case Expr.Call call
            when call.function().equals("het") ->
                new Expr.Call(
                        call.function(),
                        call.arguments().stream()
                                .map(argument -> new Expr.Argument(argument.name(), expand(argument.value())))
                                .toList());
            default -> {
                refuseVectors(term.columns(), term.toString());
                yield term;
            }
        };
    }

    /** A balanced tree, so that printing a long sum does not overflow the stack. */
    private static Expr sum(List<String> names) {
        int half = names.size() / 2;
        return half == 0
                ? new Expr.Name(names.getFirst())
                : new Expr.Binary("+", sum(names.subList(0, half)), sum(names.subList(half, names.size())));
    }

    private List<String> elements(String name) {
        return header.has(name)
                ? vectors.getOrDefault(header.names().get(header.position(name)), List.of())
                : List.of();
    }

    private void refuseVectors(Set<String> columns, String where) {
        for (String name : columns) {
            if (!elements(name).isEmpty()) {
                throw new BadInputException(name + " is a vector, which can be a term but cannot stand in " + where);
            }
        }
    }
}
