package io.ogive;

/**
 * The posterior of one parameter, with the diagnostics of Vehtari et al. (2021). What is undefined is NaN.
 *
 * @param lower the 2.5% quantile
 * @param upper the 97.5% quantile
 * @param rhat the rank-normalised split R-hat; above 1.01 the chains disagree
 * @param monteCarloError the standard error that a finite number of draws leaves in the mean
 */
public record Marginal(
        String name,
        double mean,
        double sd,
        double lower,
        double median,
        double upper,
        double rhat,
        double bulkEffectiveSize,
        double tailEffectiveSize,
        double monteCarloError) {}
