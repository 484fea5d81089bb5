package io.ogive.input;

import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the rows were drawn, and which of them serve.
 *
 * @param sampling whether the weights are sampling weights, and not frequencies
 * @param clusters a column; or, until the design is {@linkplain #resolved resolved}, two with a comma between them
 * @param panel the column whose rows with one value are a unit, and share a class in a mixture
 * @param namesUnits whether to keep the panel column's spelling, by which its units are named
 * @param keepsIncomplete whether a row of a system that lacks some responses serves the equations of the others
 * @param secondClusters the other column of two-way clusters
 */
public record RowDesign(
        @Nullable String weights,
        boolean sampling,
        @Nullable String clusters,
        @Nullable String panel,
        boolean namesUnits,
        boolean keepsIncomplete,
        @Nullable String secondClusters)
        implements Serializable {
    /** Independent rows that count once each. */
    public static final RowDesign PLAIN = new RowDesign(null, false, null, null, false);

    public RowDesign {
        if (secondClusters != null && secondClusters.equals(clusters)) {
            throw new BadInputException("two-way clusters need two different columns, but both are " + clusters);
        }
    }

    /** One that clusters at most one way. */
    public RowDesign(
            @Nullable String weights,
            boolean sampling,
            @Nullable String clusters,
            @Nullable String panel,
            boolean namesUnits,
            boolean keepsIncomplete) {
        this(weights, sampling, clusters, panel, namesUnits, keepsIncomplete, null);
    }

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
        return new RowDesign(weights, sampling, clusters, panel, namesUnits, keeps, secondClusters);
    }

    public RowDesign clusteredBy(@Nullable String first, @Nullable String second) {
        return new RowDesign(weights, sampling, first, panel, namesUnits, keepsIncomplete, second);
    }

    /** Reads clusters such as {@code a,b} as two columns, unless one column has that very name. */
    public RowDesign resolved(Predicate<String> isColumn) {
        if (clusters == null || secondClusters != null || !clusters.contains(",") || isColumn.test(clusters)) {
            return this;
        }
        List<String> names =
                Stream.of(clusters.split(",", -1)).map(String::strip).toList();
        if (names.size() > 2 || names.contains("")) {
            throw new BadInputException(
                    "the clusters '" + clusters
                            + "' are neither a column nor two with a comma between them; errors are clustered at most two ways");
        }
        return clusteredBy(names.getFirst(), names.getLast());
    }

    /** None, one or two. */
    public List<String> clusterColumns() {
        return Stream.of(clusters, secondClusters).filter(Objects::nonNull).toList();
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
        return Stream.of(clusters, secondClusters, panel)
                .filter(Objects::nonNull)
                .toList();
    }
}
