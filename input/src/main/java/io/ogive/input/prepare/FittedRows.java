package io.ogive.input.prepare;

import io.ogive.Column;
import io.ogive.LevelEffects;
import io.ogive.MixtureFit;
import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.Predictions;
import io.ogive.Result;
import io.ogive.RowSource;
import io.ogive.input.RowDesign;
import io.ogive.input.bind.BoundEquation;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.StoredColumn;
import io.ogive.internal.plan.GroupedFactor;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The rows of a model, kept through its fit, so that what was observed can be set against what was fitted. */
public final class FittedRows {
    /** What is compared, in each row. */
    public enum Measure {
        /** The response as it is seen, after censoring, and its mean. */
        MEAN,
        /** A one or a zero, and its probability. */
        SHARE,
        /** An ordered level's index, counted from 1, and its mean. */
        LEVEL,
        /** Events over time, and the rate. The row's time is in its weight. */
        RATE
    }

    /**
     * The rows of one equation, or an evenly spaced sample of them.
     *
     * @param given the probit on whose outcome the fitted values are conditional, as in selection; else empty
     * @param ignored the equations that decide its rows or its regressors, but on which they are not conditional
     * @param rows all that the equation has, sampled or not
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Series(
            String equation,
            Measure measure,
            String given,
            List<String> ignored,
            long rows,
            double[] fitted,
            double[] observed,
            double[] weights) {}

    private final RowSource keeper;
    private final Column weights;
    private List<? extends BoundFormula> equations = List.of();
    private @Nullable Function<Result, Predictions> predictor;

    FittedRows(DataTable table, RowDesign design) {
        weights = design.weights() == null ? Column.constant(1) : new StoredColumn(table, design.weights());
        keeper = table.retaining();
    }

    void bind(List<? extends BoundFormula> bound) {
        equations = bound;
    }

    /** The same model, which frees no rows. */
    Model keep(Model model) {
        predictor = result -> result instanceof MixtureFit mixture
                ? model.classes(mixture.classes()).predict(result)
                : model.predict(result);
        return model.source(keeper);
    }

    MultinomialProbit keep(MultinomialProbit model) {
        predictor = model::predict;
        return model.source(keeper);
    }

    /**
     * Compares at most {@code most} rows of each equation. Call it before the data are closed. What shows no value to
     * compare is left out: intervals, tables of counts, and a mixture's durations, whose rate changes with time.
     */
    public List<Series> compare(Result result, int most) {
        if (predictor == null) {
            return List.of();
        }
        Predictions predictions = predictor.apply(result);
        boolean mixed = result instanceof MixtureFit mixture && mixture.classes() > 1;
        return equations.stream()
                .filter(equation -> switch (equation.plan.response().shows()) {
                    case RANGE, COUNT -> false;
                    case DURATION -> !mixed;
                    case VALUE, SIGN, LEVEL, CHOICE -> true;
                })
                .map(equation -> new FittedSample(equation, fitted(equation, result), most)
                        .series(equations, predictions, weights))
                .toList();
    }

    /** An equation's rows, less those of the absorbed levels that the fit dropped. */
    private static RowMask fitted(BoundFormula equation, Result result) {
        RowMask rows = equation.rows;
        for (LevelEffects effects : result.levelEffects()) {
            if (equation instanceof BoundEquation bound
                    && effects.equation().equals(bound.name)
                    && GroupedFactor.isAbsorbed(effects, result)) {
                RowMask before = rows;
                RowMask dropped = bound.groups.unseen(effects, before);
                rows = RowMask.where(before.size(), row -> before.contains(row) && !dropped.contains(row));
            }
        }
        return rows;
    }
}
