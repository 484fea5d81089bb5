package io.ogive.spark;

import io.ogive.Column;
import io.ogive.input.ModelSchema;
import io.ogive.input.predict.NewData;
import io.ogive.input.predict.PointEstimates;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Normal;
import io.ogive.workflow.internal.store.SavedFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Adds predictions to a partition's rows, a batch at a time. */
final class PartitionPredictor implements MapPartitionsFunction<Row, Row> {
    private static final int BATCH = 8_192;
    private static final Pattern ROW_NUMBER = Pattern.compile("(?<=row )\\d+(?= of partition)");

    private final ModelSchema schema;
    private final PointEstimates parameters;
    private final RawColumns.Reader reader;
    private final List<OutputColumn> outputs;

    PartitionPredictor(SavedFit saved, RawColumns.Reader reader, List<OutputColumn> outputs) {
        schema = saved.schema();
        parameters = saved.estimates();
        this.reader = reader;
        this.outputs = outputs;
    }

    @Override
    public Iterator<Row> call(Iterator<Row> rows) {
        AtomicLong read = new AtomicLong();
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(rows, Spliterator.ORDERED), false)
                .gather(Gatherers.windowFixed(BATCH))
                .flatMap(batch -> predicted(batch, read.getAndAdd(batch.size())).stream())
                .iterator();
    }

    private List<Row> predicted(List<Row> batch, long earlier) {
        Map<String, double[]> values = new LinkedHashMap<>();
        try (NewData data = NewData.of(
                schema,
                reader.read(TaskContext.getPartitionId(), batch.iterator()).partition())) {
            Map<String, Column> columns = data.observed().predictedColumns(0, parameters, _ -> {});
            columns.forEach((name, column) ->
                    column.read(0, batch.size(), values.computeIfAbsent(name, _ -> new double[batch.size()])));
        } catch (BadInputException refusal) {
            // The message counts rows from the start of the batch.
            throw new BadInputException(ROW_NUMBER
                    .matcher(String.valueOf(refusal.getMessage()))
                    .replaceAll(row -> Long.toString(earlier + Long.parseLong(row.group()))));
        }
        String last = schema.equations().getLast().name();
        // An ordered response may have a level called 1, whose probability is not its prediction.
        boolean ordered = parameters.values().containsKey(new ParameterId.CutPoint(last, 1).name());
        double[] chief = Stream.of("mean(" + last + ")", ordered ? "linear(" + last + ")" : "prob(" + last + "=1)")
                .flatMap(name -> Stream.ofNullable(values.get(name)))
                .findFirst()
                .orElseThrow();
        double[] linear = Objects.requireNonNull(values.get("linear(" + last + ")"));
        boolean scaled = ParameterNames.read(parameters.names(), List.of(last)).stream()
                .anyMatch(id -> id instanceof ParameterId.ScaleCoefficient scale
                        && scale.equation().equals(last));
        List<Row> rows = new ArrayList<>();
        for (Row row : batch) {
            int index = rows.size();
            double prediction = chief[index];
            @Nullable Object[] cells = new Object[row.length() + outputs.size()];
            Arrays.setAll(cells, c -> c < row.length() ? row.get(c) : null);
            for (int o = 0; o < outputs.size(); o++) {
                if (outputs.get(o) == OutputColumn.DETAILS || !Double.isNaN(prediction)) {
                    cells[row.length() + o] = switch (outputs.get(o)) {
                        case PREDICTION -> prediction;
                        case DETAILS -> details(values, index);
                        case RAW_PREDICTION -> {
                            // With het() the linear predictor alone does not order the probabilities.
                            double z = scaled ? Normal.QUANTILE.at(prediction) : linear[index];
                            yield Vectors.dense(new double[] {-z, z});
                        }
                        case PROBABILITY -> Vectors.dense(new double[] {1 - prediction, prediction});
                        case PREDICTED_LABEL -> prediction > 0.5 ? 1.0 : 0.0;
                    };
                }
            }
            rows.add(RowFactory.create(cells));
        }
        return rows;
    }

    private static Object details(Map<String, double[]> values, int index) {
        Map<String, @Nullable Double> all = new LinkedHashMap<>();
        values.forEach((name, column) -> all.put(name, Double.isNaN(column[index]) ? null : column[index]));
        return CollectionConverters.asScala(all);
    }
}
