package io.ogive.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the rows were drawn, and which of them serve.
 *
 * @param sampling whether the weights are sampling weights, and not frequencies
 * @param panel the column whose rows with one value are a unit, and share a class in a mixture
 * @param namesUnits whether to keep the panel column's spelling, by which its units are named
 * @param keepsIncomplete whether a row of a system that lacks some responses serves the equations of the others
 */
public record RowDesign(
        @Nullable String weights,
        boolean sampling,
        @Nullable String clusters,
        @Nullable String panel,
        boolean namesUnits,
        boolean keepsIncomplete)
        implements Serializable {
    /** Independent rows that count once each. */
    public static final RowDesign PLAIN = new RowDesign(null, false, null, null, false);

    /** One that drops a row which lacks a response. */
    public RowDesign(
            @Nullable String weights,
            boolean sampling,
            @Nullable String clusters,
            @Nullable String panel,
            boolean namesUnits) {
        this(weights, sampling, clusters, panel, namesUnits, false);
    }

    public RowDesign keepingIncomplete(boolean keeps) {
        return new RowDesign(weights, sampling, clusters, panel, namesUnits, keeps);
    }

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
