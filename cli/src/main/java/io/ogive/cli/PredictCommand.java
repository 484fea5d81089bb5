package io.ogive.cli;

import io.ogive.Column;
import io.ogive.input.predict.NewData;
import io.ogive.input.predict.Scenario;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** {@code ogive predict}: what a saved fit says of each row of a file. */
final class PredictCommand implements Command {

    @Override
    public Syntax syntax() {
        return new Syntax(
                "predict",
                "Print a saved fit's linear predictors, probabilities and means for each row, as CSV.",
                "ogive predict model.json examples/fair.csv",
                List.of(
                        SavedFit.OPERAND,
                        new Operand("DATA", "A data file with the model's regressors. It needs no responses.", false)),
                Reading.after(Option.THREADS));
    }

    @Override
    public Exit run(Arguments arguments, Console console) throws IOException {
        SavedFit fit = SavedFit.read(arguments.path(0));
        Exit exit = fit.verdict(console);
        try (NewData data = NewData.read(fit.blueprint(), arguments.path(1), Reading.options(arguments), null)) {
            Scenario scenario = data.observed();
            Map<String, Column> columns = new LinkedHashMap<>(Map.of("line", data.lines()));
            columns.putAll(scenario.predictedColumns(
                    fit.classes(), fit.estimates(), warning -> console.warn(List.of(warning))));
            console.warn(scenario.warnings());
            if (!fit.collinear().isEmpty()) {
                console.warn(List.of("the fit dropped " + String.join(", ", fit.collinear())
                        + " as collinear, so the predictions hold only for rows in which that is still so"));
            }
            for (int e = 0; e < fit.blueprint().equations().size(); e++) {
                String name = fit.blueprint().equations().get(e).name();
                warnOfGaps(name, scenario.gaps(e), data.rows(), console);
            }
            Csv.write(console.out(), columns, data.rows(), Csv::number);
        }
        return exit;
    }

    private static void warnOfGaps(String equation, Map<String, Long> gaps, long rows, Console console) {
        long lost = gaps.values().stream().mapToLong(Long::longValue).sum();
        StringJoiner reasons = new StringJoiner("; ", " (", ")");
        gaps.forEach((reason, count) -> reasons.add(reason + ": " + count));
        if (lost > 0) {
            console.warn(List.of(equation + " cannot be predicted in " + lost + " of " + rows
                    + " rows, which are left empty" + reasons));
        }
    }
}
