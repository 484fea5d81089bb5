package io.ogive;

import java.util.List;

/** Predictions for one row at a time. It is immutable, any number of threads may share it, and a call allocates nothing. */
public interface Scorer {
    /** The predictions that {@link #score} writes, named and ordered as in {@link Predictions#columns()}. */
    List<String> names();

    /** Writes a row's predictions to the start of an array. Those that need a value which is NaN are NaN. */
    void score(double[] row, double[] into);
}
