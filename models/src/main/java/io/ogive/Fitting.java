package io.ogive;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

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
    private int factors;
    private boolean correctBias;
    private @Nullable Errors errors;
    private @Nullable Map<String, Double> start;
    private int maxIterations;
    private int simulations;
    private int averaged = 1_000;
    private double monteCarloError = 0.02;
    private MemoryBudget memory = MemoryBudget.defaults();
    private long seed = OptionChecks.DEFAULT_SEED;
    private @Nullable Executor executor;
    private FitListener listener = FitListener.NONE;
    private int threads = Runtime.getRuntime().availableProcessors();
    private Kernel kernel = Kernel.AUTO;

    private Fitting() {}

    public static Fitting defaults() {
        return new Fitting();
    }

    /** The algorithm; {@link Method#AUTO} by default. */
    public Fitting method(Method value) {
        return with(copy -> copy.method = Objects.requireNonNull(value, "method"));
    }

    public Method method() {
        return method;
    }

    /**
     * Gives a system's errors the covariance ΛΛ' + D, with so many columns in Λ and a diagonal D; by default the covariance is free.
     * The fit reports {@code loading(y,k)} after the σ and ρ that they imply. Each factor has an anchor, an equation that loads
     * positively on it and not on later ones: the first whose standardised loadings on those factors are at least half as long as
     * any other's.
     */
    public Fitting factors(int value) {
        return with(copy -> copy.factors = OptionChecks.atLeast(1, "factors", value));
    }

    public OptionalInt factors() {
        return factors == 0 ? OptionalInt.empty() : OptionalInt.of(factors);
    }

    /**
     * Whether to remove the leading term of the bias that {@link Regressors#absorb absorbed} effects give the estimates where levels
     * have few rows (Fernández-Val and Weidner 2016); by default not. A model without such effects refuses it.
     */
    public Fitting correctBias(boolean value) {
        return with(copy -> copy.correctBias = value);
    }

    public boolean correctBias() {
        return correctBias;
    }

    /** The kind of standard error; by default the first of {@link Errors} that applies. */
    public Fitting errors(Errors value) {
        return with(copy -> copy.errors = Objects.requireNonNull(value, "errors"));
    }

    public Optional<Errors> errors() {
        return Optional.ofNullable(errors);
    }

    /** The only start to try, by parameter name. What it leaves out starts from zero coefficients and an identity covariance, so an empty map is the start at zero. */
    public Fitting start(Map<String, Double> value) {
        return with(copy -> copy.start = Map.copyOf(value));
    }

    public Optional<Map<String, Double>> start() {
        return Optional.ofNullable(start);
    }

    /** The iteration limit, in place of one that suits the method. A fit that reaches it has not converged. */
    public Fitting maxIterations(int value) {
        return with(copy -> copy.maxIterations = OptionChecks.atLeast(1, "the iteration limit", value));
    }

    public OptionalInt maxIterations() {
        return maxIterations == 0 ? OptionalInt.empty() : OptionalInt.of(maxIterations);
    }

    /**
     * The draws a row in a simulated E-step, in place of a number that suits the method. Under any other method, the
     * lattice points of a simulated likelihood.
     */
    public Fitting simulations(int value) {
        return with(copy -> copy.simulations = OptionChecks.atLeast(1, "simulations", value));
    }

    public OptionalInt simulations() {
        return simulations == 0 ? OptionalInt.empty() : OptionalInt.of(simulations);
    }

    /** The iterates that {@link Method#STEM} averages; 1,000 by default. */
    public Fitting averaged(int value) {
        return with(copy -> copy.averaged = OptionChecks.atLeast(1, "the number of iterates averaged", value));
    }

    public int averaged() {
        return averaged;
    }

    /**
     * The Monte Carlo error at which {@link Method#MCEM} and {@link Method#MCEM_LINEAR} stop, as a share of a standard
     * error; 0.02 by default. The draws grow as one over its square.
     */
    public Fitting monteCarloError(double value) {
        if (!(value > 0 && value <= 1)) {
            throw new BadInputException("the Monte Carlo error must be above 0 and at most 1, but is " + value);
        }
        return with(copy -> copy.monteCarloError = value);
    }

    public double monteCarloError() {
        return monteCarloError;
    }

    /** The memory past which rows go to temporary files, which changes no result; {@link MemoryBudget#defaults} by default. */
    public Fitting memory(MemoryBudget value) {
        return with(copy -> copy.memory = Objects.requireNonNull(value, "memory"));
    }

    public MemoryBudget memory() {
        return memory;
    }

    /** The seed of the random numbers, which has a fixed default. */
    public Fitting seed(long value) {
        return with(copy -> copy.seed = value);
    }

    public long seed() {
        return seed;
    }

    /** The most threads to use; by default one for each processor. The result has the same bits on any number. */
    public Fitting threads(int value) {
        return with(copy -> copy.threads = OptionChecks.atLeast(1, "threads", value));
    }

    public int threads() {
        return threads;
    }

    /**
     * Where the threads beside the caller's come from; by default a pool that lasts for the call. The calling thread works
     * too, and never waits for a task to begin, so the executor may be busy, or be the one that runs the call.
     */
    public Fitting executor(Executor value) {
        return with(copy -> copy.executor = Objects.requireNonNull(value, "executor"));
    }

    public Optional<Executor> executor() {
        return Optional.ofNullable(executor);
    }

    /** What hears each iteration. */
    public Fitting listener(FitListener value) {
        return with(copy -> copy.listener = Objects.requireNonNull(value, "listener"));
    }

    public FitListener listener() {
        return listener;
    }

    /** The kernel; by default the size of the job picks it. */
    public Fitting kernel(Kernel value) {
        return with(copy -> copy.kernel = Objects.requireNonNull(value, "kernel"));
    }

    public Kernel kernel() {
        return kernel;
    }

    private Fitting with(Consumer<Fitting> change) {
        Fitting copy = new Fitting();
        copy.method = method;
        copy.factors = factors;
        copy.correctBias = correctBias;
        copy.errors = errors;
        copy.start = start;
        copy.maxIterations = maxIterations;
        copy.simulations = simulations;
        copy.averaged = averaged;
        copy.monteCarloError = monteCarloError;
        copy.memory = memory;
        copy.seed = seed;
        copy.executor = executor;
        copy.listener = listener;
        copy.threads = threads;
        copy.kernel = kernel;
        change.accept(copy);
        return copy;
    }
}
