package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Group;
import io.ogive.LevelEffects;
import io.ogive.Mixture;
import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.Predictions;
import io.ogive.input.bind.BoundChoice;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.bind.PredictableRows;
import io.ogive.input.bind.RequiredValues;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.table.Cells;
import io.ogive.input.value.Binder;
import io.ogive.input.value.Identifiers;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.SuppliedColumn;
import io.ogive.input.value.Value;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Saved equations bound to {@link NewData}, of which some columns may be replaced before the terms are built. Its
 * models may be read many times, on one thread, until the data are closed. They have no weights, and all their terms,
 * even those that the fit dropped. An ordered response is the index of its level among the saved ones, from 0.
 *
 * <p>Where a replacement makes a term undefined, the row ceases to be {@link #usable}, and there is no error.
 */
public final class Scenario {
    private static final int BLOCK = 512;

    final List<BoundFormula> equations = new ArrayList<>();

    private final NewData data;
    private final Map<String, Value> replaced;
    private final Binder binder;
    private final List<Map<String, Long>> gaps = new ArrayList<>();

    Scenario(NewData data, Map<String, Value> replaced, boolean strict) {
        this.data = data;
        this.replaced = replaced;
        binder = new Binder(data.table, replaced);
        for (int e = 0; e < data.plans.size(); e++) {
            FormulaPlan plan = data.plans.get(e);
            RequiredValues required =
                    new RequiredValues(binder, data.schema.equations().get(e), true);
            BoundFormula equation = BoundFormula.of(plan, required);
            Map<String, Long> reasons = PredictableRows.decide(equation, strict);
            if (equation instanceof BoundChoice choice) {
                reasons = choice.narrowToWholeCases(reasons);
            }
            equations.add(equation);
            gaps.add(Collections.unmodifiableMap(reasons));
        }
    }

    /** Gives every row one value, spelled as in a file: a level, or a number. */
    Scenario set(String column, String level) {
        double cell = data.table.cells.encode(level);
        return with(column, Cells.isText(cell) ? Value.Kind.CATEGORY : Value.Kind.NUMBER, Column.constant(cell));
    }

    Scenario with(String column, Value.Kind kind, Column cells) {
        Map<String, Value> more = new HashMap<>(replaced);
        more.put(column, new SuppliedColumn(data.variable(column), kind, data.table, cells));
        return new Scenario(data, more, false);
    }

    /** A variable's values here. */
    Value value(String name) {
        return binder.bind(data.variable(name));
    }

    /** Whether it has a {@link #choice} in place of a {@link #model}. */
    boolean isChoice() {
        return data.formula(0).isChoice();
    }

    /**
     * Each equation applies wherever it is {@link #usable}, whatever its condition, as a wage does to those who do not
     * work.
     */
    Model model() {
        List<Equation> made = equations.stream()
                .map(bound -> ((BoundEquation) bound).equation())
                .toList();
        return Model.of(made).source(data.table.retaining());
    }

    /** The alternatives are the saved ones. A case that lacks a value in any row on offer is not usable. */
    MultinomialProbit choice() {
        return ((BoundChoice) equations.getFirst()).model(data.table.retaining());
    }

    /** Predictions wherever an equation is usable. Takes 0 classes for what is no mixture. */
    Predictions predict(int classes, PointEstimates parameters) {
        if (isChoice()) {
            return choice().predict(parameters);
        }
        if (classes == 0) {
            return model().predict(parameters, parameters.group());
        }
        Mixture mixture = model().classes(classes);
        if (data.panel != null) {
            mixture = mixture.panel(new Identifiers(new StoredColumn(data.table, data.panel), "unit"));
        }
        return mixture.predict(parameters);
    }

    /**
     * Every equation's {@linkplain #predict predictions} by name, also given selection, and NaN where it is not
     * {@link #usable}. The names do not depend on the rows.
     */
    public Map<String, Column> predictedColumns(int classes, PointEstimates parameters, Consumer<String> warnings) {
        Predictions predictions = predict(classes, parameters);
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int e = 0; e < equations.size(); e++) {
            String name = equations.get(e).name;
            Map<String, Column> own = new LinkedHashMap<>(predictions.columns(name));
            for (Selection selection : Selection.of(data, e)) {
                try {
                    own.putAll(predictions.given(name, selection.probit(), selection.level()));
                } catch (BadInputException unknown) {
                    warnings.accept(name + " is not predicted given selection: " + unknown.getMessage());
                }
            }
            RowMask usable = usable(e);
            own.forEach((label, column) -> columns.put(label, usable.masking(column, Double.NaN)));
        }
        return columns;
    }

    /** The rows that have all of an equation's regressors, offsets and limits. */
    RowMask usable(int equation) {
        return equations.get(equation).rows;
    }

    /** An equation's condition: 1, 0, or NaN where the row does not tell. */
    Value holds(int equation) {
        Value condition = equations.get(equation).condition;
        return condition == null ? binder.bind(new Expr.Logical(true)) : condition;
    }

    /** The rows in which an equation is not {@link #usable}, for each reason, such as {@code missing age}. */
    public Map<String, Long> gaps(int equation) {
        return gaps.get(equation);
    }

    /** The number of {@link #usable} rows that are not estimable. Takes the {@link #predictedColumns}. */
    public long undetermined(int equation, Map<String, Column> predicted) {
        Column linear = Objects.requireNonNull(predicted.get("linear(" + equations.get(equation).name + ")"));
        Column counted = usable(equation).masking(linear, 0);
        double[] block = new double[BLOCK];
        long count = 0;
        for (long from = 0; from < data.rows(); from += BLOCK) {
            int rows = (int) Math.min(BLOCK, data.rows() - from);
            counted.read(from, rows, block);
            count += Arrays.stream(block, 0, rows).filter(Double::isNaN).count();
        }
        return count;
    }

    /** For each factor, how many {@link #usable} rows have a level that lacks an effect where it should be known. */
    public List<String> unseenLevels(int equation, PointEstimates parameters) {
        return unseenLevels(equation, parameters, usable(equation));
    }

    /** The same among other rows. */
    List<String> unseenLevels(int equation, PointEstimates parameters, RowMask rows) {
        Map<String, String> notes = new LinkedHashMap<>();
        for (LevelEffects effects : parameters.levelEffects()) {
            if (parameters.group() == Group.KNOWN
                    && equations.get(equation) instanceof BoundEquation bound
                    && effects.equation().equals(bound.name)) {
                notes.computeIfAbsent(effects.factor(), factor -> {
                    long count = bound.groups
                            .unseen(effects, bound.groups.finite(parameters.levelEffects(), rows))
                            .count();
                    return count == 0
                            ? ""
                            : "in " + count + " of " + rows.count() + " rows, " + factor + " is missing or has a level "
                                    + (GroupedFactor.isAbsorbed(effects, parameters)
                                            ? "with no estimate in the fit, so " + bound.name
                                                    + " has the mean of its effects there"
                                            : "that the fit did not see, so " + bound.name
                                                    + " is averaged over its effects there");
                });
            }
        }
        return notes.values().stream().filter(note -> !note.isEmpty()).toList();
    }

    public List<String> warnings() {
        return List.copyOf(binder.warnings);
    }
}
