package io.ogive.spark;

import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/**
 * One Spark job, with a result for each partition. Its tasks go to the executors that hold the partitions' raw columns,
 * but open those only if they must pack them, which an ordinary map would do every time.
 */
final class PartitionJob<T> extends RDD<SerializedValue<PartitionJob.Outcome<T>>> {
    /** What a task does. */
    interface Work<T> extends Serializable {
        T on(int index, Supplier<RawColumns> columns);
    }

    /** A refusal is a result, since Spark would try the task again, and then wrap it. */
    record Outcome<T>(@Nullable T value, @Nullable RuntimeException refusal) implements Serializable {
        T get() {
            if (refusal != null) {
                throw refusal;
            }
            return Objects.requireNonNull(value);
        }
    }

    private final RDD<RawColumns> raw;
    private final Work<T> work;

    private PartitionJob(RDD<RawColumns> raw, Work<T> work) {
        super(raw, ClassTag.apply(SerializedValue.class));
        this.raw = raw;
        this.work = work;
    }

    /** The results in the order of the partitions. */
    static <T> List<T> run(RDD<RawColumns> raw, Work<T> work) {
        try {
            return new PartitionJob<>(raw, work)
                    .toJavaRDD().collect().stream()
                            .map(serialized -> serialized.open().get())
                            .toList();
        } catch (Exception failure) {
            // Spark throws it without declaring it.
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
                Call.stopIfInterrupted();
            }
            throw failure;
        }
    }

    @Override
    public Partition[] getPartitions() {
        return raw.partitions();
    }

    @Override
    public Iterator<SerializedValue<Outcome<T>>> compute(Partition split, TaskContext context) {
        Outcome<T> outcome;
        try {
            outcome = new Outcome<>(
                    work.on(
                            split.index(),
                            () -> raw.iterator(split, context).toList().head()),
                    null);
        } catch (BadInputException | SingularMatrixException refusal) {
            outcome = new Outcome<>(null, refusal);
        }
        return CollectionConverters.asScala(
                List.of(new SerializedValue<>(outcome)).iterator());
    }
}
