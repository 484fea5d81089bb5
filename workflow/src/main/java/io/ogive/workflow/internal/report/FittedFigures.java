package io.ogive.workflow.internal.report;

import io.ogive.EquationSummary;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.input.prepare.FittedRows;
import io.ogive.input.prepare.FittedRows.Series;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.render.Figure;
import io.ogive.workflow.internal.render.FittedPlot;
import java.util.ArrayList;
import java.util.List;

/** The report's plots of observed against fitted, and the words that say how to read them. */
public record FittedFigures(String note, List<Figure> figures) {
    /** A thousand rows to a point leave little noise, and more would only take time. */
    private static final int MOST_ROWS = 20_000;

    public static FittedFigures of(FittedRows rows, Result result) {
        List<Series> all;
        try {
            all = rows.compare(result, MOST_ROWS);
        } catch (BadInputException unusable) {
            // A fit that failed may have stopped where the model says nothing.
            return new FittedFigures("Not drawn: " + unusable.getMessage() + ".", List.of());
        }
        List<String> notes = new ArrayList<>();
        if (!all.isEmpty()) {
            notes.add(
                    "Rows are grouped by fitted value" + (result instanceof Posterior ? ", at the posterior means" : "")
                            + ". Bars reach two standard errors.");
            if (!result.levelEffects().isEmpty()) {
                notes.add("The fitted values have each level's own effect, which was estimated from these same rows.");
            }
        }
        for (EquationSummary equation : result.equations()) {
            if (all.stream().noneMatch(series -> series.equation().equals(equation.name()))) {
                notes.add("Not drawn for " + equation.name() + " (" + equation.kind()
                        + "), whose rows show no single value to set against a fitted one.");
            }
        }
        return new FittedFigures(
                String.join(" ", notes), all.stream().map(FittedFigures::figure).toList());
    }

    private static Figure figure(Series series) {
        String detail = switch (series.measure()) {
            case MEAN -> "mean";
            case SHARE -> "share of ones";
            case LEVEL -> "mean level, counted from 1";
            case RATE -> "events per unit of time";
        };
        if (!series.given().isEmpty()) {
            detail += ", given " + series.given();
        }
        if (series.fitted().length < series.rows()) {
            detail += ", in " + Numbers.count(series.fitted().length) + " of " + Numbers.count(series.rows(), "row");
        }
        if (!series.ignored().isEmpty()) {
            detail += ". The fitted values ignore the correlation with " + String.join(" and ", series.ignored())
                    + ", so even a true model may leave the diagonal";
        }
        return FittedPlot.of(series.equation(), detail, series.fitted(), series.observed(), series.weights());
    }
}
