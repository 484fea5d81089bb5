package io.ogive.workflow.internal.postfit;

import io.ogive.internal.runtime.Pace;

/** Gives the passes of predictions and effects a number of threads and a listener. Without it they use every processor. */
public final class RowThreads {
    /** Hears how many rows of a pass are done. A pass over effects is named by its first outcome. */
    public interface Listener {
        void reached(String pass, long done, long rows);
    }

    private RowThreads() {}

    public static <T, X extends Throwable> T run(int threads, Listener listener, ScopedValue.CallableOp<T, X> work)
            throws X {
        return new Pace(threads, listener::reached).run(work);
    }
}
