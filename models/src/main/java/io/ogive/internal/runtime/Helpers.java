package io.ogive.internal.runtime;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets an executor's threads join in work that the calling thread could finish alone.
 *
 * <p>The caller waits only for tasks that have begun, so a busy, closed or same-thread executor cannot block it. A task
 * joins whatever work is on hand when it begins, so a busy executor's queue does not grow with the number of passes.
 */
public final class Helpers {
    private final Executor executor;
    private @Nullable IntConsumer work;
    private @Nullable Throwable failure;
    private int queued;
    private int vacancies;
    private int working;

    public Helpers(Executor executor) {
        this.executor = executor;
    }

    /**
     * Runs the work here as worker 0, and as each of the workers 1 to {@code workers} that gets a thread before that
     * ends. Nothing is still running when this returns or throws, so the work's memory may then be freed.
     */
    public void share(int workers, IntConsumer shared) {
        Throwable thrown;
        try {
            for (int tasks = open(workers, shared); tasks > 0; tasks--) {
                submit();
            }
            shared.accept(0);
        } finally {
            thrown = close();
        }
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private synchronized int open(int workers, IntConsumer shared) {
        work = shared;
        failure = null;
        vacancies = workers;
        int tasks = Math.max(0, workers - queued);
        queued += tasks;
        return tasks;
    }

    private void submit() {
        try {
            executor.execute(this::help);
        } catch (RejectedExecutionException full) {
            synchronized (this) {
                queued--;
            }
        }
    }

    private void help() {
        IntConsumer shared;
        int worker;
        synchronized (this) {
            queued--;
            shared = work;
            if (shared == null || vacancies == 0) {
                return;
            }
            worker = vacancies--;
            working++;
        }
        try {
            shared.accept(worker);
        } catch (RuntimeException | Error thrown) {
            synchronized (this) {
                failure = failure == null ? thrown : failure;
            }
        } finally {
            synchronized (this) {
                working--;
                notifyAll();
            }
        }
    }

    private synchronized @Nullable Throwable close() {
        work = null;
        boolean interrupted = false;
        while (working > 0) {
            try {
                wait();
            } catch (InterruptedException later) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return failure;
    }
}
