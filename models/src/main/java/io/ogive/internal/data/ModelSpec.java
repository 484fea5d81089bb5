package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.RestrictionParser;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A system of equations and the columns that they share.
 *
 * @param samplingWeights whether the weights are inverse probabilities of selection, not counts
 * @param panel equal in the rows of one unit of a mixture
 * @param constraints linear restrictions on the parameters, as the user wrote them
 *
 */
public record ModelSpec(
        List<EquationSpec> equations,
        @Nullable Column weights,
        boolean samplingWeights,
        @Nullable ClusterColumns clusters,
        RowSource source,
        @Nullable Column panel,
        List<String> constraints) {

    public ModelSpec(
            List<EquationSpec> equations,
            @Nullable Column weights,
            boolean samplingWeights,
            @Nullable ClusterColumns clusters,
            RowSource source) {
        this(equations, weights, samplingWeights, clusters, source, null, List.of());
    }

    public ModelSpec withEquations(List<EquationSpec> others) {
        return new ModelSpec(others, weights, samplingWeights, clusters, source, panel, constraints);
    }

    public ModelSpec withPanel(Column units) {
        return new ModelSpec(equations, weights, samplingWeights, clusters, source, units, constraints);
    }

    public ModelSpec withRows(
            @Nullable Column otherWeights,
            boolean sampling,
            @Nullable ClusterColumns otherClusters,
            RowSource otherSource) {
        return new ModelSpec(equations, otherWeights, sampling, otherClusters, otherSource, panel, constraints);
    }

    public ModelSpec constrained(List<String> more) {
        List<String> all = Stream.concat(constraints.stream(), more.stream()).toList();
        return new ModelSpec(equations, weights, samplingWeights, clusters, source, panel, all)
                .uncentred(tiedToScale(more));
    }

    /** The same, with the regressors of log σ left as they are in some equations, as in {@link EquationSpec.ScaleSpec}. */
    public ModelSpec uncentred(Predicate<EquationSpec> chosen) {
        return withEquations(equations.stream()
                .map(equation -> chosen.test(equation) ? equation.uncentred() : equation)
                .toList());
    }

    /** The equations whose coefficients some restrictions compare with a number other than zero, or with other parameters. */
    private Predicate<EquationSpec> tiedToScale(List<String> restrictions) {
        if (!isHeteroskedastic()) {
            return _ -> false;
        }
        List<ParameterId> ids = new ArrayList<>();
        for (EquationSpec equation : equations) {
            ids.addAll(equation.linearParameters());
            equation.scale().terms().forEach(term -> ids.add(new ParameterId.ScaleCoefficient(equation.name(), term)));
            ids.add(new ParameterId.Sigma(equation.name()));
            equations.forEach(other -> ids.add(new ParameterId.Rho(equation.name(), other.name())));
        }
        try {
            List<double[]> rows = restrictions.stream()
                    .flatMap(text -> RestrictionParser.parse(text, ids).stream())
                    .toList();
            return equation -> {
                Set<ParameterId> own = Set.copyOf(equation.linearParameters());
                return rows.stream()
                        .anyMatch(row -> IntStream.range(0, row.length)
                                        .filter(j -> row[j] != 0)
                                        .mapToObj(j -> j < ids.size() && own.contains(ids.get(j)))
                                        .distinct()
                                        .count()
                                > 1);
            };
        } catch (BadInputException unreadable) {
            // The fit reads them again among its own parameters, and says what is wrong.
            return _ -> true;
        }
    }

    public boolean isHeteroskedastic() {
        return equations.stream().anyMatch(EquationSpec::isHeteroskedastic);
    }

    /** Whether some equation has random or absorbed effects. */
    public boolean isGrouped() {
        return equations.stream().anyMatch(equation -> !equation.groups().isEmpty());
    }

    public boolean absorbs() {
        return equations.stream()
                .anyMatch(equation -> !equation.groups().absorbed().isEmpty());
    }

    /** The number of rows, on which every column must agree. */
    public long rows() {
        List<Column> columns = new ArrayList<>();
        for (EquationSpec equation : equations) {
            columns.addAll(equation.response().inputs());
            columns.addAll(equation.allRegressors());
            columns.addAll(equation.groups().columns());
            columns.add(equation.condition());
            addIfPresent(columns, equation.offset());
        }
        addIfPresent(columns, weights);
        if (clusters != null) {
            columns.addAll(clusters.columns());
        }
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
