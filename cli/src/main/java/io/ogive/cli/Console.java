package io.ogive.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.Writer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Standard output for results and standard error for the rest, both in UTF-8. Any thread may warn. */
final class Console {
    private final Writer out;
    private final PrintStream err;
    private final Set<String> warnings = new LinkedHashSet<>();

    Console(OutputStream out, OutputStream err) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        this.err = new PrintStream(err, true, UTF_8);
    }

    Writer out() {
        return out;
    }

    /** Prints each warning that is new, and keeps it for the JSON. */
    synchronized void warn(List<String> messages) {
        for (String message : messages) {
            if (warnings.add(message)) {
                err.println("warning: " + message);
            }
        }
    }

    synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    void error(String message) {
        err.println("error: " + message);
    }

    /** A bug, and the only failure that shows a stack trace. */
    void fault(Throwable failure) {
        error("Ogive failed unexpectedly. Please report this, with the command and the lines below");
        failure.printStackTrace(err);
    }
}
