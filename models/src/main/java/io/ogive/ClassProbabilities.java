package io.ogive;

/** Each unit's probability of being in each class, given its data. Units are in the order of their first rows. */
public interface ClassProbabilities {
    int units();

    /** The index of a unit's first row in the model's columns, from 0. */
    long row(int unit);

    /** The probability of a class, counted from 0 in the order of the shares. */
    double get(int unit, int type);
}
