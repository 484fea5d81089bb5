package io.ogive.internal.absorbed;

import io.ogive.internal.data.Design;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ConstraintMap;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.term.Basis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The parameters of an equation whose dummies are not stored, in the formula's order. Of collinear columns the later is dropped, as
 * among stored ones. The free coordinates φ are the ψ of {@link DummyColumns}, less those.
 */
final class DummyParameters implements Parameterization {
    /** Columns whose cross-product has no eigenvalue below this are far from collinear. */
    private static final double CLEARLY_FREE = 1e-8;

    /** From φ to ψ. */
    final ConstraintMap map;

    private final DummyColumns columns;
    private final Parameterization pooled;
    private final Design design;
    private final List<Entry> entries = new ArrayList<>();

    /** Each entry's place among the dummies and then the pooled entries. */
    private final List<Integer> places = new ArrayList<>();

    private final Map<ParameterId, Integer> dummies = new HashMap<>();
    private final Map<ParameterId, double[]> aliases = new LinkedHashMap<>();

    DummyParameters(DummyColumns columns, Parameterization pooled, List<String> terms) {
        this.columns = columns;
        this.pooled = pooled;
        design = columns.data.design(0);
        for (int d = 0; d < columns.count; d++) {
            dummies.put(id(columns.dummies.get(d).term()), d);
        }
        Map<ParameterId, Integer> positions = new HashMap<>(dummies);
        for (int c = 0; c < design.mean.columns(); c++) {
            positions.put(id(design.mean.name(c)), columns.count + c);
        }
        List<ParameterId> ids = terms.stream().map(this::id).toList();
        Matrix gram = columns.gram();
        Set<Integer> dropped = dropped(
                gram,
                ids.stream()
                        .filter(positions::containsKey)
                        .mapToInt(positions::get)
                        .toArray());
        map = without(dropped);
        List<ParameterId> known = pooled.ids();
        Map<ParameterId, double[]> amongStored = pooled.aliases();
        Cholesky factor = dropped.isEmpty() ? null : Cholesky.require(map.free(gram));
        for (ParameterId id : ids) {
            Integer position = positions.get(id);
            if (position == null || dropped.contains(position)) {
                double[] change =
                        position == null ? padded(Objects.requireNonNull(amongStored.get(id))) : ofUnit(position);
                aliases.put(id, factor == null ? change : factor.solve(map.free(gram.times(change))));
            } else if (position < columns.count) {
                double unit = Math.scalb(1.0, Math.getExponent(centreAndSpread(id)[1] * Math.sqrt(2)));
                add(new Entry(id, design.responseUnit() / unit, false), position);
            } else if (known.contains(id)) {
                add(pooled.entries().get(known.indexOf(id)), columns.count + known.indexOf(id));
            }
        }
        for (int i = 0; i < known.size(); i++) {
            if (!(known.get(i) instanceof ParameterId.Coefficient)) {
                add(pooled.entries().get(i), columns.count + i);
            }
        }
    }

    private ParameterId id(String term) {
        return new ParameterId.Coefficient(design.name(), term);
    }

    private void add(Entry entry, int place) {
        entries.add(entry);
        places.add(place);
    }

    /** The positions, among some in order, of the columns that are combinations of those before. */
    private static Set<Integer> dropped(Matrix gram, int[] order) {
        Set<Integer> dropped = new HashSet<>();
        if (Cholesky.of(gram.plusDiagonal(-CLEARLY_FREE)) == null) {
            Arrays.stream(order).forEach(dropped::add);
            for (int kept : Basis.of(gram.select(order, order), new double[order.length])
                    .kept()) {
                dropped.remove(order[kept]);
            }
        }
        return dropped;
    }

    /** The ψ at which the user's coefficient of each dropped column is zero. */
    private ConstraintMap without(Set<Integer> dropped) {
        if (dropped.isEmpty()) {
            return ConstraintMap.none(columns.size);
        }
        int size = columns.data.layout.size;
        double[][] coefficients = design.mean.coefficientMap().toRows();
        List<double[]> rows = new ArrayList<>();
        for (int c = 0; c < coefficients.length; c++) {
            if (dropped.contains(columns.count + c)) {
                double[] row = Arrays.copyOf(coefficients[c], size + 1);
                row[size] = design.mean.coefficientShift()[c];
                rows.add(Vectors.times(1 / Vectors.maxAbs(coefficients[c]), row));
            }
        }
        ConstraintMap stored = ConstraintMap.solving(rows, size);
        Matrix axes = stored.byFree(Matrix.identity(size));
        Matrix basis = new Matrix(columns.size, columns.size - dropped.size());
        int next = 0;
        for (int d = 0; d < columns.count; d++) {
            if (!dropped.contains(d)) {
                basis.set(d, next++, 1);
            }
        }
        for (int c = 0; c < axes.columns; c++) {
            basis.setColumn(next++, padded(axes.column(c)));
        }
        return new ConstraintMap(basis, padded(stored.full(new double[stored.size])));
    }

    /** The ψ with a θ and no dummies. */
    double[] padded(double[] theta) {
        double[] psi = new double[columns.size];
        System.arraycopy(theta, 0, psi, columns.count, theta.length);
        return psi;
    }

    /** The change of ψ that a unit of the user's coefficient of the column at a position amounts to. */
    private double[] ofUnit(int position) {
        if (position >= columns.count) {
            return padded(design.mean.unitChange(position - columns.count));
        }
        double[] change = new double[columns.size];
        change[position] = 1 / slope(position);
        return change;
    }

    /** A dummy's coefficient over its element of ψ. */
    private double slope(int dummy) {
        return design.responseUnit() * columns.scales[dummy];
    }

    double[] theta(double[] phi) {
        return Arrays.copyOfRange(map.full(Arrays.copyOf(phi, map.size)), columns.count, columns.size);
    }

    /** The φ of reported values, given how the pooled model reads its own. NaN is a zero coefficient. */
    double[] internal(double[] values, UnaryOperator<double[]> ofPooled) {
        double[] all = new double[columns.size];
        for (int i = 0; i < values.length; i++) {
            all[places.get(i)] = values[i];
        }
        double[] psi = padded(ofPooled.apply(Arrays.copyOfRange(all, columns.count, columns.size)));
        for (int d = 0; d < columns.count; d++) {
            psi[d] = Double.isNaN(all[d]) ? 0 : all[d] / slope(d);
        }
        return map.free(psi);
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] phi) {
        double[] psi = map.full(phi);
        double[] stored = pooled.values(theta(phi));
        return places.stream()
                .mapToDouble(place -> place < columns.count ? slope(place) * psi[place] : stored[place - columns.count])
                .toArray();
    }

    @Override
    public Matrix jacobian(double[] phi) {
        Matrix stored = pooled.jacobian(theta(phi));
        Matrix jacobian = new Matrix(entries.size(), columns.size);
        for (int i = 0; i < jacobian.rows; i++) {
            int place = places.get(i);
            if (place < columns.count) {
                jacobian.set(i, place, slope(place));
            }
            for (int p = 0; place >= columns.count && p < stored.columns; p++) {
                jacobian.set(i, columns.count + p, stored.get(place - columns.count, p));
            }
        }
        return map.byFree(jacobian);
    }

    @Override
    public List<Integer> atEdge(double[] phi) {
        return pooled.atEdge(theta(phi)).stream()
                .map(entry -> places.indexOf(columns.count + entry))
                .toList();
    }

    @Override
    public Map<ParameterId, double[]> aliases() {
        return aliases;
    }

    @Override
    public double[] centreAndSpread(ParameterId coefficient) {
        Integer dummy = dummies.get(coefficient);
        if (dummy == null) {
            return pooled.centreAndSpread(coefficient);
        }
        double share = columns.shares[dummy];
        double centre = design.mean.isCentred() ? share : 0;
        return new double[] {centre, Math.sqrt(share - centre * centre)};
    }
}
