package io.ogive.kernel;

/** Data, a model or an option that Ogive cannot use. The message names the cause, and is fit to show to a user. */
public final class BadInputException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public BadInputException(String message) {
        super(message);
    }
}
