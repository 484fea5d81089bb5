package io.ogive.workflow;

import io.ogive.Group;
import io.ogive.Scorer;
import io.ogive.input.Wording;
import io.ogive.input.predict.CompiledModel;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.RowPredictions;
import io.ogive.workflow.internal.store.SavedFit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Predictions for one row at a time, as a service needs them. It is immutable, and any number of threads may share it.
 *
 * {@snippet :
 * FormulaScorer scorer = FittedModel.load(file).scorer(); // its inputs are age and gender
 * double mean = scorer.score(Map.of("age", 37, "gender", "male")).get("mean(affairs)");
 *
 * double male = scorer.encode("male");
 * double[] predictions = new double[scorer.names().size()];
 * scorer.score(new double[] {37, male}, predictions);
 * }
 *
 * <p>Its numbers are those of {@link FittedModel#predict}, without the ones that are conditional on selection. An equation that
 * lacks a value is NaN. A level that the fit did not see, or an undefined term such as log(0), is a {@link
 * BadInputException}. In an equation with a condition it is NaN, since the row may be one to which the equation does not apply.
 */
public final class FormulaScorer implements Scorer {
    private final CompiledModel model;
    private final List<String> warnings;
    private final int inputCount;
    private final int predictionCount;

    FormulaScorer(SavedFit saved, Group group) {
        model = new CompiledModel(
                saved.schema(),
                saved.classes(),
                saved.estimates(group),
                saved.analysis().labels().levels().values());
        warnings = Stream.concat(saved.caveats().stream(), RowPredictions.caveats(saved).stream())
                .toList();
        inputCount = model.inputs().size();
        predictionCount = model.names().size();
    }

    /** The columns of a row, in order: those of the terms by first use, then those of the limits, and then those of any known groups. */
    public List<String> inputs() {
        return model.inputs();
    }

    @Override
    public List<String> names() {
        return model.names();
    }

    /** The fit's own, and whether it cannot be trusted. */
    public List<String> warnings() {
        return warnings;
    }

    /**
     * What stands for some text in a row, in any column of this scorer. Unless the text spells a number it is a NaN that carries
     * a code, so store it as a {@code double} and do no arithmetic on it.
     */
    public double encode(String text) {
        return model.encode(text);
    }

    /** Scores a row of {@link #inputs}, with NaN for a missing value, and allocates nothing. */
    @Override
    @SuppressWarnings("ReferenceEquality") // One array in both roles would be overwritten as it is read.
    public void score(double[] row, double[] into) {
        if (row.length != inputCount || into.length < predictionCount || row == into) {
            throw new BadInputException("a row must hold " + inputs() + ", and another array must have room for "
                    + names() + ", but their lengths are " + row.length + " and " + into.length);
        }
        model.score(row, into);
    }

    /**
     * Scores a row of values as {@link Data#columns} takes them. Every one of the {@link #inputs} must be a key, spelled so,
     * with null for a missing value. Other keys are ignored.
     */
    public Map<String, Double> score(Map<String, ? extends @Nullable Object> row) {
        double[] cells = new double[inputCount];
        for (int i = 0; i < cells.length; i++) {
            String column = inputs().get(i);
            if (!row.containsKey(column)) {
                throw new BadInputException("the row has no " + column + Wording.suggestion(column, row.keySet()));
            }
            cells[i] = model.encode(column, row.get(column));
        }
        double[] values = new double[predictionCount];
        model.score(cells, values);
        Map<String, Double> byName = new LinkedHashMap<>();
        names().forEach(name -> byName.put(name, values[byName.size()]));
        return byName;
    }
}
