package io.ogive.internal.grouped;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.model.ConstrainedProblem;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.runtime.CostModel;

/** Maximum likelihood for a model with random or absorbed effects. */
public final class GroupedEstimation {
    /** A pass over the nodes of a quadrature costs about so many plain ones. */
    private static final double NODE_PASSES = 10;

    private GroupedEstimation() {}

    public static Fit fit(ModelSpec spec, Fitting options) {
        return fitRandom(spec, options);
    }

    private static Fit fitRandom(ModelSpec spec, Fitting options) {
        RandomSource source = new RandomSource(spec);
        try (PackedData data = PackedData.open(spec, options, NODE_PASSES * CostModel.passes(options))) {
            RandomProblem problem =
                    new RandomProblem(source.on(data, true), PackedProblem.of(data, Fitting.defaults()));
            return Estimation.fit(ConstrainedProblem.under(problem, spec.constraints()), options);
        }
    }
}
