package io.ogive.input;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A data file that is read for saved equations. It may lack their responses. Close it to free the rows. */
public final class NewData implements AutoCloseable {
    final Blueprint blueprint;
    final List<Plan> plans;
    final Table table;

    /** The columns of the table. */
    final Set<String> present;

    private final @Nullable String weights;

    NewData(Blueprint blueprint, List<Plan> plans, Table table, Set<String> present, @Nullable String weights) {
        this.blueprint = blueprint;
        this.plans = plans;
        this.table = table;
        this.present = present;
        this.weights = weights;
    }

    /** Takes the column of {@link #weights}, if they are wanted. */
    public static NewData read(Blueprint blueprint, Path file, ReadOptions options, @Nullable String weights) {
        List<Plan> plans = plans(blueprint.texts());
        Set<String> responses = responses(plans);
        try (DataFile data = DataFile.open(file, options)) {
            Header header = data.header();
            Set<String> columns = new LinkedHashSet<>();
            plans.forEach(plan -> columns.addAll(plan.columns()));
            columns.removeIf(name -> responses.contains(name) && !has(header, name));
            if (weights != null) {
                columns.add(weights);
            }
            return new NewData(blueprint, plans, data.read(header, columns), columns, weights);
        }
    }

    private static boolean has(Header header, String name) {
        try {
            header.requireKnown(name);
            return true;
        } catch (BadInputException unknown) {
            return false;
        }
    }

    /** Needs no file, and so refuses a dot. */
    static List<Plan> plans(List<String> equations) {
        List<Plan> plans = new ArrayList<>();
        for (Formula formula : Request.of(equations).formulas) {
            if (formula.isTable()) {
                throw new BadInputException(
                        "counts() describes a table and not its rows; its fit lists the" + " probability of each cell");
            }
            Plan plan = Plan.expanded(formula, List.of());
            if (plan.usesDot()) {
                throw new BadInputException("a dot has no meaning here; name the terms of " + formula.name());
            }
            plans.add(plan);
        }
        Cycles.refuse(plans);
        return plans;
    }

    static Set<String> responses(List<Plan> plans) {
        Set<String> responses = new LinkedHashSet<>();
        plans.forEach(plan -> responses.addAll(plan.formula().response().columns()));
        return responses;
    }

    /** The data as they are. An unseen level or an undefined term is an error, in a row that a fit would use. */
    public Scenario observed() {
        return new Scenario(this, absent(), true);
    }

    /** An empty column for each response that the file lacks. */
    Map<String, Value> absent() {
        Map<String, Value> absent = new HashMap<>();
        for (String name : responses(plans)) {
            if (!present.contains(name)) {
                absent.put(name, new Supplied(name, Value.Kind.NUMBER, table, Column.constant(Double.NaN)));
            }
        }
        return absent;
    }

    public long rows() {
        return table.rows();
    }

    /** Where a row is in the file, such as {@code line 7}. */
    public String locate(long row) {
        return table.locate(row);
    }

    /** The weights as the file has them, NaN where one is missing; 1 if none were asked for. */
    public Column weights() {
        return weights == null ? Column.constant(1) : new Binder(table).number(new Expr.Name(weights));
    }

    /** The columns in the terms and offsets of all equations, in order of first use. */
    public List<String> variables() {
        Set<String> variables = new LinkedHashSet<>();
        plans.forEach(plan -> variables.addAll(plan.regressorColumns()));
        return List.copyOf(variables);
    }

    /** The columns in the terms and offsets of one equation. */
    public List<String> variables(int equation) {
        return List.copyOf(plans.get(equation).regressorColumns());
    }

    /** The columns that hold an equation's response. */
    public List<String> responseColumns(int equation) {
        return plans.get(equation).formula().response().columns();
    }

    /** The levels of a column that is text or stands in {@code factor()}, with the base first; else empty. */
    public List<String> levels(String column) {
        Expr name = new Expr.Name(column);
        for (Blueprint.Part equation : blueprint.equations()) {
            for (String form : List.of("%s", "factor(%s)", "as.factor(%s)", "I(%s)")) {
                List<String> levels = equation.factors().get(form.replace("%s", name.toString()));
                if (levels != null) {
                    return levels;
                }
            }
        }
        if (!present.contains(column)) {
            return List.of();
        }
        return table.profile(table.indexOf(column)).textCodes.stream()
                .mapToObj(table.cells::text)
                .sorted(String.CASE_INSENSITIVE_ORDER)
                .toList();
    }

    @Override
    public void close() {
        table.close();
    }
}
