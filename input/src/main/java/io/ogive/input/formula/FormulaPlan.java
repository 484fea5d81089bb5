package io.ogive.input.formula;

import io.ogive.internal.plan.CausalOrder;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A formula whose terms are expanded, so that it tells what to read.
 *
 * @param byCase the terms after the bar in a multinomial model, and null in any other
 * @param scale the terms in {@code het}, or null
 * @param dot the columns for which a dot stands
 */
public record FormulaPlan(
        Formula formula,
        Terms terms,
        @Nullable Terms byCase,
        @Nullable Terms scale,
        List<String> dot) {

    /** Takes the columns for which a dot may stand. */
    public static FormulaPlan of(Formula formula, List<String> columns) {
        List<String> others = new ArrayList<>(columns);
        if (!formula.isChoice()) {
            others.removeAll(GroupTerms.idColumns(formula.terms()));
            Terms terms = expand(formula, formula.terms(), others, Set.of());
            return new FormulaPlan(formula, terms, null, terms.scale(), others);
        }
        List<Expr> parts =
                isBar(formula.terms()) ? formula.terms().parts() : List.of(formula.terms(), new Expr.Numeral(1));
        Terms generic =
                expand(formula, parts.getFirst(), others, parts.getLast().columns());
        Terms byCase = expand(formula, parts.getLast(), others, parts.getFirst().columns());
        if (generic.usesDot() && byCase.usesDot()) {
            throw new BadInputException("a dot can stand on only one side of the bar");
        }
        others.removeAll((generic.usesDot() ? parts.getLast() : parts.getFirst()).columns());
        return new FormulaPlan(formula, generic, byCase, null, others);
    }

    /** The equation as it could be typed for any file, with the dot expanded. */
    public String text() {

        StringBuilder right = new StringBuilder(formula.terms().toString());
        for (Lexer.Token token : Lexer.split(right.toString()).reversed()) {
            if (token.is(".")) {
                right.replace(token.position(), token.position() + 1, dotText());
            }
        }
        return formula.text(right.toString());
    }

    private String dotText() {
        if (dot.isEmpty()) {
            return terms.intercept() ? "1" : "0";
        }
        List<String> names = new ArrayList<>();
        for (String column : dot) {
            if (column.contains("`")) {
                throw new BadInputException(
                        "the dot covers the column " + column + ", whose backtick no equation can spell; rename it");
            }
            names.add(new Expr.Name(column).toString());
        }
        String sum = String.join(" + ", names);
        return formula.terms() instanceof Expr.Dot ? sum : "(" + sum + ")";
    }

    public static boolean isBar(Expr expr) {
        return expr instanceof Expr.Binary binary && binary.operator().equals("|");
    }

    private static Terms expand(Formula formula, Expr side, List<String> others, Set<String> taken) {
        if (isBar(side) && formula.isChoice()) {
            throw new BadInputException("multinomial() takes one bar, as in ~ generic | by_case; for a coefficient"
                    + " that differs by alternative, put an interaction with the alternative before the bar");
        }
        List<String> dotColumns = new ArrayList<>(others);
        dotColumns.removeAll(taken);
        Terms terms = new Terms(side, dotColumns);
        if (formula.isChoice() || formula.isTable()) {
            terms.groups.refuse("cannot stand in " + formula.response().form().function()
                    + "(), which takes no random or absorbed effects");
        }
        Terms scale = terms.scale();
        if (scale != null && !formula.response().form().isLatentNormal()) {
            throw new BadInputException("het() needs one normal error in each row, which "
                    + formula.response().form().function() + "() does not have");
        }
        List<Expr> regressors = terms.regressors();
        if (scale != null) {
            regressors.addAll(scale.regressors());
        }
        terms.groups.random.forEach(term -> regressors.addAll(term.effects().regressors()));
        terms.groups.factors().forEach(factor -> regressors.addAll(factor.variables()));
        for (Expr outcome : formula.response().outcomes()) {
            if (regressors.contains(outcome)) {
                throw new BadInputException(outcome + " is the response, and cannot be one of its own regressors");
            }
            for (Expr regressor : regressors) {
                PanelCall call = PanelCall.of(regressor);
                if (call != null && !call.isLag() && call.x().equals(outcome)) {
                    throw new BadInputException(regressor
                            + " holds the row's own response, and cannot be one of its regressors; a lag can");
                }
            }
        }
        return terms;
    }

    public ResponseCall response() {
        return formula.response();
    }

    /** Its terms, and any after a bar, in {@code het} or with random slopes. */
    public List<Terms> sides() {
        return Stream.concat(
                        Stream.of(terms, byCase, scale).filter(Objects::nonNull),
                        groups().random.stream().map(GroupTerms.RandomTerm::effects))
                .toList();
    }

    public GroupTerms groups() {
        return terms.groups;
    }

    public boolean usesDot() {
        return sides().stream().anyMatch(Terms::usesDot);
    }

    /** The columns whose values are needed. */
    public Set<String> columns() {
        Set<String> columns = valueColumns();
        panelCalls().forEach(call -> columns.addAll(call.call().columns()));
        columns.addAll(groups().idColumns());
        return columns;
    }

    /** The columns that do more than tell groups or units apart. */
    public Set<String> valueColumns() {
        Set<String> columns = union(expressions(), PanelCall::valueColumns);
        columns.addAll(groups().computedColumns());
        return columns;
    }

    /** The variables in the terms that remain, and the offsets, on both sides of any bar and in {@code het}. */
    public List<Expr> regressors() {
        return sides().stream().flatMap(side -> side.regressors().stream()).toList();
    }

    /** The columns in the {@link #regressors}, outside any lag or unit mean. */
    public Set<String> regressorColumns() {
        return union(regressors(), PanelCall::columnsOutside);
    }

    /** Those, and the lags and unit means among the regressors by their text: all that can have an effect. */
    public Set<String> regressorVariables() {
        return union(regressors(), PanelCall::variables);
    }

    /** The lags and unit means anywhere in it. */
    public List<PanelCall> panelCalls() {
        List<Expr> all = expressions();
        groups().factors().forEach(factor -> all.addAll(factor.variables()));
        return PanelCall.within(all);
    }

    /** Its response, regressors and condition. */
    private List<Expr> expressions() {
        List<Expr> all = new ArrayList<>(List.of(formula.response().expr()));
        all.addAll(regressors());
        if (formula.condition() != null) {
            all.add(formula.condition());
        }
        return all;
    }

    /** Refuses a lag or a unit's mean. Takes what it therefore cannot do. */
    public void refusePanelCalls(String consequence) {
        if (!panelCalls().isEmpty()) {
            throw new BadInputException(
                    panelCalls().getFirst().call() + " needs the other rows of a unit, and " + consequence);
        }
    }

    /** The columns that some equations or expressions have, in order of first use. The caller may change the set. */
    public static <T, C> Set<C> union(List<T> owners, Function<T, Collection<C>> columns) {
        Set<C> union = new LinkedHashSet<>();
        owners.forEach(owner -> union.addAll(columns.apply(owner)));
        return union;
    }

    /** Which equations use each other's responses. */
    public static CausalOrder causalOrder(List<FormulaPlan> plans) {
        return new CausalOrder(
                plans.stream().map(plan -> plan.formula().name()).toList(),
                (equation, cause) -> use(plans.get(equation), plans.get(cause).formula()));
    }

    /** Says how an equation uses the response of another, if it does. */
    private static Optional<String> use(FormulaPlan plan, Formula cause) {
        Formula formula = plan.formula();
        List<String> own = formula.response().columns();
        List<String> outcomes = cause.response().columns();
        // A lagged response is known before the row's own is, and so orders no equations.
        Set<String> inTerms = union(plan.regressors(), PanelCall::currentColumns);
        for (String column : outcomes) {
            // A column in both responses is a common scale, as in y/n and z/n, or one outcome in two parts.
            boolean shared = own.contains(column);
            String where;
            if (inTerms.contains(column) && !(shared && outcomes.size() > 1)) {
                where = "among its terms";
            } else if (plan.groups().idColumns().contains(column)) {
                where = "as a group";
            } else if (!shared
                    && formula.condition() != null
                    && PanelCall.currentColumns(formula.condition()).contains(column)) {
                where = "in its condition";
            } else if (!shared && formula.response().expr().columns().contains(column)) {
                where = "in a limit";
            } else {
                continue;
            }
            String owner = column.equals(cause.name()) ? "" : " (from the response of " + cause.name() + ")";
            return Optional.of(formula.name() + " has " + column + owner + " " + where);
        }
        return Optional.empty();
    }
}
