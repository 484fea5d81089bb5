package io.ogive.input.prepare;

import io.ogive.input.ModelSchema;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What all the partitions of a table determine, as one file of the same rows would have.
 *
 * @param firstRows for each partition's index, the rows read before it, used or not
 * @param dropped the rows dropped for each reason, such as {@code missing age}
 * @param incomplete the rows that lack only some responses, whether they are kept or dropped
 */
public record PartitionTotals(
        PartitionedFormulas request,
        ModelSchema schema,
        long rowsRead,
        Map<Integer, Long> firstRows,
        Map<String, Long> dropped,
        long incomplete,
        List<String> warnings)
        implements Serializable {

    public long rowsUsed() {
        return rowsRead - dropped.values().stream().mapToLong(Long::longValue).sum();
    }

    /**
     * Copies a partition, whose {@link ModelFrame#model} has the terms of the whole, with the weights and clusters. A
     * cluster has one number in all partitions. An ordered response is the index of its level among the schema's, from
     * 0, and some row of the whole has each. Close it once the model's rows are read.
     */
    public ModelFrame prepare(Partition partition) {
        return request.prepare(partition, schema);
    }

    /** The same for a partition with no rows. */
    public ModelFrame template() {
        return prepare(request.empty());
    }
}
