package io.ogive.cli.command;

import io.ogive.cli.output.Console;
import io.ogive.workflow.internal.store.SavedModel;

/** How a command ended. */
public enum Exit {
    DONE(0),
    /** The machine or Ogive itself failed: no memory, no room for the output, or a bug. */
    FAILED(1),
    BAD_INPUT(2),
    /** The data give no answer that can be trusted. */
    UNTRUSTWORTHY(3);

    public final int code;

    Exit(int code) {
        this.code = code;
    }

    /** Repeats a saved model's caveats, and gives the status with which a command that used it ends. */
    static Exit after(SavedModel saved, Console console) {
        console.warn(saved.caveats());
        return saved.isTrusted() ? DONE : UNTRUSTWORTHY;
    }
}
