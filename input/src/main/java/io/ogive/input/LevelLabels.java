package io.ogive.input;

import java.util.List;
import java.util.stream.Collectors;

/**
 * How a file spells the levels of a grouping factor, in the order of their first rows. Nothing may change the array.
 *
 * @param keys the number that stands for each level in {@link io.ogive.LevelEffects}
 * @param parts for each of the factor's variables, its value in each level
 */
@SuppressWarnings("ArrayRecordComponent")
public record LevelLabels(double[] keys, List<List<String>> parts) {
    /** Such as {@code north:3} for a combination. */
    public String label(int level) {
        return parts.stream().map(part -> part.get(level)).collect(Collectors.joining(":"));
    }
}
