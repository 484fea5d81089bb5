package io.ogive.cli;

import io.ogive.input.prepare.Request;
import io.ogive.kernel.Kernel;
import java.nio.file.Path;

/** Gets the kernel ready while the data file is read. It changes the time that a job takes, and never its result. */
final class HeadStart {
    /** Bytes of file times passes over it from which compiling ahead pays: a fit of 2 MB. */
    private static final double LARGE_JOB = 8e7;

    /** A system's work over a single equation's, by its limited equations, as the models reckon it to pick a kernel. */
    private static final double[] SYSTEM_COST = {1, 4, 10, 40, 1_250};

    private HeadStart() {}

    /** What a pass costs, in passes of a single equation. */
    static double cost(Request request) {
        return request.isSystem() ? SYSTEM_COST[Math.min(request.limitedEquations(), SYSTEM_COST.length - 1)] : 1;
    }

    /**
     * Refuses a forced kernel that is not available, and starts compiling the loops if the job looks large.
     *
     * @param draws whether it needs the loops that draw latent values
     */
    static void begin(Kernel kernel, Path file, double passes, boolean draws) {
        if (kernel == Kernel.VECTOR) {
            kernel.backend();
        }
        if ((double) file.toFile().length() * passes >= LARGE_JOB) {
            Thread.ofPlatform()
                    .daemon()
                    .name("ogive-warm-up")
                    // Whatever stops the warm-up will meet the job too, and is reported there.
                    .uncaughtExceptionHandler((_, _) -> {})
                    .start(draws ? kernel::warmUp : kernel::warmUpForFit);
        }
    }
}
