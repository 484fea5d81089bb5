package io.ogive.kernel;

import io.ogive.kernel.internal.simd.Machine;
import io.ogive.kernel.internal.simd.WarmUp;

/** Which implementation of the hot loops to run. The two agree to rounding, not bit for bit. */
public enum Kernel {
    /** The vector kernel for a large job where the JVM offers it, else the scalar one. Only the size decides. */
    AUTO,
    /** The Vector API, or a {@link BadInputException} that says which JVM flag is missing. */
    VECTOR,
    /** Plain Java. */
    SCALAR;

    /** The back end that this choice gives a large job. */
    public Backend backend() {
        return Machine.of(this, true).describe();
    }

    /**
     * Loads that back end and returns when the JIT has compiled all its loops, which otherwise slows the first large job by
     * a second or more. Call it at start-up, or from a spare thread while the data load. An interrupt ends it early, and it
     * changes no result.
     */
    public void warmUp() {
        WarmUp.run(Machine.of(this, true), true);
    }

    /** The same for only the loops that every fit needs, so that one which is about to start does not wait behind the rest. */
    public void warmUpForFit() {
        WarmUp.run(Machine.of(this, true), false);
    }
}
