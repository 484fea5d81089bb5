package io.ogive.internal.family;

/** The latent variable of some rows, as a {@link Response} predicts from it. Probabilities are given that a row is in the data. */
public interface LatentRows {
    int size();

    double[] index();

    /** One of {@link Response#limits}. */
    double[] limit(int which);

    /** The ends of the levels, from -∞ to +∞. */
    double[] cuts();

    /** A column with undefined contents. */
    double[] take();

    /** The range between the truncation limits. */
    Range whole();

    Range between(double[] low, double[] high);

    /** Each row's probability of a range, its log, and the latent variable's mean there. */
    @SuppressWarnings("ArrayRecordComponent")
    record Range(double[] probability, double[] logProbability, double[] mean) {}
}
