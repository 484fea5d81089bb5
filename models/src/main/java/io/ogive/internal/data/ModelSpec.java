package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A system of equations and the columns that they share.
 *
 * @param samplingWeights whether the weights are inverse probabilities of selection, not counts
 * @param panel equal in the rows of one unit of a mixture
 */
public record ModelSpec(
        List<EquationSpec> equations,
        @Nullable Column weights,
        boolean samplingWeights,
        @Nullable Column clusters,
        RowSource source,
        @Nullable Column panel) {

    public ModelSpec(
            List<EquationSpec> equations,
            @Nullable Column weights,
            boolean samplingWeights,
            @Nullable Column clusters,
            RowSource source) {
        this(equations, weights, samplingWeights, clusters, source, null);
    }

    public ModelSpec withEquations(List<EquationSpec> others) {
        return new ModelSpec(others, weights, samplingWeights, clusters, source, panel);
    }

    public ModelSpec withPanel(Column units) {
        return new ModelSpec(equations, weights, samplingWeights, clusters, source, units);
    }

    /** The number of rows, on which every column must agree. */
    public long rows() {
        List<Column> columns = new ArrayList<>();
        for (EquationSpec equation : equations) {
            columns.addAll(equation.response().inputs());
            columns.addAll(equation.regressors());
            columns.add(equation.condition());
            addIfPresent(columns, equation.offset());
        }
        addIfPresent(columns, weights);
        addIfPresent(columns, clusters);
        addIfPresent(columns, panel);
        return commonSize(columns);
    }

    /** The censored or discrete equations, and so the most dimensions that a row's box can have. */
    public int limitedEquations() {
        return (int) equations.stream()
                .filter(equation -> !equation.response().isLinear())
                .count();
    }

    /** The size on which some columns agree; 0 if none has a size. */
    public static long commonSize(List<Column> columns) {
        long rows = Column.ANY_SIZE;
        for (Column column : columns) {
            long size = column.size();
            if (size != Column.ANY_SIZE && rows != Column.ANY_SIZE && size != rows) {
                throw new BadInputException(
                        "the columns differ in length: one has " + rows + " rows and another " + size);
            }
            rows = Math.max(rows, size);
        }
        return Math.max(rows, 0);
    }

    private static void addIfPresent(List<Column> columns, @Nullable Column column) {
        if (column != null) {
            columns.add(column);
        }
    }
}
