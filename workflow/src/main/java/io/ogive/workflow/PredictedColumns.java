package io.ogive.workflow;

import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.RowPredictions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A value for each row of the data, under each of the names that {@link io.ogive.Predictions} describes. */
public final class PredictedColumns {
    private final Map<String, double[]> columns = new LinkedHashMap<>();
    private final List<String> warnings;

    PredictedColumns(RowPredictions predictions, List<String> caveats) {
        int rows = Math.toIntExact(predictions.rows());
        double[] chunk = new double[Math.min(rows, 2_048)];
        predictions.columns().forEach((name, column) -> {
            double[] values = new double[rows];
            for (int from = 0; from < rows; from += chunk.length) {
                int count = Math.min(chunk.length, rows - from);
                column.read(from, count, chunk);
                System.arraycopy(chunk, 0, values, from, count);
            }
            columns.put(name, values);
        });
        warnings =
                Stream.concat(caveats.stream(), predictions.warnings().stream()).toList();
    }

    /** Such as {@code linear(y)} and {@code mean(y)}. */
    public List<String> names() {
        return List.copyOf(columns.keySet());
    }

    /** A copy, in the order of the data's rows. It is NaN in a row that lacks a value which the equation needs. */
    public double[] column(String name) {
        double[] values = columns.get(name);
        if (values == null) {
            throw new BadInputException("there is no prediction " + name + Wording.suggestion(name, columns.keySet()));
        }
        return values.clone();
    }

    /** The fit's own, whether it cannot be trusted, and the rows that could not be predicted. */
    public List<String> warnings() {
        return warnings;
    }
}
