package io.ogive.internal.inference;

import io.ogive.Alias;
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

    /** An {@link Alias} by the parameters' identities. */
    public record Relation(Map<ParameterId, Double> weights, double constant, double spread) {}

    private Aliases() {}

    /** Coefficients are linear in their own coordinates of θ, so the Jacobian anywhere will do. */
    static Map<ParameterId, Relation> of(Parameterization names) {
        Map<ParameterId, Relation> all = new LinkedHashMap<>();
        Matrix jacobian = null;
        for (Map.Entry<ParameterId, double[]> alias : names.aliases().entrySet()) {
            jacobian = jacobian == null ? names.jacobian(new double[alias.getValue().length]) : jacobian;
            all.put(
                    alias.getKey(),
                    relation(
                            names, alias.getKey(), jacobian.times(alias.getValue()), Vectors.maxAbs(alias.getValue())));
        }
        return all;
    }

    /** Takes the change of each entry that a unit of the dropped coefficient amounts to, and the size of that change in θ. */
    private static Relation relation(Parameterization names, ParameterId dropped, double[] change, double size) {
        List<Parameterization.Entry> entries = names.entries();
        boolean ofScale = dropped instanceof ParameterId.ScaleCoefficient;
        double largest = 0;
        for (int p = 0; p < change.length; p++) {
            change[p] = ofScale == (entries.get(p).id() instanceof ParameterId.ScaleCoefficient) ? change[p] : 0;
            largest = entries.get(p).location()
                    ? largest
                    : Math.max(largest, Math.abs(change[p]) / entries.get(p).unit());
        }
        double least = Math.max(NEGLIGIBLE * Math.min(largest, size), ROUNDING * size);
        double[] own = names.centreAndSpread(dropped);
        // A log scale has no intercept: σ takes up what its centred columns leave.
        double constant = ofScale ? own[0] : 0;
        Map<ParameterId, Double> weights = new LinkedHashMap<>();
        for (int p = 0; p < change.length; p++) {
            ParameterId id = entries.get(p).id();
            if (Math.abs(change[p]) <= least * entries.get(p).unit()) {
                continue;
            }
            if (id instanceof ParameterId.CutPoint cut) {
                // Cut points stand for the intercept, with the opposite sign.
                constant = cut.number() == 1 ? -change[p] : constant;
            } else {
                weights.put(id, change[p]);
                constant -= ofScale ? change[p] * names.centreAndSpread(id)[0] : 0;
            }
        }
        return new Relation(weights, constant, own[1]);
    }

    /** As {@link io.ogive.Result#aliases} gives them. */
    public static Map<String, Alias> byName(Parameterization names) {
        Map<String, Alias> all = new LinkedHashMap<>();
        names.relations().forEach((dropped, relation) -> {
            Map<String, Double> named = new LinkedHashMap<>();
            relation.weights.forEach((id, weight) -> named.put(id.name(), weight));
            all.put(dropped.name(), new Alias(named, relation.constant, relation.spread));
        });
        return Collections.unmodifiableMap(all);
    }
}
