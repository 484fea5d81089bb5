package io.ogive.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that describe how the rows were drawn.
 *
 * @param sampling whether the weights are sampling weights, and not frequencies
 * @param panel the column whose rows with one value are a unit, and share a class in a mixture
 * @param namesUnits whether to keep the panel column's spelling, by which its units are named
 */
public record RowDesign(
        @Nullable String weights,
        boolean sampling,
        @Nullable String clusters,
        @Nullable String panel,
        boolean namesUnits)
        implements Serializable {
    /** Independent rows that count once each. */
    public static final RowDesign PLAIN = new RowDesign(null, false, null, null, false);

    public List<String> columns() {
        List<String> columns = new ArrayList<>();
        if (weights != null) {
            columns.add(weights);
        }
        columns.addAll(identifiers());
        return columns;
    }

    /** The columns of which only equality matters. */
    public List<String> identifiers() {
        return Stream.of(clusters, panel).filter(Objects::nonNull).toList();
    }
}
