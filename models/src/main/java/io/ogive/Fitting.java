package io.ogive;

import io.ogive.kernel.Kernel;
import java.util.OptionalInt;

/**
 * Options for maximum likelihood. Immutable: each setter returns a changed copy.
 *
 * {@snippet :
 * Fit fit = model.fit(Fitting.defaults().method(Method.EM).threads(2));
 * }
 */
public final class Fitting {
    // Set only on a fresh copy, before it is returned.
    private Method method = Method.AUTO;
    private int maxIterations;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Kernel kernel = Kernel.AUTO;

    private Fitting() {}

    public static Fitting defaults() {
        return new Fitting();
    }

    /** The algorithm; {@link Method#AUTO} by default. */
    public Fitting method(Method value) {
        Fitting copy = copy();
        copy.method = value;
        return copy;
    }

    public Method method() {
        return method;
    }

    /** The iteration limit, in place of one that suits the method. A fit that reaches it has not converged. */
    public Fitting maxIterations(int value) {
        Fitting copy = copy();
        copy.maxIterations = Arguments.atLeast(1, "the iteration limit", value);
        return copy;
    }

    public OptionalInt maxIterations() {
        return maxIterations == 0 ? OptionalInt.empty() : OptionalInt.of(maxIterations);
    }

    /** The most threads to use; by default one for each processor. The result has the same bits on any number. */
    public Fitting threads(int value) {
        Fitting copy = copy();
        copy.threads = Arguments.atLeast(1, "threads", value);
        return copy;
    }

    public int threads() {
        return threads;
    }

    /** The kernel; by default the size of the job picks it. */
    public Fitting kernel(Kernel value) {
        Fitting copy = copy();
        copy.kernel = value;
        return copy;
    }

    public Kernel kernel() {
        return kernel;
    }

    private Fitting copy() {
        Fitting copy = new Fitting();
        copy.method = method;
        copy.maxIterations = maxIterations;
        copy.threads = threads;
        copy.kernel = kernel;
        return copy;
    }
}
