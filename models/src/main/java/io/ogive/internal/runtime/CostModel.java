package io.ogive.internal.runtime;

import io.ogive.Fitting;
import io.ogive.Sampling;

/** Rough costs of jobs, by which the kernel is chosen and its warm-up begun. They change no result but its last bits. */
public final class CostModel {
    /**
     * Rows times passes from which the vector kernel and OpenBLAS repay their start-up. In a new JVM the two kernels take
     * the same time to fit a probit of 10 columns at about 25,000 rows, and a selection model at about 5,000.
     */
    private static final double LARGE_JOB = 1e6;

    /** How many times a single equation's work a system takes, by the number of its censored or discrete equations. */
    private static final double[] SYSTEM_WORK = {1, 4, 10, 40, 1_250};

    private CostModel() {}

    /** A fit's work, in E-steps. A pass that sums a Hessian counts as several. */
    public static double passes(Fitting options) {
        return switch (options.method()) {
            case MCEM, MCEM_LINEAR -> 30_000;
            case STEM -> (100.0 + options.averaged()) * options.simulations().orElse(1);
            case SIMEM -> 100.0 * options.simulations().orElse(100);
            case AUTO, NEWTON, OLSEN, SCORING, TWOSTEP, PAIRWISE -> 40;
            default -> 100;
        };
    }

    /** A sampling run's work, in sweeps. */
    public static double passes(Sampling options) {
        return options.chains() * ((double) options.warmup() + options.draws());
    }

    /** What a pass costs, in passes of a single equation, where some of the equations are censored or discrete. */
    public static double ofPass(int equations, int limited) {
        return equations > 1 ? SYSTEM_WORK[Math.min(limited, SYSTEM_WORK.length - 1)] : 1;
    }

    /** Whether so many passes of a single equation repay the start-up of the vector kernel. */
    public static boolean isLarge(long rows, int columns, double passes) {
        // Past about twenty columns the cross-products outweigh the rest of a pass.
        return passes * rows * Math.max(1, columns * (double) columns / 400) >= LARGE_JOB;
    }
}
