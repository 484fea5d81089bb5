package io.ogive.cli;

/** How a command ended. */
enum Exit {
    DONE(0),
    /** The machine or Ogive itself failed: no memory, no room for the output, or a bug. */
    FAILED(1),
    BAD_INPUT(2),
    /** The data give no answer that can be trusted. */
    UNTRUSTWORTHY(3);

    final int code;

    Exit(int code) {
        this.code = code;
    }
}
