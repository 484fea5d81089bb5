package io.ogive.internal.optimize;

import java.io.Serializable;

/** How an E-step takes its expectations. */
public sealed interface Imputation extends Serializable {
    Imputation EXACT = new Exact();

    /** By formula. */
    record Exact() implements Imputation {}

    /**
     * By the average over draws for each row. The same key gives the same uniforms. Draws are independent, except that a
     * row with several censored values takes them from a Gibbs sampler, after a burn-in that suits its correlations.
     *
     * @param leastBurnIn a floor under that burn-in
     */
    record Draws(long key, int count, int leastBurnIn) implements Imputation {
        public Draws(long key, int count) {
            this(key, count, 0);
        }
    }

    /** By the average over those members of one normal sample that lie in each row's range. */
    record Shared(SharedSample sample) implements Imputation {}
}
