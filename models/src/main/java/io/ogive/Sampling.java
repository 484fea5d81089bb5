package io.ogive;

import io.ogive.kernel.Kernel;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Options for posterior sampling. Immutable: each setter returns a changed copy.
 *
 * {@snippet :
 * Posterior posterior = model.sample(Sampling.defaults().draws(2_000).seed(7));
 * }
 */
public final class Sampling {
    // Set only on a fresh copy, before it is returned.
    private int draws = 1_000;
    private int warmup = 1_000;
    private int chains = 4;
    private Prior prior = Prior.weak();
    private Sampler sampler = Sampler.AUTO;
    private Precision precision = Precision.AUTO;
    private DrawListener listener = new DrawListener() {};
    private @Nullable Checkpoints checkpoints;
    private MemoryBudget memory = MemoryBudget.defaults();
    private long seed = OptionChecks.DEFAULT_SEED;
    private @Nullable Executor executor;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Kernel kernel = Kernel.AUTO;

    private Sampling() {}

    public static Sampling defaults() {
        return new Sampling();
    }

    /** The draws to keep from each chain; 1,000 by default. */
    public Sampling draws(int value) {
        return with(copy -> copy.draws = OptionChecks.atLeast(1, "draws", value));
    }

    public int draws() {
        return draws;
    }

    /** The draws to discard at the start of each chain; 1,000 by default. {@link Sampler#AUTO} may need and make fewer. */
    public Sampling warmup(int value) {
        return with(copy -> copy.warmup = OptionChecks.atLeast(0, "warmup", value));
    }

    public int warmup() {
        return warmup;
    }

    /** The number of chains; 4 by default. */
    public Sampling chains(int value) {
        return with(copy -> copy.chains = OptionChecks.atLeast(1, "chains", value));
    }

    public int chains() {
        return chains;
    }

    /** The prior; {@link Prior#weak} by default. */
    public Sampling prior(Prior value) {
        return with(copy -> copy.prior = Objects.requireNonNull(value, "prior"));
    }

    public Prior prior() {
        return prior;
    }

    /** The moves that make a draw; {@link Sampler#AUTO} by default. */
    public Sampling sampler(Sampler value) {
        return with(copy -> copy.sampler = Objects.requireNonNull(value, "sampler"));
    }

    public Sampler sampler() {
        return sampler;
    }

    /** Whether a Gibbs sweep may use floats, as it does by default. */
    public Sampling precision(Precision value) {
        return with(copy -> copy.precision = Objects.requireNonNull(value, "precision"));
    }

    public Precision precision() {
        return precision;
    }

    /** What hears the draws and the progress as they come. */
    public Sampling listener(DrawListener value) {
        return with(copy -> copy.listener = Objects.requireNonNull(value, "listener"));
    }

    public DrawListener listener() {
        return listener;
    }

    /** Where to keep checkpoints, and to resume from; nowhere by default. */
    public Sampling checkpoints(Checkpoints value) {
        return with(copy -> copy.checkpoints = Objects.requireNonNull(value, "checkpoints"));
    }

    public Optional<Checkpoints> checkpoints() {
        return Optional.ofNullable(checkpoints);
    }

    /** The memory past which rows go to temporary files, which changes no result; {@link MemoryBudget#defaults} by default. */
    public Sampling memory(MemoryBudget value) {
        return with(copy -> copy.memory = Objects.requireNonNull(value, "memory"));
    }

    public MemoryBudget memory() {
        return memory;
    }

    /** The seed of the random numbers, which has a fixed default. */
    public Sampling seed(long value) {
        return with(copy -> copy.seed = value);
    }

    public long seed() {
        return seed;
    }

    /** The most threads to use; by default one for each processor. The result has the same bits on any number. */
    public Sampling threads(int value) {
        return with(copy -> copy.threads = OptionChecks.atLeast(1, "threads", value));
    }

    public int threads() {
        return threads;
    }

    /**
     * Where the threads beside the caller's come from; by default a pool that lasts for the call. The calling thread works
     * too, and never waits for a task to begin, so the executor may be busy, or be the one that runs the call.
     */
    public Sampling executor(Executor value) {
        return with(copy -> copy.executor = Objects.requireNonNull(value, "executor"));
    }

    public Optional<Executor> executor() {
        return Optional.ofNullable(executor);
    }

    /** The kernel; by default the size of the job picks it. */
    public Sampling kernel(Kernel value) {
        return with(copy -> copy.kernel = Objects.requireNonNull(value, "kernel"));
    }

    public Kernel kernel() {
        return kernel;
    }

    private Sampling with(Consumer<Sampling> change) {
        Sampling copy = new Sampling();
        copy.draws = draws;
        copy.warmup = warmup;
        copy.chains = chains;
        copy.prior = prior;
        copy.sampler = sampler;
        copy.precision = precision;
        copy.listener = listener;
        copy.checkpoints = checkpoints;
        copy.memory = memory;
        copy.seed = seed;
        copy.executor = executor;
        copy.threads = threads;
        copy.kernel = kernel;
        change.accept(copy);
        return copy;
    }
}
