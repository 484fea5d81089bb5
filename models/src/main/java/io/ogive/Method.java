package io.ogive;

/** How to find the maximum of the likelihood. */
public enum Method {
    /** The fastest safe route: a few EM steps, then Newton's method under a line search. */
    AUTO,
    /** Plain EM (Amemiya 1985; Ruud 1991, section 3), which never lowers the likelihood. */
    EM
}
