package io.ogive;

import java.util.List;

/**
 * What a user should know though a result stands. Programs should test the code, since a message may be reworded.
 *
 * @param parameters the names of those that it concerns, if any
 */
public record Warning(Code code, List<String> parameters, String message) {
    /** The kinds of warning. */
    public enum Code {
        /** A regressor was dropped, since it is a combination of others. */
        COLLINEAR,
        /** Some cases hold no information, and were left out. */
        ROWS_DROPPED,
        /** Frequency weights are not whole numbers. */
        FRACTIONAL_WEIGHTS,
        /** No excluded regressor identifies a correlation. */
        WEAK_IDENTIFICATION,
        /** The likelihood has another local maximum. */
        ANOTHER_MAXIMUM,
        /** The likelihood also rises toward a boundary. */
        RISES_TO_BOUNDARY,
        /** A better estimate may exist: few starts agreed, or the method stopped far from a maximum. */
        UNCERTAIN_MAXIMUM,
        /** A regressor of het() is far from zero, where σ is defined. */
        UNCENTRED_SCALE,
        /** An implied value lies outside its parameter's range. */
        OUT_OF_RANGE,
        /** A margin of a table is zero. */
        EMPTY_MARGIN,
        /** There are too few clusters for clustered errors to be accurate. */
        FEW_CLUSTERS,
        /** Single clusters or rows determine some parameters, whose robust or clustered errors are then too small, or zero. */
        SINGULAR_SANDWICH,
        /** A two-way clustered covariance had negative eigenvalues, which were set to zero. */
        REPAIRED_COVARIANCE,
        /** Many uncensored values lie just inside a limit. */
        HEAP_AT_LIMIT,
        /** A regressor has a value far from all its others. */
        OUTLIER,
        /** Simulation or numerical differentiation limits the accuracy. */
        APPROXIMATION,
        /** The likelihood alone would give no answer, or the posterior has no variance. */
        PRIOR_MATTERS,
        /** The chains disagree, mix slowly or may miss a mode. */
        POOR_MIXING,
        /** A checkpoint came from another back end. */
        OTHER_BACKEND,
        /** The rows that lack a response are related to other equations' errors, which biases pairwise estimates. */
        INFORMATIVE_ABSENCE,
        /** A factor has too few levels to say much of their variance. */
        FEW_LEVELS,
        /** The levels of an absorbed factor have so few rows that the estimates are biased. */
        INCIDENTAL_PARAMETERS,
        /** The excluded instruments of an endogenous regressor explain little of it. */
        WEAK_INSTRUMENTS,
        /** Any other, or one that was saved without a code. */
        OTHER
    }

    public Warning {
        parameters = List.copyOf(parameters);
    }
}
