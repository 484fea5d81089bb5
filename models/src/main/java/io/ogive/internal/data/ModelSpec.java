package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A system of equations and the columns that they share.
 *
 * @param samplingWeights whether the weights are inverse probabilities of selection, not counts
 * @param panel equal in the rows of one unit of a mixture
 * @param constraints linear restrictions on the parameters, as the user wrote them
 * @param affine whether the reported coefficients must be affine in the internal ones, as constraints and stated priors need
 */
public record ModelSpec(
        List<EquationSpec> equations,
        @Nullable Column weights,
        boolean samplingWeights,
        @Nullable Column clusters,
        RowSource source,
        @Nullable Column panel,
        List<String> constraints,
        boolean affine) {

    public ModelSpec(
            List<EquationSpec> equations,
            @Nullable Column weights,
            boolean samplingWeights,
            @Nullable Column clusters,
            RowSource source) {
        this(equations, weights, samplingWeights, clusters, source, null, List.of(), false);
    }

    public ModelSpec withEquations(List<EquationSpec> others) {
        return new ModelSpec(others, weights, samplingWeights, clusters, source, panel, constraints, affine);
    }

    public ModelSpec withPanel(Column units) {
        return new ModelSpec(equations, weights, samplingWeights, clusters, source, units, constraints, affine);
    }

    public ModelSpec withRows(
            @Nullable Column otherWeights, boolean sampling, @Nullable Column otherClusters, RowSource otherSource) {
        return new ModelSpec(equations, otherWeights, sampling, otherClusters, otherSource, panel, constraints, affine);
    }

    public ModelSpec constrained(List<String> more) {
        List<String> all = Stream.concat(constraints.stream(), more.stream()).toList();
        return new ModelSpec(
                equations, weights, samplingWeights, clusters, source, panel, all, affine || !all.isEmpty());
    }

    public ModelSpec withAffine(boolean value) {
        return new ModelSpec(
                equations, weights, samplingWeights, clusters, source, panel, constraints, affine || value);
    }

    public boolean isHeteroskedastic() {
        return equations.stream().anyMatch(EquationSpec::isHeteroskedastic);
    }

    /** The number of rows, on which every column must agree. */
    public long rows() {
        List<Column> columns = new ArrayList<>();
        for (EquationSpec equation : equations) {
            columns.addAll(equation.response().inputs());
            columns.addAll(equation.allRegressors());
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
