package io.ogive.workflow;

import io.ogive.Column;
import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.RowPredictions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A value for each row of the data, under each of the names that {@link io.ogive.Predictions} describes. */
public final class PredictedColumns {
    private static final int CHUNK_ROWS = 2_048;

    private final Map<String, double[]> columns = new LinkedHashMap<>();
    private final Map<String, List<String>> kept = new LinkedHashMap<>();
    private final List<String> warnings;

    PredictedColumns(RowPredictions predictions, List<String> caveats) {
        this(predictions, predictions.columns(), caveats);
    }

    /** Takes columns to stand for the predictions' own, as a posterior's summaries do. */
    PredictedColumns(RowPredictions predictions, Map<String, Column> predicted, List<String> caveats) {
        int rows = Math.toIntExact(predictions.rows());
        predicted.keySet().forEach(name -> columns.put(name, new double[rows]));
        double[] chunk = new double[CHUNK_ROWS];
        // The columns are read in step, since they share their work.
        for (int from = 0; from < rows; from += CHUNK_ROWS) {
            int count = Math.min(CHUNK_ROWS, rows - from);
            for (Map.Entry<String, Column> column : predicted.entrySet()) {
                column.getValue().read(from, count, chunk);
                System.arraycopy(chunk, 0, Objects.requireNonNull(columns.get(column.getKey())), from, count);
            }
        }
        predictions
                .kept()
                .forEach((name, cells) ->
                        kept.put(name, LongStream.range(0, rows).mapToObj(cells).toList()));
        warnings = Stream.of(caveats, predictions.warnings(), predictions.laterWarnings())
                .flatMap(List::stream)
                .toList();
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

    /** A column of the data that was to be kept, with each cell as the data spell it. */
    public List<String> kept(String name) {
        List<String> cells = kept.get(name);
        if (cells == null) {
            throw new BadInputException(
                    "the column " + name + " was not kept" + Wording.suggestion(name, kept.keySet()));
        }
        return cells;
    }

    /** The fit's own, whether it cannot be trusted, and the rows that could not be predicted. */
    public List<String> warnings() {
        return warnings;
    }
}
