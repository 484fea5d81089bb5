package io.ogive.internal.grouped;

import io.ogive.Column;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.GroupSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.family.Values;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.normal.ExactBoxes;
import io.ogive.kernel.internal.simd.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** What random effects need of the source's columns. It is read before packing, which lets the source free them. */
public final class RandomSource {
    private final ModelSpec spec;
    private final List<FactorColumn> factors = new ArrayList<>();
    private final IdentityHashMap<Column, double[]> slopes = new IdentityHashMap<>();

    public RandomSource(ModelSpec spec) {
        this.spec = spec;
        if (spec.limitedEquations() > ExactBoxes.LIMIT) {
            throw new BadInputException(
                    "a model with random effects takes up to " + ExactBoxes.LIMIT + " censored or discrete equations");
        }
        for (EquationSpec equation : spec.equations()) {
            if (!equation.groups().absorbed().isEmpty()) {
                throw new BadInputException("a model takes random effects or absorb(), but not both; a factor of"
                        + " moderately many levels can be an ordinary term beside random effects");
            }
            if (equation.response().isTruncated() || !equation.response().isNormal()) {
                throw new BadInputException(
                        "random effects apply to linear, probit, Tobit, interval and ordered" + " equations, but "
                                + equation.name() + " is " + equation.response().kind());
            }
            for (GroupSpec.RandomTerm term : equation.groups().random()) {
                if (factors.stream()
                        .noneMatch(known -> known.name.equals(term.factor().name()))) {
                    factors.add(new FactorColumn(spec, term.factor().name()));
                }
                for (int c = hasIntercept(term) ? 1 : 0; c < term.columns().size(); c++) {
                    slopes.computeIfAbsent(term.columns().get(c), this::read);
                }
            }
        }
    }

    private static boolean hasIntercept(GroupSpec.RandomTerm term) {
        return term.terms().getFirst().equals(EquationSpec.INTERCEPT);
    }

    private double[] read(Column column) {
        double[] values = new double[(int) spec.rows()];
        double[] chunk = new double[FactorColumn.CHUNK_ROWS];
        for (int from = 0; from < values.length; from += chunk.length) {
            int count = Math.min(chunk.length, values.length - from);
            column.read(from, count, chunk);
            System.arraycopy(chunk, 0, values, from, count);
        }
        return values;
    }

    /**
     * Joins it to the rows, once they are packed by pattern. Call it once. The k-th terms of a factor in all equations become one.
     *
     * @param centred whether a slope that is correlated with an intercept may be centred inside
     */
    public RandomDesign on(PackedData data, boolean centred) {
        PackedRows rows = new PackedRows(data);
        List<RandomFactor> result = new ArrayList<>();
        int position = data.layout.size;
        while (!factors.isEmpty()) {
            Grouping grouping = new Grouping(factors.removeFirst(), rows);
            List<List<RandomFactor.Component>> byTerm = new ArrayList<>();
            for (int j = 0; j < data.layout.equations; j++) {
                int k = 0;
                for (GroupSpec.RandomTerm term :
                        spec.equations().get(j).groups().random()) {
                    if (term.factor().name().equals(grouping.name)) {
                        if (k == byTerm.size()) {
                            byTerm.add(new ArrayList<>());
                        }
                        addComponents(rows, j, term, centred, byTerm.get(k++));
                    }
                }
            }
            result.add(new RandomFactor(grouping, byTerm, position, data));
            position += result.getLast().elements.size();
        }
        slopes.clear();
        return new RandomDesign(rows, List.copyOf(result), position);
    }

    private void addComponents(
            PackedRows rows, int j, GroupSpec.RandomTerm term, boolean centred, List<RandomFactor.Component> into) {
        for (int c = 0; c < term.terms().size(); c++) {
            ParameterId.Coefficient id = new ParameterId.Coefficient(
                    spec.equations().get(j).name(), term.terms().get(c));
            into.add(
                    c == 0 && hasIntercept(term)
                            ? new RandomFactor.Component(j, id, null, 0, 1)
                            : slope(rows, j, id, term.columns().get(c), hasIntercept(term), centred));
        }
    }

    private RandomFactor.Component slope(
            PackedRows rows, int j, ParameterId.Coefficient id, Column column, boolean intercept, boolean centred) {
        double[] source = Objects.requireNonNull(slopes.get(column));
        double[] z = new double[rows.numbers()];
        int[] used = new int[(int) rows.data.design(j).summary().rows()];
        for (int b = 0, next = 0; b < rows.blocks.size(); b++) {
            int[] sources = rows.blocks.get(b).pattern.applies(j) ? rows.sources(b) : new int[0];
            for (int i = 0; i < sources.length; i++) {
                int row = b * Columns.ROWS + i;
                used[next++] = row;
                z[row] = source[sources[i]];
                if (!(Math.abs(z[row]) <= Values.LARGEST)) {
                    throw new BadInputException(
                            id.term() + " " + Values.whyUnusable(z[row]) + " (" + rows.locate(row) + ")");
                }
            }
        }
        DoubleSummaryStatistics range =
                Arrays.stream(used).mapToDouble(row -> z[row]).summaryStatistics();
        if (range.getMin() == range.getMax() && (intercept || range.getMax() == 0)) {
            throw new BadInputException(id.term() + " is " + Values.show(range.getMax()) + " in every row of "
                    + id.equation() + ", so it can have no random slope");
        }
        double centre = intercept && centred ? range.getAverage() : 0;
        double scale = Math.sqrt(Arrays.stream(used)
                        .mapToDouble(row -> (z[row] - centre) * (z[row] - centre))
                        .sum()
                / used.length);
        for (int row : used) {
            z[row] = (z[row] - centre) / scale;
        }
        return new RandomFactor.Component(j, id, z, centre, scale);
    }
}
