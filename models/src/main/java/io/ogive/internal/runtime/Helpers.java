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
    private int freeSeats;
    private int working;

    public Helpers(Executor executor) {
        this.executor = executor;
    }

    /**
     * Runs the work here as seat 0, and on as many of the seats 1 to {@code seats} as find a thread before that ends.
     * Nothing is still running when this returns or throws, so the work's memory may then be freed.
     */
    public void share(int seats, IntConsumer shared) {
        Throwable thrown;
        try {
            for (int tasks = open(seats, shared); tasks > 0; tasks--) {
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

    private synchronized int open(int seats, IntConsumer shared) {
        work = shared;
        failure = null;
        freeSeats = seats;
        int tasks = Math.max(0, seats - queued);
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
        int seat;
        synchronized (this) {
            queued--;
            shared = work;
            if (shared == null || freeSeats == 0) {
                return;
            }
            seat = freeSeats--;
            working++;
        }
        try {
            shared.accept(seat);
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
