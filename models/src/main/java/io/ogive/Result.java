package io.ogive;

import io.ogive.kernel.Backend;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a {@link Fit} and a {@link Posterior} share. Results are immutable. Ogive implements them; callers should not. */
public interface Result {

    /** The names of the parameters, in the order of every array here. */
    List<String> names();

    /** The estimate, or the posterior mean, of every parameter, with σ and its like after the coefficients. */
    double[] coefficients();

    /** The standard errors, or the posterior standard deviations. */
    double[] standardErrors();

    double[][] covariance();

    /**
     * A square matrix B, by rows, whose BB' is the covariance; empty where the estimates cannot be trusted, except under
     * separation, where it is huge in the directions that run to infinity. The standard error
     * of a combination w'θ is the length of B'w. With regressors such as a timestamp and its square, that keeps the digits that
     * the rounding of {@link #covariance} has lost.
     */
    default Optional<double[][]> covarianceRoot() {
        return Optional.empty();
    }

    /** The rows used, or the sum of their frequency weights. */
    double observations();

    List<EquationSummary> equations();

    /** What a user should know though the result stands, such as a collinear column that was dropped. */
    List<String> warnings();

    /** The same warnings, each with its kind and the parameters that it concerns. */
    default List<Warning> codedWarnings() {
        return warnings().stream()
                .map(message -> new Warning(Warning.Code.OTHER, List.of(), message))
                .toList();
    }

    /** The restrictions under which the model was estimated, as they were given to {@link Model#constrain}. */
    default List<String> constraints() {
        return List.of();
    }

    /** The number of parameters, less one for each independent constraint and for a mixture's shares, which sum to 1. */
    default int freeParameters() {
        return names().size();
    }

    /**
     * For each coefficient that was dropped as collinear, by name, how its column followed from the others. Predictions use it to find the rows that the fit leaves undetermined, such as those of an empty cell.
     */
    default Map<String, Alias> aliases() {
        return Map.of();
    }

    /** The effects of the levels, for each random effect and each absorbed factor. */
    default List<LevelEffects> levelEffects() {
        return List.of();
    }

    Backend backend();
}
