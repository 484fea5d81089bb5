package io.ogive;

/**
 * One point on the way to the maximum.
 *
 * @param number 0 for the start
 * @param step the kind of step that led here, such as {@code em} or {@code newton}
 * @param logLikelihood NaN where the method does not compute it; under {@link Method#PAIRWISE}, the sum over pairs
 * @param criterion s'J⁻¹s for the score s and the information J of the step from here (Ruud 1991, equation 4.9): about
 *     the squared distance to the maximum in standard errors. EM's own J is the complete-data information, which
 *     understates the distance, so its last value is from the observed one
 * @param seconds since the search began
 */
public record Iteration(int number, String step, double logLikelihood, double criterion, double seconds) {}
