package io.ogive.internal.absorbed;

import io.ogive.internal.data.Design;
import io.ogive.internal.inference.Aliases;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.term.DenseTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** The parameters that all levels share: those of the equation without effects, less its intercept and what the effects span. */
final class CommonParameters implements Parameterization {
    /** A dropped column that leaves this share of itself to the kept ones is spanned by the effects alone. */
    private static final double NEGLIGIBLE = 1e-6;

    /** The regressors that the effects span. */
    final List<ParameterId> spanned = new ArrayList<>();

    private final Parameterization pooled;
    private final WithinBasis basis;
    private final DenseTerm mean;
    private final List<Entry> entries = new ArrayList<>();

    /** Each entry's place among the pooled ones. */
    private final int[] places;

    /** The pooled entry that the effects stand for, and its sign in the linear predictor: the intercept or the first cut point. */
    private final int origin;

    private final int sign;

    CommonParameters(PackedProblem problem, WithinBasis basis) {
        this.basis = basis;
        pooled = problem.parameterization();
        Design design = problem.data.design(0);
        mean = design.mean;
        for (int c : basis.spanned) {
            spanned.add(new ParameterId.Coefficient(design.name(), mean.name(c)));
        }
        List<ParameterId> ids = pooled.ids();
        places = IntStream.range(0, ids.size())
                .filter(i -> !spanned.contains(ids.get(i)))
                .toArray();
        Arrays.stream(places).forEach(i -> entries.add(pooled.entries().get(i)));
        spanned.removeFirst();
        sign = design.response().reportsCuts() ? -1 : 1;
        origin = sign < 0 ? ids.indexOf(new ParameterId.CutPoint(design.name(), 1)) : 0;
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public boolean isFixed(int entry) {
        return places[entry] == origin;
    }

    /** The pooled values, or a change of them, as the reported ones. Cut points are measured from the first. */
    private double[] reported(double[] all) {
        double[] values = Vectors.select(all, places);
        for (int i = 0; i < values.length; i++) {
            values[i] -= entries.get(i).id() instanceof ParameterId.CutPoint ? all[origin] : 0;
        }
        return values;
    }

    private double[] theta(double[] phi) {
        return basis.map.full(Arrays.copyOf(phi, basis.map.size));
    }

    @Override
    public double[] values(double[] phi) {
        return reported(pooled.values(theta(phi)));
    }

    @Override
    public Matrix jacobian(double[] phi) {
        Matrix all = basis.map.byFree(pooled.jacobian(theta(phi)));
        Matrix jacobian = new Matrix(places.length, all.columns);
        for (int c = 0; c < all.columns; c++) {
            jacobian.setColumn(c, reported(all.column(c)));
        }
        return jacobian;
    }

    /** What the internal units add to every level's effect. */
    double intercept(double[] phi) {
        return sign * pooled.values(theta(phi))[origin];
    }

    double[] interceptSlopes(double[] phi) {
        return Vectors.times(
                sign, basis.map.free(pooled.jacobian(theta(phi)).transpose().column(origin)));
    }

    /** Reported values as the pooled model's, with NaN for the others. */
    double[] widened(double[] values) {
        double[] all = new double[pooled.entries().size()];
        Arrays.fill(all, Double.NaN);
        for (int i = 0; i < values.length; i++) {
            all[places[i]] = values[i];
        }
        return all;
    }

    @Override
    public List<Integer> atEdge(double[] phi) {
        return pooled.atEdge(theta(phi)).stream()
                .map(place -> Arrays.binarySearch(places, place))
                .toList();
    }

    @Override
    public Map<ParameterId, double[]> aliases() {
        Map<ParameterId, double[]> aliases = new LinkedHashMap<>();
        pooled.aliases().forEach((id, change) -> aliases.put(id, within(change)));
        for (int i = 0; i < spanned.size(); i++) {
            double[] change = mean.unitChange(basis.spanned[i + 1]);
            aliases.put(
                    spanned.get(i),
                    within(Arrays.copyOf(change, pooled.entries().size())));
        }
        return aliases;
    }

    private double[] within(double[] change) {
        double[] coordinates = basis.coordinates(change);
        return Vectors.maxAbs(coordinates) < NEGLIGIBLE * Vectors.maxAbs(change)
                ? new double[coordinates.length]
                : coordinates;
    }

    /** A relation in which the effects have a part cannot be told in columns, and is left out. */
    @Override
    public Map<ParameterId, Aliases.Relation> relations() {
        Map<ParameterId, Aliases.Relation> relations = new LinkedHashMap<>();
        pooled.relations().forEach((id, relation) -> {
            Map<ParameterId, Double> weights = new LinkedHashMap<>(relation.weights());
            double constant =
                    Objects.requireNonNullElse(weights.remove(pooled.ids().get(origin)), relation.constant());
            if (spanned.stream().noneMatch(weights::containsKey)) {
                relations.put(id, new Aliases.Relation(weights, constant, relation.spread()));
            }
        });
        return relations;
    }
}
