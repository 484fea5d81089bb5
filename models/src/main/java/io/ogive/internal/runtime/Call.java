package io.ogive.internal.runtime;

import io.ogive.FitListener;
import io.ogive.Fitting;
import io.ogive.Sampling;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * What a caller lends to one call of the library, bound to its thread until that call returns. A fit starts searches of
 * its own with other options, and these must still report to the caller's listener and run on the caller's executor.
 */
public record Call(Optional<Executor> executor, FitListener listener) {
    private static final ScopedValue<Call> CURRENT = ScopedValue.newInstance();
    private static final Call PLAIN = new Call(Optional.empty(), FitListener.NONE);

    public static Call of(Fitting options) {
        return new Call(options.executor(), options.listener());
    }

    public static Call of(Sampling options) {
        return new Call(options.executor(), FitListener.NONE);
    }

    public static Call current() {
        return CURRENT.orElse(PLAIN);
    }

    public <T> T run(Supplier<T> work) {
        stopIfInterrupted();
        return ScopedValue.where(CURRENT, this).call(work::get);
    }

    /** The thread stays interrupted, so that its owner sees it too. */
    public static void stopIfInterrupted() {
        stopIfInterrupted(Thread.currentThread());
    }

    public static void stopIfInterrupted(Thread caller) {
        if (caller.isInterrupted()) {
            throw new CancellationException("the thread was interrupted");
        }
    }
}
