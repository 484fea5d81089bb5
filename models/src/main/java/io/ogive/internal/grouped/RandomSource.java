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
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What random effects need of the source's columns. It is read before packing, which lets the source free them. */
public final class RandomSource {
    /**
     * In standard deviations. Further out, an uncentred slope's correlation with the intercept is so near ±1 that chains stay in a
     * minor mode, at which the slope does not vary.
     */
    private static final double FARTHEST_MEAN = 20;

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
            }
        }
        slopesOf(spec).forEach(slope -> slopes.computeIfAbsent(slope.column, this::read));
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
     * Joins it to the rows, once they are packed by pattern. Call it once.
     *
     * @param centred whether a slope that is correlated with an intercept may be centred inside
     */
    public RandomDesign on(PackedData data, boolean centred) {
        return on(data, 0, slopeMoments(data, 0), centred);
    }

    /** The same for a part of a table that comes after so many rows, given the whole table's moments. */
    public RandomDesign on(PackedData data, long firstRow, SlopeMoments[] moments, boolean centred) {
        PackedRows rows = new PackedRows(data, firstRow);
        List<Grouping> groupings = new ArrayList<>();
        while (!factors.isEmpty()) {
            groupings.add(new Grouping(factors.removeFirst(), rows));
        }
        List<Slope> all = slopesOf(spec);
        List<RandomFactor.Component> components = new ArrayList<>();
        for (int s = 0; s < all.size(); s++) {
            RandomFactor.Component component = all.get(s).component(new double[rows.numbers()], moments[s], centred);
            double[] z = Objects.requireNonNull(component.z());
            scan(rows, all.get(s), (row, value) -> z[row] = (value - component.centre()) / component.scale());
            components.add(component);
        }
        return design(rows, groupings, components);
    }

    /** Stands for a table whose parts are on other machines, given each part's outline of each factor. */
    public static RandomDesign outline(
            PackedData data, List<Grouping.Outline[]> parts, SlopeMoments[] moments, boolean centred) {
        PackedRows rows = new PackedRows(data);
        List<String> names = data.spec.equations().stream()
                .flatMap(equation -> equation.groups().random().stream())
                .map(term -> term.factor().name())
                .distinct()
                .toList();
        List<Slope> all = slopesOf(data.spec);
        return design(
                rows,
                IntStream.range(0, names.size())
                        .mapToObj(f -> new Grouping(
                                names.get(f),
                                parts.stream().map(part -> part[f]).toList(),
                                rows))
                        .toList(),
                IntStream.range(0, all.size())
                        .mapToObj(s -> all.get(s).component(new double[0], moments[s], centred))
                        .toList());
    }

    /** Takes the slopes' components in their order. The k-th terms of a factor in all equations become one. */
    private static RandomDesign design(PackedRows rows, List<Grouping> groupings, List<RandomFactor.Component> slopes) {
        Map<String, List<List<RandomFactor.Component>>> byFactor = new HashMap<>();
        Iterator<RandomFactor.Component> nextSlope = slopes.iterator();
        for (int j = 0; j < rows.data.layout.equations; j++) {
            EquationSpec equation = rows.data.spec.equations().get(j);
            Map<String, Integer> counts = new HashMap<>();
            for (GroupSpec.RandomTerm term : equation.groups().random()) {
                List<List<RandomFactor.Component>> terms =
                        byFactor.computeIfAbsent(term.factor().name(), _ -> new ArrayList<>());
                int k = counts.merge(term.factor().name(), 1, Integer::sum) - 1;
                if (k == terms.size()) {
                    terms.add(new ArrayList<>());
                }
                ParameterId.Coefficient intercept =
                        new ParameterId.Coefficient(equation.name(), EquationSpec.INTERCEPT);
                for (int c = 0; c < term.terms().size(); c++) {
                    terms.get(k)
                            .add(
                                    c == 0 && hasIntercept(term)
                                            ? new RandomFactor.Component(j, intercept, null, 0, 1)
                                            : nextSlope.next());
                }
            }
        }
        List<RandomFactor> result = new ArrayList<>();
        int position = rows.data.layout.size;
        for (Grouping grouping : groupings) {
            result.add(new RandomFactor(
                    grouping, Objects.requireNonNull(byFactor.get(grouping.name)), position, rows.data));
            position += result.getLast().elements.size();
        }
        return new RandomDesign(rows, List.copyOf(result), position);
    }

    /** A random slope, and whether its term has an intercept. */
    private record Slope(int equation, ParameterId.Coefficient id, Column column, boolean intercept) {
        RandomFactor.Component component(double[] z, SlopeMoments moments, boolean centred) {
            if (moments.least() == moments.most() && (intercept || moments.most() == 0)) {
                throw new BadInputException(id.term() + " is " + Values.show(moments.most()) + " in every row of "
                        + id.equation() + ", so it can have no random slope");
            }
            if (intercept && !centred && Math.abs(moments.mean()) > FARTHEST_MEAN * moments.size(moments.mean())) {
                throw new BadInputException("a flat or a stated prior is on the random intercept where " + id.term()
                        + " is 0, which is too far from its mean of " + Values.show(moments.mean())
                        + " to sample; centre " + id.term() + ", or take the default prior");
            }
            double centre = intercept && centred ? moments.mean() : 0;
            return new RandomFactor.Component(equation, id, z, centre, moments.size(centre));
        }
    }

    private static List<Slope> slopesOf(ModelSpec spec) {
        List<Slope> all = new ArrayList<>();
        for (int j = 0; j < spec.equations().size(); j++) {
            EquationSpec equation = spec.equations().get(j);
            for (GroupSpec.RandomTerm term : equation.groups().random()) {
                for (int c = hasIntercept(term) ? 1 : 0; c < term.columns().size(); c++) {
                    ParameterId.Coefficient id = new ParameterId.Coefficient(
                            equation.name(), term.terms().get(c));
                    all.add(new Slope(j, id, term.columns().get(c), hasIntercept(term)));
                }
            }
        }
        return all;
    }

    /** Of each slope in these rows, which come after so many others. */
    public SlopeMoments[] slopeMoments(PackedData data, long firstRow) {
        PackedRows rows = new PackedRows(data, firstRow);
        return slopesOf(spec).stream()
                .map(slope -> {
                    DoubleStream.Builder values = DoubleStream.builder();
                    scan(rows, slope, (_, value) -> values.add(value));
                    return SlopeMoments.of(values.build().toArray());
                })
                .toArray(SlopeMoments[]::new);
    }

    private interface RowValue {
        void take(int row, double value);
    }

    /** Visits a slope's regressor in each row where its equation applies. */
    private void scan(PackedRows rows, Slope slope, RowValue visitor) {
        double[] source = Objects.requireNonNull(slopes.get(slope.column));
        for (int b = 0; b < rows.blocks.size(); b++) {
            int[] sources = rows.blocks.get(b).pattern.applies(slope.equation) ? rows.sources(b) : new int[0];
            for (int i = 0; i < sources.length; i++) {
                double value = source[sources[i]];
                if (!(Math.abs(value) <= Values.LARGEST)) {
                    throw new BadInputException(slope.id.term() + " " + Values.whyUnusable(value) + " ("
                            + rows.locate(b * Columns.ROWS + i) + ")");
                }
                visitor.take(b * Columns.ROWS + i, value);
            }
        }
    }
}
