package io.ogive.internal.runtime;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The threads on which chunks of rows are worked out, and who hears of the progress. Columns are read, and results are taken, on
 * the calling thread and in the rows' order, so that no bit depends on the threads.
 */
public record Pace(int threads, Listener listener) {
    private static final ScopedValue<Pace> CURRENT = ScopedValue.newInstance();

    /** Fewer chunks do not repay the start of a thread. */
    private static final int FEWEST_SHARED = 4;

    /** Hears how many rows of a pass are done. */
    public interface Listener {
        Listener NONE = (_, _, _) -> {};

        void reached(String pass, long done, long rows);
    }

    /** Reads some rows, and returns the work on them, which may run on any thread and so reads no column. */
    public interface Stage<T> {
        Supplier<T> read(long from, int n);
    }

    /** One thread for each processor, unless the caller is within {@link #run}. */
    public static Pace current() {
        return CURRENT.isBound() ? CURRENT.get() : new Pace(Runtime.getRuntime().availableProcessors(), Listener.NONE);
    }

    public <T, X extends Throwable> T run(ScopedValue.CallableOp<T, X> work) throws X {
        return ScopedValue.where(CURRENT, this).call(work);
    }

    /** Takes about how many doubles a chunk holds until its result is taken, which limits the chunks under way. */
    public <T> void pass(String name, long rows, int chunkRows, long doubles, Stage<T> stage, Consumer<T> taker) {
        long room = Runtime.getRuntime().maxMemory() / 8 / (Double.BYTES * Math.max(1, doubles));
        boolean shared = threads > 1 && rows >= (long) FEWEST_SHARED * chunkRows;
        int ahead = shared ? Math.clamp(room, 1, 3 * Math.min(threads, 1_024)) : 1;
        Deque<FutureTask<T>> pending = new ArrayDeque<>();
        try (ExecutorService pool = Executors.newFixedThreadPool(
                Math.max(1, Math.min(threads, ahead) - 1),
                Thread.ofPlatform().daemon().name("ogive-rows-", 1).factory())) {
            try {
                long read = 0;
                for (long done = 0; done < rows; done += chunkRows) {
                    Call.stopIfInterrupted();
                    for (; read < rows && pending.size() < ahead; read += chunkRows) {
                        pending.add(new FutureTask<>(stage.read(read, (int) Math.min(chunkRows, rows - read))::get));
                        if (ahead > 1) {
                            pool.execute(pending.getLast());
                        }
                    }
                    taker.accept(first(pending));
                    listener.reached(name, Math.min(rows, done + chunkRows), rows);
                }
            } finally {
                pending.forEach(task -> task.cancel(false));
            }
        }
    }

    /** While another thread has the first task, this one works on later ones. A task runs only once. */
    private static <T> T first(Deque<FutureTask<T>> pending) {
        FutureTask<T> first = pending.getFirst();
        for (FutureTask<T> task : pending) {
            if (!first.isDone()) {
                task.run();
            }
        }
        try {
            return pending.removeFirst().get();
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the thread was interrupted");
        } catch (ExecutionException failed) {
            if (failed.getCause() instanceof Error error) {
                throw error;
            }
            throw failed.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(failed);
        }
    }
}
