package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.internal.algorithm.CompleteData;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.inference.Parameterization;
import io.ogive.kernel.Backend;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A model with its data, as the algorithms and the standard errors see it. */
public interface Problem {

    CompleteData completeData();

    /** Null for a model that offers only its EM steps. */
    @Nullable
    Likelihood likelihood();

    Parameterization parameterization();

    /** Where to start when the user does not say. */
    double[] start();

    /** The rows used, or the sum of their frequency weights. */
    double observations();

    List<EquationSummary> equations();

    List<String> warnings();

    Backend backend();
}
