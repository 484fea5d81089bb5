package io.ogive.internal.data;

import java.io.Serializable;

/**
 * The weights of the rows in use, summed up.
 *
 * @param whole whether each is a whole number
 */
public record Weights(double sum, double sumOfSquares, boolean whole) implements Serializable {}
