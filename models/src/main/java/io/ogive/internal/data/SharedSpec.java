package io.ogive.internal.data;

import io.ogive.EquationSummary;
import io.ogive.Warning;
import io.ogive.internal.plan.ParameterId;
import java.util.List;

/**
 * Equations whose regressors share coefficients. Their responses have no units and no cut points.
 *
 * @param coefficients in the order in which they are reported
 * @param summary what to report in place of the equations' own summaries
 * @param warnings what reading the data showed
 */
public record SharedSpec(
        ModelSpec model, List<Coefficient> coefficients, EquationSummary summary, List<Warning> warnings) {

    /** An index among the regressors of one equation. */
    public record Use(int equation, int regressor) {}

    /** One coefficient, and the regressors that it multiplies. */
    public record Coefficient(ParameterId id, boolean intercept, List<Use> uses) {}
}
