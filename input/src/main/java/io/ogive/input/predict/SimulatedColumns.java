package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.Predictions;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.table.Cells;
import io.ogive.input.value.Binder;
import io.ogive.input.value.ComputedColumn;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.SuppliedColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A model's regressors, with responses that are drawn as the columns are read. Each equation is drawn after those whose
 * responses it uses, and sees their drawn values in its terms, limits and condition.
 */
public final class SimulatedColumns {
    private final NewData data;
    private final int classes;
    private final PointEstimates parameters;
    private final long seed;
    private final Map<String, Value> replaced;
    private final Map<String, Column> drawn = new LinkedHashMap<>();
    private final Set<Integer> visited = new HashSet<>();
    private final List<String> warnings = new ArrayList<>();
    private @Nullable Column drawnClass;

    /** Takes the number of classes, or 0 if the model is no mixture. */
    public SimulatedColumns(NewData data, int classes, PointEstimates parameters, long seed) {
        this.data = data;
        this.classes = classes;
        this.parameters = parameters;
        this.seed = seed;
        if (data.formula(0).isWide()) {
            throw new BadInputException(
                    "choices are simulated with a row for each case and alternative; give multinomial() its id= and alt=");
        }
        Set<String> responses = NewData.responses(data.plans);
        for (PanelCall call : FormulaPlan.union(data.plans, FormulaPlan::panelCalls)) {
            if (!Collections.disjoint(call.call().columns(), responses)) {
                throw new BadInputException(
                        call.call() + " needs responses from other rows, but a simulation draws each row by itself;"
                                + " make it a column of the file to draw given its observed values");
            }
        }
        replaced = data.withoutResponses();
        for (int e = 0; e < data.plans.size(); e++) {
            visit(e);
        }
    }

    private void visit(int equation) {
        if (!visited.add(equation)) {
            return;
        }
        FormulaPlan plan = data.plans.get(equation);
        Set<String> uses = new HashSet<>(plan.response().expr().columns());
        uses.removeAll(data.responseColumns(equation));
        uses.addAll(plan.regressorColumns());
        uses.addAll(plan.groups().idColumns());
        uses.addAll(plan.formula().conditionColumns());
        for (int cause = 0; cause < data.plans.size(); cause++) {
            if (!Collections.disjoint(uses, data.responseColumns(cause))) {
                visit(cause);
            }
        }
        draw(equation, plan.formula());
    }

    private void draw(int equation, Formula formula) {
        Scenario scenario = new Scenario(data, Map.copyOf(replaced), true);
        Predictions predictions = scenario.predict(classes, parameters);
        RowMask usable = scenario.usable(equation);
        warnings.addAll(scenario.unseenLevels(equation, parameters));
        Set<String> gaps = new LinkedHashSet<>(scenario.gaps(equation).keySet());
        if (scenario.equations.get(equation) instanceof BoundEquation bound) {
            // A row cannot share its group's draw without its level.
            bound.groups.levels.forEach((factor, keys) -> keys.scan((row, key) -> {
                if (Double.isNaN(key)) {
                    usable.exclude(row);
                    gaps.add("missing " + factor);
                }
            }));
        }
        checkRows(scenario, equation, formula.name(), gaps);
        if (classes > 0) {
            drawnClass = predictions.drawClass(seed);
        }
        Column draws = ComputedColumn.combine(
                usable.masking(predictions.draw(formula.name(), seed), Double.NaN),
                scenario.holds(equation),
                (draw, holds) -> holds == 1 ? draw : Double.NaN);
        List<Expr> outcomes = formula.response().outcomes();
        Expr first = outcomes.getFirst();
        switch (formula.response().shows()) {
            case SIGN, LEVEL -> put(SuppliedColumn.levels(first, data.responseLevels(equation), data.table, draws));
            case RANGE -> {
                outcomes.forEach(end -> putMeasured(end, draws, draws));
                warnings.add(
                        "the model does not say how " + formula.name() + " is bracketed, so both ends are its value");
            }
            case DURATION -> {
                putMeasured(first, draws, draws);
                Column ended = ComputedColumn.map(draws, time -> Double.isNaN(time) ? time : 1);
                put(SuppliedColumn.levels(outcomes.getLast(), List.of(), data.table, ended));
                warnings.add("the model does not say how " + formula.name() + " is censored, so every spell ends");
            }
            case CHOICE -> put(SuppliedColumn.levels(first, List.of(), data.table, draws));
            case VALUE, COUNT -> putMeasured(first, draws, predictions.drawLatent(formula.name(), seed));
        }
    }

    /** A logarithm is undone, so that the same equation fits the output. */
    private void putMeasured(Expr outcome, Column draws, Column latent) {
        if (outcome instanceof Expr.Call call
                && call.parts().size() == 1
                && call.parts().getFirst() instanceof Expr.Name name
                && List.of("log", "log1p").contains(call.function())) {
            boolean plain = call.function().equals("log");
            DoubleUnaryOperator log = plain ? Math::log : Math::log1p;
            Column values = ComputedColumn.combine(draws, latent, (seen, hidden) -> {
                double value = plain ? Math.exp(seen) : Math.expm1(seen);
                // Rounding must not move a censored value inside its limit.
                while (Double.isFinite(value) && (log.applyAsDouble(value) - seen) * (seen - hidden) > 0) {
                    value = hidden < seen ? Math.nextDown(value) : Math.nextUp(value);
                }
                return value;
            });
            put(new SuppliedColumn(name, Value.Kind.NUMBER, data.table, values));
        } else {
            put(new SuppliedColumn(outcome, Value.Kind.NUMBER, data.table, draws));
        }
    }

    /** Equations that apply in different rows may fill one column, as regimes do. */
    private void put(SuppliedColumn response) {
        String key = SuppliedColumn.key(response.expr);
        Column earlier = drawn.get(key);
        Column cells = earlier == null
                ? response
                : ComputedColumn.combine(earlier, response, (old, fresh) -> Cells.isMissing(old) ? fresh : old);
        drawn.put(key, cells);
        replaced.put(key, new SuppliedColumn(response.expr, response.kind, data.table, cells));
    }

    private void checkRows(Scenario scenario, int equation, String name, Set<String> gaps) {
        RowMask usable = scenario.usable(equation);
        LongSummaryStatistics made = new LongSummaryStatistics();
        scenario.holds(equation).scan((row, holds) -> {
            if (holds != 0) {
                made.accept(holds == 1 && usable.contains(row) ? 1 : 0);
            }
        });
        long lost = made.getCount() - made.getSum();
        String why = gaps.isEmpty() ? "its condition lacks a value" : String.join("; ", gaps);
        if (lost > 0 && made.getSum() == 0) {
            throw new BadInputException(name + " can be drawn in no row (" + why + ")");
        }
        if (lost > 0) {
            warnings.add(name + " is left empty in " + lost + " of " + data.rows() + " rows (" + why + ")");
        }
    }

    /** The columns that the equations read, then the responses, and a mixture's {@code .class}. See {@link #text}. */
    public Map<String, Column> columns() {
        Map<String, Column> columns = new LinkedHashMap<>();
        Binder binder = new Binder(data.table, data.supplied);
        Set<String> responses = NewData.responses(data.plans);
        for (String name : data.columns) {
            if (!responses.contains(name)) {
                columns.put(name, LabelledOutput.of(binder.bind(new Expr.Name(name)), data.plans));
            }
        }
        columns.putAll(drawn);
        if (drawnClass != null) {
            columns.putIfAbsent(".class", drawnClass);
        }
        return columns;
    }

    /** The text that a cell of the {@link #columns} stands for; null for a number, or a NaN that is missing. */
    public @Nullable String text(double cell) {
        return Cells.isText(cell) ? data.table.cells.label(cell).strip() : null;
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }
}
