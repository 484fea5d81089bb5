package io.ogive.spark;

import io.ogive.Model;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.prepare.Partition;
import io.ogive.input.prepare.PartitionSummary;
import io.ogive.input.prepare.PartitionTotals;
import io.ogive.input.prepare.PartitionedFormulas;
import io.ogive.internal.shard.Partitions;
import io.ogive.internal.shard.Shards;
import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/**
 * A DataFrame as the parts of one fit. The columns in use are read once and kept on the executors' disks, from where a
 * part is packed. The packed parts hang on a broadcast value, which Spark closes on every executor when it is destroyed.
 */
final class SparkTable implements Partitions, AutoCloseable {
    final PartitionTotals totals;

    private final JavaSparkContext context;
    private final JavaRDD<RawColumns> raw;
    private final List<Broadcast<?>> broadcasts = new ArrayList<>();
    private final Shards own = new Shards();
    private final Broadcast<Shards> shards;
    private final Shared<PartitionTotals> whole;
    private final Shared<long[]> fingerprints;

    private record Seen(PartitionSummary summary, long fingerprint) implements Serializable {
        static Seen of(RawColumns columns, PartitionedFormulas request) {
            return new Seen(request.summarize(columns.partition()), columns.fingerprint);
        }
    }

    SparkTable(Dataset<?> data, PartitionedFormulas request) {
        List<String> names = request.columns();
        VectorColumns vectors = VectorColumns.named(request.names(), data.schema());
        Dataset<Row> used = data.select(names.stream()
                .map(vectors::source)
                .distinct()
                .map(name -> column(data, name))
                .toArray(Column[]::new));
        RawColumns.Reader reader = RawColumns.Reader.of(used.schema(), vectors, names, request.design());
        raw = byGroup(used, request.groupColumns())
                .javaRDD()
                .mapPartitionsWithIndex(
                        (index, rows) -> List.of(reader.read(index, rows)).iterator(), true)
                .persist(StorageLevel.DISK_ONLY());
        context = JavaSparkContext.fromSparkContext(raw.context());
        try {
            List<Seen> seen = PartitionJob.run(raw.rdd(), (_, columns) -> Seen.of(columns.get(), request));
            fingerprints = share(seen.stream().mapToLong(Seen::fingerprint).toArray());
            totals = request.resolve(seen.stream()
                    .map(Seen::summary)
                    .reduce(PartitionSummary::merge)
                    .orElseGet(() -> request.summarize(request.empty())));
            whole = share(totals);
            shards = kept(context.broadcast(own));
        } catch (Throwable failure) {
            // Spark throws checked exceptions without declaring them.
            close();
            throw failure;
        }
    }

    /** Random effects need each group in one partition. Blanks round a text are no part of it. */
    private static Dataset<Row> byGroup(Dataset<Row> data, List<String> ids) {
        return ids.isEmpty()
                ? data
                : data.repartition(
                        Math.max(1, data.rdd().getNumPartitions()),
                        ids.stream()
                                .map(id -> functions.trim(column(data, id).cast("string")))
                                .toArray(Column[]::new));
    }

    static Column column(Dataset<?> data, String name) {
        return data.col("`" + name.replace("`", "``") + "`");
    }

    /** Applies an estimator to the equations over no rows, which stand for the whole table's. */
    <R> R estimate(Function<Model, R> estimator) {
        try (ModelFrame template = totals.template()) {
            return estimator.apply(template.model());
        }
    }

    @Override
    public <T> List<T> map(Task<T> task) {
        Shared<PartitionTotals> table = whole;
        Broadcast<Shards> packed = shards;
        Shared<long[]> expected = fingerprints;
        return PartitionJob.run(raw.rdd(), (index, columns) -> {
            Supplier<RawColumns> checked = () -> unchanged(columns.get(), index, expected.get());
            try (ExecutorSite site = new ExecutorSite(index, checked, table.get(), packed.value(), new ArrayList<>())) {
                return task.run(site);
            }
        });
    }

    private static RawColumns unchanged(RawColumns columns, int index, long[] fingerprints) {
        if (columns.fingerprint != fingerprints[index]) {
            throw new BadInputException("partition " + index + " was lost, and has other rows now that it is read"
                    + " again; write the data out, or checkpoint them, before the fit");
        }
        return columns;
    }

    @Override
    public <T> Shared<T> share(T value) {
        Broadcast<SerializedValue<T>> broadcast = kept(context.broadcast(new SerializedValue<>(value)));
        return () -> broadcast.value().open();
    }

    private <T> Broadcast<T> kept(Broadcast<T> broadcast) {
        broadcasts.add(broadcast);
        return broadcast;
    }

    @Override
    public void close() {
        own.close();
        // Spark's calls fail on an interrupted thread.
        boolean interrupted = Thread.interrupted();
        try {
            if (!context.sc().isStopped()) {
                broadcasts.forEach(Broadcast::destroy);
                raw.unpersist(false);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /**
     * A partition on its executor, for the length of one task.
     *
     * @param opened the frames that the task has prepared so far
     */
    private record ExecutorSite(
            int index, Supplier<RawColumns> columns, PartitionTotals table, Shards shards, List<ModelFrame> opened)
            implements Site, AutoCloseable {

        @Override
        public long firstRow() {
            return Objects.requireNonNull(table.firstRows().get(index));
        }

        @Override
        public @Nullable Model model() {
            if (firstRow() == table.firstRows().getOrDefault(index + 1, table.rowsRead())) {
                return null;
            }
            Partition partition = columns.get().partition();
            opened.add(table.prepare(partition));
            return opened.getLast().model();
        }

        @Override
        public void close() {
            opened.forEach(ModelFrame::close);
        }
    }
}
