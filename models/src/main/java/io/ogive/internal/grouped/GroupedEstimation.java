package io.ogive.internal.grouped;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.model.ConstrainedProblem;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.runtime.CostModel;

/** Maximum likelihood for a model with random effects. */
public final class GroupedEstimation {
    /** A pass over the nodes of a quadrature costs about so many plain ones. */
    private static final double NODE_PASSES = 10;

    private GroupedEstimation() {}

    /** A fit's work, as in {@link CostModel#passes(Fitting)}. */
    public static double passes(Fitting options) {
        return NODE_PASSES * CostModel.passes(options);
    }

    public static Fit fit(ModelSpec spec, Fitting options) {
        RandomSource source = new RandomSource(spec);
        try (PackedData data = PackedData.open(spec, options, passes(options))) {
            return fit(new RandomProblem(source.on(data, true), PackedProblem.of(data, Fitting.defaults())), options);
        }
    }

    public static Fit fit(RandomProblem problem, Fitting options) {
        return Estimation.fit(
                ConstrainedProblem.under(problem, problem.design.data().spec.constraints()), options);
    }
}
