package io.ogive;

/** Whose random or absorbed effects a prediction has. A model without such effects predicts the same for each. */
public enum Group {
    /** Those that the result gives the row's own level. A level that is new or missing counts as {@link #AVERAGE}. */
    KNOWN,

    /** Random effects of zero, which is the median group. An absorbed factor adds its {@linkplain LevelEffects#mean mean}. */
    TYPICAL,

    /**
     * The average over the distribution of the random effects, whose variance z'Σz adds to the error's. An absorbed factor adds
     * its {@linkplain LevelEffects#mean mean}.
     */
    AVERAGE
}
