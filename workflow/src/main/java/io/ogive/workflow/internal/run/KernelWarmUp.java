package io.ogive.workflow.internal.run;

import io.ogive.Fitting;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.runtime.CostModel;
import io.ogive.kernel.Kernel;
import java.nio.file.Path;

/** Gets the kernel ready while the data file is read. It changes the time that a job takes, and never its result. */
public final class KernelWarmUp {
    /** Bytes of file times passes over it from which compiling ahead pays: a fit of 2 MB. */
    private static final double LARGE_JOB = 8e7;

    /** About how many passes over the data a mixture's starts and search take. */
    private static final double MIXTURE_PASSES = 1_000;

    /** A pass over the nodes of a quadrature costs about so many plain ones. */
    private static final double NODE_PASSES = 10;

    private KernelWarmUp() {}

    public static void begin(AnalysisRequest request, Fitting options, Path file) {
        double passes = Math.max(request.mixture() == null ? 0 : MIXTURE_PASSES, CostModel.passes(options));
        passes *= request.formulas().hasRandomEffects() ? NODE_PASSES : 1;
        begin(options.kernel(), file, passes * request.formulas().costOfPass(), false);
    }

    public static void begin(AnalysisRequest request, Sampling options, Path file) {
        double cost = request.formulas().costOfPass();
        // Past three censored or discrete equations, or with grouped effects, every sampler is Gibbs.
        boolean wide = cost > CostModel.ofPass(3, 3) || request.formulas().isGrouped();
        begin(options.kernel(), file, CostModel.passes(options) * cost, options.sampler() == Sampler.GIBBS || wide);
    }

    /**
     * Refuses a forced kernel that is not available, and starts compiling the loops if the job looks large.
     *
     * @param draws whether it needs the loops that draw latent values
     */
    public static void begin(Kernel kernel, Path file, double passes, boolean draws) {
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
