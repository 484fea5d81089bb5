package io.ogive.internal.sampling;

import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.plan.ParameterId;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * A prior as a user stated it, by the names of the parameters.
 *
 * @param weak whether what is not named has the weakly informative default, not the flat prior
 * @param halfCauchyScales by standard deviation
 * @param lkj the shape of the prior on the correlation matrix
 */
public record PriorSpec(
        boolean weak, NavigableMap<String, Normal> normals, NavigableMap<String, Double> halfCauchyScales, double lkj) {
    /** The name that stands for every parameter of a kind that has no prior of its own. */
    public static final String EVERY = "*";

    /** A normal prior. */
    public record Normal(double mean, double sd) {}

    public static PriorSpec of(boolean weak) {
        return new PriorSpec(weak, new TreeMap<>(), new TreeMap<>(), 1);
    }

    public PriorSpec withNormal(String name, Normal normal) {
        return new PriorSpec(weak, with(normals, name, normal), halfCauchyScales, lkj);
    }

    public PriorSpec withHalfCauchy(String name, double scale) {
        return new PriorSpec(weak, normals, with(halfCauchyScales, name, scale), lkj);
    }

    public PriorSpec withLkj(double shape) {
        return new PriorSpec(weak, normals, halfCauchyScales, shape);
    }

    private static <V> NavigableMap<String, V> with(Map<String, V> map, String name, V value) {
        NavigableMap<String, V> larger = new TreeMap<>(map);
        larger.put(name, value);
        return larger;
    }

    /** The model with linear coefficients in the equations whose prior is stated for their reported values. */
    public ModelSpec suit(ModelSpec spec) {
        return spec.uncentred(equation -> equation.isHeteroskedastic()
                && (!weak
                        || normals.containsKey(EVERY)
                        || equation.linearParameters().stream()
                                .map(ParameterId::name)
                                .anyMatch(normals::containsKey)));
    }
}
