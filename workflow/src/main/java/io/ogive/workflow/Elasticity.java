package io.ogive.workflow;

/** A derivative of an outcome y by a variable x in which one side or both are in logs, as Stata names it. */
public enum Elasticity {
    /** d log y / d log x. */
    EYEX,
    /** d log y / dx; for a variable with levels, the change in log y. */
    EYDX,
    /** dy / d log x. */
    DYEX
}
