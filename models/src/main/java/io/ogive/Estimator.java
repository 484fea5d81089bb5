package io.ogive;

import io.ogive.kernel.BadInputException;
import java.util.concurrent.CancellationException;

/**
 * Anything that can be fitted: an {@link Equation}, a {@link Model}, a {@link Mixture}, a {@link MultinomialProbit}, a
 * {@link LogLinear} table or an {@link EmModel}. Ogive's own may be fitted again, and from many threads at once.
 */
public interface Estimator {

    /** Estimates with the default options. */
    default Fit fit() {
        return fit(Fitting.defaults());
    }

    /**
     * Estimates the parameters. A fit that cannot be trusted is returned, and says so in {@link Fit#status}. Off-heap
     * memory is freed when the call ends or fails.
     *
     * @throws BadInputException if the data or the options cannot be used
     * @throws CancellationException if the thread is interrupted, which it then stays
     */
    Fit fit(Fitting options);
}
