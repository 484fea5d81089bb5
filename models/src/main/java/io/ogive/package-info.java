/**
 * Estimators for models in which a normal variable is only partly seen.
 *
 * {@snippet :
 * Fit fit = Tobit.of(y, x).lower(0).fit();
 * Posterior posterior = Probit.of(d, x).sample(Sampling.defaults().draws(2_000).seed(7));
 * }
 *
 * <p>Every model has the same verbs, where they apply: {@code of} describes it over {@link io.ogive.Column}s,
 * {@code fit} takes {@link io.ogive.Fitting} and gives a {@link io.ogive.Fit}, {@code sample} takes
 * {@link io.ogive.Sampling} and gives a {@link io.ogive.Posterior}, and {@code predict} takes either result. Models,
 * options and results are immutable, and every array that a result returns is a copy.
 *
 * <p>A later release may add constants to an enum, default methods to an interface, and components to the end of a
 * record, whose present constructor then stays. So give a {@code switch} a default, and read records by their accessors
 * and not by patterns.
 */
package io.ogive;
