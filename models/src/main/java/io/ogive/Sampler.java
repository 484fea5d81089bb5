package io.ogive;

/** The moves that make one draw. */
public enum Sampler {
    /** Ogive picks, from the problem alone. For Tobit and probit it picks {@link #GIBBS}. */
    AUTO,
    /** One sweep of data augmentation (Albert and Chib 1993; Chib 1992). */
    GIBBS
}
