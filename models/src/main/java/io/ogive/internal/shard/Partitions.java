package io.ogive.internal.shard;

import io.ogive.Model;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table whose parts are on other machines, as the engine that runs them offers it. */
public interface Partitions {
    /** Runs a task on every part, and returns the results in the parts' order. A task may be run more than once. */
    <T> List<T> map(Task<T> task);

    /** Sends a serialisable value to each machine once. It lasts until the fit ends. */
    <T> Shared<T> share(T value);

    /** Work on one part. Its result is serialisable, and not null. */
    interface Task<T> extends Serializable {
        T run(Site site);
    }

    /** A handle on a shared value. */
    interface Shared<T> extends Serializable {
        T get();
    }

    /** One part, on the machine that runs a task. */
    interface Site {
        int index();

        /** The rows in all earlier parts. */
        long firstRow();

        /** This part's rows bound to the equations; null if it has none. They must be the same rows every time. */
        @Nullable
        Model model();

        /** This machine's packed parts. */
        Shards shards();
    }
}
