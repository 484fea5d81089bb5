package io.ogive;

import java.util.Optional;

/** The fit of a {@link Mixture}. Classes are numbered by share, the largest first: {@code y~x[1]}, {@code share[1]}. */
public interface MixtureFit extends Fit {
    int classes();

    /** The independent units: those of the panel, or else the observations. Frequency weights count. */
    double units();

    /** Akaike's criterion, 2(q - log L) for q free parameters. */
    double aic();

    /** Schwarz's criterion, q log(units) - 2 log L. */
    double bic();

    /** How well the classes are told apart, from 0 to 1: 1 + Σ τ log τ / (units × log classes). NaN for one class. */
    double entropy();

    int starts();

    /** The starts that reached this maximum. If only one did, more starts may find a higher one. */
    int startsAtBest();

    /** Present after {@link Mixture#keepProbabilities}. */
    Optional<ClassProbabilities> probabilities();
}
