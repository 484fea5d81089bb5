package io.ogive.workflow;

import io.ogive.Column;
import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.RowPredictions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** A value for each row of the data, under each of the names that {@link io.ogive.Predictions} describes. */
public final class PredictedColumns {
    private final Map<String, double[]> columns = new LinkedHashMap<>();
    private final List<String> warnings;

    PredictedColumns(RowPredictions predictions, List<String> caveats) {
        this(
                predictions.rows(),
                predictions.columns(),
                Stream.concat(caveats.stream(), predictions.warnings().stream()).toList());
    }

    /** The columns are read in step, since a posterior's share their work. */
    PredictedColumns(long count, Map<String, Column> predicted, List<String> warnings) {
        int rows = Math.toIntExact(count);
        double[] chunk = new double[Math.min(rows, 2_048)];
        predicted.keySet().forEach(name -> columns.put(name, new double[rows]));
        for (int from = 0; from < rows; from += chunk.length) {
            int length = Math.min(chunk.length, rows - from);
            for (Map.Entry<String, Column> column : predicted.entrySet()) {
                column.getValue().read(from, length, chunk);
                System.arraycopy(chunk, 0, Objects.requireNonNull(columns.get(column.getKey())), from, length);
            }
        }
        this.warnings = List.copyOf(warnings);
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
