package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ParameterId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What stands in for the coefficients that were dropped as collinear, in the reported parameters. */
public final class Aliases {
    /** Columns count as collinear to 7 digits, so a weight below this share of the largest, each in its unit, is none. */
    private static final double NEGLIGIBLE = 1e-6;

    private static final double ROUNDING = 1e-13;

    private Aliases() {}

    /** The means' coefficients are linear in θ, so the Jacobian anywhere will do. */
    static Map<ParameterId, Map<ParameterId, Double>> of(Parameterization names) {
        Map<ParameterId, Map<ParameterId, Double>> all = new LinkedHashMap<>();
        Matrix jacobian = null;
        for (Map.Entry<ParameterId, double[]> alias : names.aliases().entrySet()) {
            if (alias.getKey() instanceof ParameterId.Coefficient) {
                jacobian = jacobian == null ? names.jacobian(new double[alias.getValue().length]) : jacobian;
                all.put(alias.getKey(), weights(names.entries(), jacobian, alias.getValue()));
            }
        }
        return all;
    }

    private static Map<ParameterId, Double> weights(
            List<Parameterization.Entry> entries, Matrix jacobian, double[] direction) {
        double[] change = jacobian.times(direction);
        double largest = 0;
        for (int p = 0; p < change.length; p++) {
            largest = entries.get(p).location()
                    ? largest
                    : Math.max(largest, Math.abs(change[p]) / entries.get(p).unit());
        }
        double least = Math.max(NEGLIGIBLE * largest, ROUNDING * Vectors.maxAbs(direction));
        Map<ParameterId, Double> weights = new LinkedHashMap<>();
        for (int p = 0; p < change.length; p++) {
            if (Math.abs(change[p]) > least * entries.get(p).unit()) {
                weights.put(entries.get(p).id(), change[p]);
            }
        }
        return weights;
    }

    /** As {@link io.ogive.Result#aliases} gives them. */
    public static Map<String, Map<String, Double>> byName(Parameterization names) {
        Map<String, Map<String, Double>> all = new LinkedHashMap<>();
        names.aliasWeights().forEach((dropped, weights) -> {
            Map<String, Double> named = new LinkedHashMap<>();
            weights.forEach((id, weight) -> named.put(id.name(), weight));
            all.put(dropped.name(), Collections.unmodifiableMap(named));
        });
        return Collections.unmodifiableMap(all);
    }
}
