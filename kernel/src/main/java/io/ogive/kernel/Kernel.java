package io.ogive.kernel;

import io.ogive.kernel.internal.Machine;
import io.ogive.kernel.internal.WarmUp;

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
     * Loads that back end and has the JIT compile it, which otherwise slows the first large job by about a second.
     * Call it from a spare thread while the data load. It changes no result.
     */
    public void warmUp() {
        WarmUp.run(Machine.of(this, true));
    }
}
