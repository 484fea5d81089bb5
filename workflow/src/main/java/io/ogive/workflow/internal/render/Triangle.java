package io.ogive.workflow.internal.render;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The part of a correlation matrix below its diagonal, which {@link TextTriangle} and {@link HeatMap} set. Nothing in it is
 * escaped yet.
 *
 * @param cells by the names of their pair; a pair may have none
 */
public record Triangle(List<String> names, Map<Set<String>, Cell> cells) {

    /** A correlation, as a number and as finished text. */
    public record Cell(double value, String estimate, String error) {}

    @Nullable
    Cell at(int row, int column) {
        return cells.get(Set.of(names.get(column), names.get(row)));
    }
}
