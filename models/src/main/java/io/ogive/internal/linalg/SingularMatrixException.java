package io.ogive.internal.linalg;

/** A matrix that a step needs has become singular in double precision, as happens next to a boundary. */
public final class SingularMatrixException extends ArithmeticException {
    private static final long serialVersionUID = 1;

    public SingularMatrixException() {
        super("a matrix is singular in double precision");
    }
}
