package io.ogive.input.predict;

import io.ogive.Alias;
import io.ogive.EquationSummary;
import io.ogive.Group;
import io.ogive.LevelEffects;
import io.ogive.Result;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What predictions need of a result: the estimates by name, and the aliases that tell which rows are estimable. It has no
 * covariance, so it is cheap to send to another machine, and no warnings, which the caller passes on once.
 *
 * @param group whose random or absorbed effects the predictions have
 */
public record PointEstimates(
        Map<String, Double> values, Map<String, Alias> aliases, List<LevelEffects> levelEffects, Group group)
        implements Result, Serializable {
    public PointEstimates {
        values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    }

    /** For values that no fit gave. An absent coefficient is then zero in every row. */
    public static PointEstimates stated(Map<String, Double> values) {
        return new PointEstimates(values, Map.of(), List.of(), Group.KNOWN);
    }

    @Override
    public List<String> names() {
        return List.copyOf(values.keySet());
    }

    @Override
    public double[] coefficients() {
        return values.values().stream().mapToDouble(Double::doubleValue).toArray();
    }

    @Override
    public double[] standardErrors() {
        double[] unknown = new double[values.size()];
        Arrays.fill(unknown, Double.NaN);
        return unknown;
    }

    @Override
    public double[][] covariance() {
        return values.keySet().stream().map(_ -> standardErrors()).toArray(double[][]::new);
    }

    @Override
    public double observations() {
        return Double.NaN;
    }

    @Override
    public List<EquationSummary> equations() {
        return List.of();
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public Backend backend() {
        return Kernel.AUTO.backend();
    }
}
