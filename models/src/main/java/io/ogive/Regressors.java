package io.ogive;

import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.GroupSpec;
import io.ogive.internal.family.Response;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The right side of an equation: named columns, an intercept unless it is removed, and perhaps an offset. Immutable.
 *
 * {@snippet :
 * Regressors x = Regressors.intercept().with("age", Column.of(age)).with("rating", Column.of(rating));
 * }
 */
public final class Regressors {
    private final boolean intercept;
    private final List<String> names;
    private final List<Column> columns;
    private final @Nullable Column offset;
    private final EquationSpec.ScaleSpec scale;
    private final GroupSpec groups;

    private Regressors(
            boolean intercept,
            List<String> names,
            List<Column> columns,
            @Nullable Column offset,
            EquationSpec.ScaleSpec scale,
            GroupSpec groups) {
        this.groups = groups;
        this.scale = scale;
        this.intercept = intercept;
        this.names = names;
        this.columns = columns;
        this.offset = offset;
    }

    /** An intercept alone. */
    public static Regressors intercept() {
        return new Regressors(true, List.of(), List.of(), null, EquationSpec.ScaleSpec.CONSTANT, GroupSpec.NONE);
    }

    /**
     * An intercept and the columns of a matrix.
     *
     * @param rows the matrix, as {@code rows[row][column]}
     * @param names one for each column, or none for {@code x1}, {@code x2} and so on
     */
    public static Regressors of(double[][] rows, String... names) {
        int width = rows.length == 0 ? names.length : rows[0].length;
        for (int row = 0; row < rows.length; row++) {
            if (rows[row].length != width) {
                throw new BadInputException("row " + (row + 1) + " has " + rows[row].length + " values, not " + width);
            }
        }
        if (names.length != 0 && names.length != width) {
            throw new BadInputException("there are " + names.length + " names for " + width + " columns");
        }
        Regressors regressors = intercept();
        for (int c = 0; c < width; c++) {
            regressors = regressors.with(names.length == 0 ? "x" + (c + 1) : names[c], new MatrixColumn(rows, c));
        }
        return regressors;
    }

    /** These regressors and one more. */
    public Regressors with(String name, Column column) {
        return new Regressors(intercept, appended(names, name), appended(columns, column), offset, scale, groups);
    }

    public Regressors withoutIntercept() {
        return new Regressors(false, names, columns, offset, scale, groups);
    }

    /** Adds a column to the linear predictor with a coefficient of 1, in place of any earlier offset. */
    public Regressors offset(Column column) {
        return new Regressors(intercept, names, columns, column, scale, groups);
    }

    /**
     * Adds a regressor z to the log of the error's standard deviation, which is then σ exp(z'γ) (Harvey 1976). There is no intercept
     * among them: σ is the standard deviation at z = 0, which is 1 in a probit. The coefficient is named like {@code het(y)~name}.
     */
    public Regressors het(String name, Column column) {
        if (scale.terms().contains(name)) {
            throw new BadInputException("two regressors of the standard deviation are named " + name);
        }
        return new Regressors(
                intercept,
                names,
                columns,
                offset,
                new EquationSpec.ScaleSpec(appended(scale.terms(), name), appended(scale.regressors(), column), true),
                groups);
    }

    /** Adds random effects to the linear predictor. Their parameters are named like {@code sd(y~(Intercept)|g)}. */
    public Regressors random(RandomEffects effects) {
        GroupSpec more = groups;
        for (GroupSpec.RandomTerm term : effects.split()) {
            more = more.with(term);
        }
        return new Regressors(intercept, names, columns, offset, scale, more);
    }

    /**
     * Adds a fixed effect for each level of a factor, in place of the intercept. Rows with equal values in the column share a level.
     * The effects are not among the parameters; {@link Result#levelEffects} has them.
     */
    public Regressors absorb(String factor, Column levels) {
        return new Regressors(
                intercept, names, columns, offset, scale, groups.with(new GroupSpec.Factor(factor, levels)));
    }

    /** An equation named {@code y}. A response that reports cut points always has an intercept inside. */
    EquationSpec explain(Response response) {
        List<String> terms = new ArrayList<>(names);
        List<Column> values = new ArrayList<>(columns);
        if (intercept || response.reportsCuts()) {
            terms.addFirst(EquationSpec.INTERCEPT);
            values.addFirst(Column.constant(1));
        }
        Set<String> seen = new HashSet<>();
        for (String term : terms) {
            if (!seen.add(term)) {
                throw new BadInputException("two regressors are named " + term);
            }
        }
        if (!scale.terms().isEmpty() && !response.isNormal()) {
            throw new BadInputException("het() models the standard deviation of a normal error, which an "
                    + response.kind() + " response does not have");
        }
        return new EquationSpec("y", response, terms, values, offset, Column.constant(1), scale, groups);
    }

    private static <T> List<T> appended(List<T> list, T element) {
        List<T> longer = new ArrayList<>(list);
        longer.add(element);
        return longer;
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record MatrixColumn(double[][] rows, int index) implements Column {
        @Override
        public long size() {
            return rows.length;
        }

        @Override
        public void read(long from, int count, double[] into) {
            Call.stopIfInterrupted();
            for (int i = 0; i < count; i++) {
                into[i] = rows[(int) from + i][index];
            }
        }
    }
}
