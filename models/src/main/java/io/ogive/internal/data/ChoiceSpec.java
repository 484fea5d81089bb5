package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.RowSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A choice as a user described it, with a row for each case and alternative.
 *
 * @param generic the regressors that have one coefficient each, and any offset
 * @param byCase the regressors that have a coefficient for each alternative but the base
 * @param condition nonzero in the rows to use
 */
public record ChoiceSpec(
        Rows rows,
        EquationSpec generic,
        EquationSpec byCase,
        String name,
        Column condition,
        @Nullable Column weights,
        boolean samplingWeights,
        @Nullable ClusterColumns clusters,
        RowSource source,
        List<String> constraints) {

    static final int CHUNK_ROWS = 2_048;

    /** What each row is. An alternative is an index among the names. */
    public record Rows(Column chosen, Column caseId, Column alternative, List<String> names) {}

    public ChoiceSpec withTerms(
            EquationSpec otherGeneric, EquationSpec otherByCase, String otherName, Column otherCondition) {
        return new ChoiceSpec(
                rows,
                otherGeneric,
                otherByCase,
                otherName,
                otherCondition,
                weights,
                samplingWeights,
                clusters,
                source,
                constraints);
    }

    public ChoiceSpec withRows(
            @Nullable Column otherWeights,
            boolean sampling,
            @Nullable ClusterColumns otherClusters,
            RowSource otherSource) {
        return new ChoiceSpec(
                rows,
                generic,
                byCase,
                name,
                condition,
                otherWeights,
                sampling,
                otherClusters,
                otherSource,
                constraints);
    }

    public ChoiceSpec constrained(List<String> more) {
        List<String> all = Stream.concat(constraints.stream(), more.stream()).toList();
        return new ChoiceSpec(rows, generic, byCase, name, condition, weights, samplingWeights, clusters, source, all);
    }

    /** The number of rows, on which every column must agree. */
    public long size() {
        List<Column> columns = new ArrayList<>(List.of(rows.chosen, rows.caseId, rows.alternative, condition));
        columns.addAll(generic.regressors());
        columns.addAll(byCase.regressors());
        Stream.of(generic.offset(), weights).filter(Objects::nonNull).forEach(columns::add);
        if (clusters != null) {
            columns.addAll(clusters.columns());
        }
        return ModelSpec.commonSize(columns);
    }

    /** A whole column, which grouping rows into cases needs. */
    public static double[] read(Column column, int size) {
        double[] values = new double[size];
        double[] chunk = new double[CHUNK_ROWS];
        for (int from = 0; from < size; from += CHUNK_ROWS) {
            int length = Math.min(CHUNK_ROWS, size - from);
            column.read(from, length, chunk);
            System.arraycopy(chunk, 0, values, from, length);
        }
        return values;
    }
}
