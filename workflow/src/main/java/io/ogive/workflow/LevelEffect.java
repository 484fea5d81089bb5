package io.ogive.workflow;

/**
 * The effect of one level of a factor on one term of an equation, as {@link io.ogive.LevelEffects} defines it.
 *
 * @param term {@code (Intercept)}, or the regressor of a slope
 * @param level as the data spell it, and like {@code north:3} for a combination
 * @param standardError NaN where there is none
 */
public record LevelEffect(
        String equation, String term, String factor, String level, double estimate, double standardError) {}
