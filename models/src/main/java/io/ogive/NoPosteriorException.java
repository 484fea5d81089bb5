package io.ogive;

/** The prior and the data give no proper posterior, so draws would mean nothing. The message names the parameters. */
public final class NoPosteriorException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public NoPosteriorException(String message) {
        super(message);
    }
}
