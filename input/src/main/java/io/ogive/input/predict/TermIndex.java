package io.ogive.input.predict;

import io.ogive.Result;
import io.ogive.input.ModelSchema;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.formula.Terms;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of a result's coefficients each term of its equations makes. */
public final class TermIndex {
    /** What follows a coefficient that differs by alternative. */
    private static final Pattern ALTERNATIVE = Pattern.compile("\\[.*]", Pattern.DOTALL);

    /**
     * A term, such as {@code region} or {@code region:age}.
     *
     * @param owner what stands before the tilde in its parameters' names: an equation, or its {@code het()}
     * @param parameters their full names, in every class and alternative, without any that were dropped as collinear
     */
    public record Term(String owner, List<String> variables, List<String> parameters) {
        public String name() {
            return String.join(":", variables);
        }
    }

    /**
     * The response of one equation, which another has among its regressors.
     *
     * @param instruments the terms of the first that the second excludes
     */
    public record Instrumented(String first, String outcome, List<Term> instruments) {}

    private record Entry(FormulaPlan plan, boolean ofScale, List<Expr> variables, Term term) {}

    private final List<FormulaPlan> plans = new ArrayList<>();
    private final List<Entry> entries = new ArrayList<>();

    /** Takes the equations as they could be typed, and the levels of each one's factors. */
    public TermIndex(List<String> equations, Map<String, Map<String, List<String>>> factors, Result result) {
        Map<String, List<ParameterId>> owned =
                ParameterNames.read(result).stream().collect(Collectors.groupingBy(id -> owner(id.withinClass())));
        for (Formula formula : Formula.parse(equations)) {
            FormulaPlan plan = FormulaPlan.of(formula, List.of());
            plans.add(plan);
            // A table's coefficients are numbered, and not named by their levels.
            Map<String, List<String>> levels =
                    formula.isTable() ? Map.of() : factors.getOrDefault(formula.name(), Map.of());
            add(plan, plan.terms(), false, levels, owned);
            add(plan, plan.byCase(), false, levels, owned);
            add(plan, plan.scale(), true, levels, owned);
        }
    }

    public static TermIndex of(ModelSchema schema, Result result) {
        Map<String, Map<String, List<String>>> factors = new HashMap<>();
        schema.equations().forEach(part -> factors.put(part.name(), part.factors()));
        return new TermIndex(schema.texts(), factors, result);
    }

    private static String owner(ParameterId id) {
        return switch (id) {
            case ParameterId.Coefficient coefficient -> coefficient.equation();
            case ParameterId.ScaleCoefficient scale -> "het(" + scale.equation() + ")";
            default -> "";
        };
    }

    private void add(
            FormulaPlan plan,
            @Nullable Terms side,
            boolean ofScale,
            Map<String, List<String>> levels,
            Map<String, List<ParameterId>> owned) {
        if (side == null) {
            return;
        }
        String equation = plan.formula().name();
        String owner = ofScale ? owner(new ParameterId.ScaleCoefficient(equation, "")) : equation;
        List<ParameterId> ids = owned.getOrDefault(owner, List.of());
        List<String> columns = ids.stream()
                .map(id -> id.withinClass().name().substring(owner.length() + 1))
                .toList();
        Set<String> numeric = side.variables.stream()
                .map(Expr::toString)
                .filter(name -> !levels.containsKey(name))
                .collect(Collectors.toSet());
        for (BitSet term : side.terms) {
            List<Expr> variables = side.variablesOf(term);
            List<String> names = variables.stream().map(Expr::toString).toList();
            Spelling spelling = new Spelling(names, levels, numeric, plan.formula());
            List<String> parameters = new ArrayList<>();
            for (int i = 0; i < ids.size(); i++) {
                if (spelling.matches(columns.get(i), 0, 0)) {
                    parameters.add(ids.get(i).name());
                }
            }
            entries.add(new Entry(plan, ofScale, variables, new Term(owner, names, List.copyOf(parameters))));
        }
    }

    /** How a term names its columns: each variable with its level, or with its number in a basis such as {@code poly(x, 2)}. */
    private record Spelling(
            List<String> variables, Map<String, List<String>> levels, Set<String> numeric, Formula formula) {
        boolean matches(String column, int at, int variable) {
            String name = variables.get(variable);
            if (!column.startsWith(name, at)) {
                return false;
            }
            int end = at + name.length();
            List<String> labels = levels.get(name);
            if (labels != null) {
                // The base level 1 of a factor g has no column, so g1 may be a variable of its own.
                return labels.stream()
                        .anyMatch(label -> column.startsWith(label, end)
                                && !numeric.contains(name + label)
                                && continues(column, end + label.length(), variable));
            }
            int next = end;
            boolean numbered = name.endsWith(")")
                    || (formula.isTable()
                            && numeric.stream()
                                    .noneMatch(
                                            other -> other.length() > name.length() && column.startsWith(other, at)));
            while (numbered && next < column.length() && Character.isDigit(column.charAt(next))) {
                next++;
            }
            return continues(column, next, variable);
        }

        private boolean continues(String column, int at, int variable) {
            if (variable + 1 < variables.size()) {
                return column.startsWith(":", at) && matches(column, at + 1, variable + 1);
            }
            return at == column.length()
                    || (formula.isChoice()
                            && ALTERNATIVE.matcher(column.substring(at)).matches());
        }
    }

    public List<Term> terms() {
        return entries.stream().map(Entry::term).toList();
    }

    /** Each use of one equation's response as a regressor of another, if it has excluded instruments. */
    public List<Instrumented> instrumented() {
        List<Instrumented> found = new ArrayList<>();
        for (FormulaPlan outcome : plans) {
            List<Entry> own = meanOf(outcome).toList();
            // Another function of the same columns, such as poly(x, 2) beside x, may be no exclusion at all.
            Set<Set<String>> included = own.stream()
                    .map(entry -> FormulaPlan.union(entry.variables, PanelCall::variables))
                    .collect(Collectors.toSet());
            for (FormulaPlan first : plans) {
                if (own.stream().noneMatch(entry -> usesResponse(entry, first))) {
                    continue;
                }
                List<Term> instruments = meanOf(first)
                        .filter(entry -> !included.contains(FormulaPlan.union(entry.variables, PanelCall::variables)))
                        .filter(entry -> plans.stream().noneMatch(plan -> usesResponse(entry, plan)))
                        .map(Entry::term)
                        .filter(term -> !term.parameters().isEmpty())
                        .toList();
                if (!instruments.isEmpty()) {
                    found.add(new Instrumented(
                            first.formula().name(), outcome.formula().name(), instruments));
                }
            }
        }
        return List.copyOf(found);
    }

    private Stream<Entry> meanOf(FormulaPlan plan) {
        return entries.stream()
                .filter(entry -> !entry.ofScale
                        && entry.term.owner().equals(plan.formula().name()));
    }

    /** A column in both responses is a common scale, as in y/n and z/n. */
    private static boolean usesResponse(Entry entry, FormulaPlan cause) {
        Set<String> columns = FormulaPlan.union(entry.variables, PanelCall::currentColumns);
        columns.removeAll(entry.plan.response().columns());
        return cause.response().columns().stream().anyMatch(columns::contains);
    }
}
