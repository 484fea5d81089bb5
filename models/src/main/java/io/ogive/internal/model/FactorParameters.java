package io.ogive.internal.model;

import io.ogive.internal.covariance.FactorMap;
import io.ogive.internal.covariance.Loadings;
import io.ogive.internal.inference.Aliases;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The parameters of the model without factors, followed by each equation's loadings σl. Their rotation is chosen at the point
 * that is reported, so it does not depend on the start or on the coordinates of the search.
 */
final class FactorParameters implements Parameterization {
    /** A weak anchor would pass its own error on to every loading, so it must have this share of the strongest one's length. */
    private static final double ANCHOR_SHARE = 0.5;

    /** A unique share below this is past {@link LatentParameters#EDGE}. */
    private static final double LEAST_UNIQUENESS = StrictMath.pow(StrictMath.cosh(LatentParameters.EDGE), -2);

    private final Parameterization inner;
    private final FactorMap map;
    private final List<Entry> entries;
    private final int firstLoading;

    /** The entry of each equation's σ, or -1 where it is pinned at 1. */
    private final int[] sigmas;

    /** Takes each equation's name, and the unit of its response. */
    FactorParameters(Parameterization inner, FactorMap map, List<String> equations, double[] units) {
        this.inner = inner;
        this.map = map;
        entries = new ArrayList<>(inner.entries());
        firstLoading = entries.size();
        List<ParameterId> ids = inner.ids();
        sigmas = equations.stream()
                .mapToInt(name -> ids.indexOf(new ParameterId.Sigma(name)))
                .toArray();
        for (int j = 0; j < map.equations; j++) {
            for (int k = 1; k <= map.factors; k++) {
                entries.add(new Entry(new ParameterId.Loading(equations.get(j), k), units[j], false));
            }
        }
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public Map<ParameterId, Aliases.Relation> relations() {
        return inner.relations();
    }

    @Override
    public double[] values(double[] free) {
        double[] values = Arrays.copyOf(inner.values(map.full(free)), entries.size());
        Matrix loadings = map.loadings(free);
        int[] anchors = Loadings.anchors(loadings, ANCHOR_SHARE);
        Matrix rotated = loadings.times(Loadings.rotation(loadings, anchors));
        for (int j = 0; j < map.equations; j++) {
            for (int k = 0; k < Loadings.width(anchors, j); k++) {
                values[entry(j, k)] = sd(values, j) * rotated.get(j, k);
            }
        }
        return values;
    }

    /** The standardised loadings among reported values, in which a σ is known. */
    Matrix standardised(double[] values) {
        Matrix loadings = new Matrix(map.equations, map.factors);
        for (int j = 0; j < map.equations; j++) {
            for (int k = 0; k < map.factors; k++) {
                loadings.set(j, k, values[entry(j, k)] / sd(values, j));
            }
        }
        return loadings;
    }

    @Override
    public Matrix jacobian(double[] free) {
        double[] values = values(free);
        Matrix others = inner.jacobian(map.full(free)).times(map.jacobian(free));
        Matrix jacobian = new Matrix(entries.size(), free.length);
        for (int p = 0; p < free.length; p++) {
            jacobian.setColumn(p, Arrays.copyOf(others.column(p), entries.size()));
            for (int j = 0; j < map.equations; j++) {
                for (int k = 0; k < map.factors && sigmas[j] >= 0; k++) {
                    jacobian.set(entry(j, k), p, values[entry(j, k)] / sd(values, j) * others.get(sigmas[j], p));
                }
            }
        }
        Matrix loadings = map.loadings(free);
        int[] anchors = Loadings.anchors(loadings, ANCHOR_SHARE);
        Matrix rotation = Loadings.rotation(loadings, anchors);
        Matrix rotated = loadings.times(rotation);
        double[][] slopes = map.slopes(free);
        for (int moved = 0; moved < map.equations; moved++) {
            for (int p : map.positions(moved)) {
                Matrix change = new Matrix(map.factors, map.equations);
                change.setColumn(moved, slopes[p]);
                change = keepingAnchors(rotated, change.transpose().times(rotation), anchors);
                for (int j = 0; j < map.equations; j++) {
                    for (int k = 0; k < Loadings.width(anchors, j); k++) {
                        jacobian.set(entry(j, k), p, sd(values, j) * change.get(j, k));
                    }
                }
            }
        }
        return jacobian;
    }

    /**
     * dL + LΩ, for the skew Ω that keeps the anchors' rows A lower triangular: above the diagonal, Ω = -A⁻¹dA. Loadings of
     * deficient rank have no such Ω, and are left unturned.
     */
    private static Matrix keepingAnchors(Matrix loadings, Matrix change, int[] anchors) {
        int[] all = Vectors.range(0, anchors.length);
        try {
            Matrix relative = loadings.select(anchors, all).solve(change.select(anchors, all));
            Matrix skew = new Matrix(all.length, all.length);
            for (int b : all) {
                for (int a = 0; a < b; a++) {
                    skew.set(a, b, -relative.get(a, b));
                    skew.set(b, a, relative.get(a, b));
                }
            }
            return change.plus(1, loadings.times(skew));
        } catch (SingularMatrixException _) {
            return change;
        }
    }

    @Override
    public List<Integer> atEdge(double[] free) {
        int[] heywood = heywoodCases(free);
        return heywood.length > 0 ? loadingsOf(heywood) : inner.atEdge(map.full(free));
    }

    /** The equations whose unique variance has vanished. */
    int[] heywoodCases(double[] free) {
        return IntStream.range(0, map.equations)
                .filter(j -> map.uniqueness(free, j) < LEAST_UNIQUENESS)
                .toArray();
    }

    /** The entries of some equations' loadings. */
    List<Integer> loadingsOf(int[] equations) {
        return Arrays.stream(equations)
                .flatMap(j -> IntStream.range(entry(j, 0), entry(j + 1, 0)))
                .boxed()
                .toList();
    }

    private int entry(int equation, int factor) {
        return firstLoading + equation * map.factors + factor;
    }

    private double sd(double[] values, int equation) {
        return sigmas[equation] < 0 ? 1 : values[sigmas[equation]];
    }
}
