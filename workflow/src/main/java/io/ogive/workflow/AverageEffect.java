package io.ogive.workflow;

import io.ogive.Effect;
import java.util.Map;

/**
 * One effect, margin or contrast, with where it was taken. A value is spelled as in the data, and in a contrast as {@code b vs a}.
 *
 * @param kind one of {@link AverageEffects#kinds}
 * @param at the value of each variable that was held
 * @param by the group's value in each column
 * @param rows those that were averaged, whatever their weights
 */
public record AverageEffect(String kind, Map<String, String> at, Map<String, String> by, long rows, Effect effect) {}
