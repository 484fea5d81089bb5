package io.ogive;

/**
 * Hears a fit's progress, on the thread that called {@code fit}. What it throws ends the fit.
 *
 * {@snippet :
 * Fit fit = model.fit(Fitting.defaults().listener(point -> status.set(point.logLikelihood())));
 * }
 */
@FunctionalInterface
public interface FitListener {
    /** Ignores everything. */
    FitListener NONE = _ -> {};

    /**
     * Gives each point as a search reaches it, and again if another algorithm takes over there. Where a model tries
     * several starts, perhaps on a subsample, each counts from 0; {@link Fit#history} keeps the one that won.
     */
    void iteration(Iteration point);
}
