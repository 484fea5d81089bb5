package io.ogive.input.predict;

import io.ogive.Group;
import io.ogive.Predictions;
import io.ogive.Scorer;
import io.ogive.input.Floats;
import io.ogive.input.LevelLabels;
import io.ogive.input.ModelSchema;
import io.ogive.input.Wording;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.bind.RequiredValues;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.source.NamedColumns;
import io.ogive.input.table.Cells;
import io.ogive.input.value.KnownLevels;
import io.ogive.input.value.RowCompiler;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Saved equations as functions of one raw row, with the rules of {@link Scenario} for missing and undefined values.
 * Immutable, and scoring allocates nothing.
 */
public final class CompiledModel {
    /**
     * A value that an equation needs, and the predictions from {@code from} up to {@code to} that are NaN without it.
     *
     * @param input its index if it is an input as it stands, which saves a call; else -1
     * @param sources the indices of the inputs from which it follows
     * @param fault the message if it is undefined; null where a condition may excuse the row
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Check(
            ToDoubleFunction<double[]> value,
            int input,
            boolean mayBeInfinite,
            int[] sources,
            @Nullable String fault,
            int from,
            int to) {}

    private final List<String> inputs;
    private final Set<String> ids;
    private final Map<String, Integer> dictionary;
    private final Scorer scorer;
    private final Check[] checks;

    /** Takes 0 classes for what is no mixture, and the labels of any grouping factors. */
    public CompiledModel(ModelSchema schema, int classes, PointEstimates parameters, Collection<LevelLabels> labels) {
        List<FormulaPlan> plans = NewData.plans(schema.texts());
        if (plans.getFirst().formula().isChoice()) {
            throw new BadInputException(
                    "multinomial() compares the rows of a case, and cannot score one row; use predict");
        }
        plans.forEach(plan ->
                plan.refusePanelCalls("cannot score one row; use predict, or fit with it as a column of the file"));
        // The columns of the terms, then those of the limits, and then those of the groups.
        Set<String> columns = FormulaPlan.union(plans, FormulaPlan::regressorColumns);
        columns.addAll(FormulaPlan.union(plans, plan -> plan.response().limitColumns()));
        ids = parameters.group() == Group.KNOWN ? NewData.idColumns(plans) : Set.of();
        columns.addAll(ids);
        inputs = List.copyOf(columns);
        try (NewData data = NewData.blank(plans)) {
            RowCompiler compiler = new RowCompiler(inputs, data.table.cells);
            if (!ids.isEmpty()) {
                labels.forEach(
                        factor -> factor.parts().forEach(part -> part.forEach(data.table.cells::savedIdentifier)));
            }
            Scenario scenario = new Scenario(data.saved(schema), Map.of(), false);
            Predictions predictions = scenario.predict(classes, parameters);
            scorer = predictions.scorer(compiler::number);
            List<Check> all = new ArrayList<>();
            for (BoundFormula equation : scenario.equations) {
                List<String> own =
                        List.copyOf(predictions.columns(equation.name).keySet());
                int from = scorer.names().indexOf(own.getFirst());
                for (RequiredValues.Requirement requirement : equation.required.requirements) {
                    Value value = requirement.value();
                    all.add(new Check(
                            compiler.number(value),
                            value instanceof StoredColumn stored ? inputs.indexOf(stored.profile.name) : -1,
                            requirement.mayBeInfinite(),
                            value.expr.columns().stream()
                                    .mapToInt(inputs::indexOf)
                                    .toArray(),
                            equation.condition == null ? fault(value) : null,
                            from,
                            from + own.size()));
                }
            }
            checks = all.toArray(Check[]::new);
            dictionary = data.table.cells.dictionary();
        }
    }

    private static String fault(Value value) {
        if (value instanceof KnownLevels known && !known.labels.equals(List.of("FALSE", "TRUE"))) {
            return value.expr + " has a level that the fit did not see"
                    + (known.labels.size() > Wording.MOST_LISTED ? "" : "; it saw " + String.join(", ", known.labels));
        }
        return value.expr + " is undefined or infinite";
    }

    public List<String> inputs() {
        return inputs;
    }

    public List<String> names() {
        return scorer.names();
    }

    /** The cell that some text spells, as in a file. */
    public double encode(String raw) {
        String text = Cells.composed(Cells.stripped(raw));
        Integer code = dictionary.get(Objects.requireNonNullElse(Cells.truth(text), text));
        code = code == null && !ids.isEmpty() ? dictionary.get(" " + text) : code;
        return code == null ? Cells.outsideDictionary(text) : Cells.textCell(code);
    }

    /** The cell of a value as {@link NamedColumns} takes it. */
    public double encode(String column, @Nullable Object value) {
        return switch (value) {
            case null -> Double.NaN;
            case Float number -> Floats.widened(number);
            case Long number when ids.contains(column) -> encode(number.toString());
            case Number number -> number.doubleValue();
            default -> encode(NamedColumns.text(value, column));
        };
    }

    public void score(double[] row, double[] into) {
        scorer.score(row, into);
        for (Check check : checks) {
            double value = check.input >= 0 ? row[check.input] : check.value.applyAsDouble(row);
            if (!Double.isFinite(value) && (Double.isNaN(value) || !check.mayBeInfinite)) {
                if (check.fault != null && !lacksAValue(check.from, row)) {
                    throw new BadInputException(check.fault);
                }
                Arrays.fill(into, check.from, check.to, Double.NaN);
            }
        }
    }

    /** A missing value excuses any fault in its equation, as it does in a fit. Takes the equation's first prediction. */
    private boolean lacksAValue(int from, double[] row) {
        for (Check check : checks) {
            if (check.from == from && Double.isNaN(check.value.applyAsDouble(row))) {
                for (int source : check.sources) {
                    if (Cells.isMissing(row[source])) {
                        return true;
                    }
                }
            }
        }
        return false;
    }
}
