package io.ogive.cli.output;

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
public final class Console {
    /** The launcher sets this property, since Java cannot tell whether standard error is a terminal. */
    private final boolean terminal = Boolean.getBoolean("ogive.terminal");

    /** Whether the launcher found a file or a pipe in its place, in which a long job leaves a line now and then. */
    private final boolean log = "log".equals(System.getProperty("ogive.terminal"));

    private final Writer out;
    private final PrintStream err;
    private final Set<String> warnings = new LinkedHashSet<>();
    private int statusWidth;

    public Console(OutputStream out, OutputStream err) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        this.err = new PrintStream(err, true, UTF_8);
    }

    public Writer out() {
        return out;
    }

    /** Prints each warning that is new, and keeps it for the JSON. */
    public synchronized void warn(List<String> messages) {
        for (String message : messages) {
            if (warnings.add(message)) {
                printLine("warning: " + message);
            }
        }
    }

    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }

    public void note(String message) {
        printLine("note: " + message);
    }

    public void error(String message) {
        printLine("error: " + message);
    }

    boolean errorsGoToTerminal() {
        return terminal;
    }

    boolean errorsGoToLog() {
        return log;
    }

    /** Shows a line on a terminal, until the next one or a message takes its place. */
    synchronized void showStatus(String line) {
        statusWidth = Math.max(statusWidth, line.length());
        err.print("\r" + line + " ".repeat(statusWidth - line.length()));
        err.flush();
    }

    synchronized void clearStatus() {
        if (statusWidth > 0) {
            err.print("\r" + " ".repeat(statusWidth) + "\r");
            err.flush();
            statusWidth = 0;
        }
    }

    private synchronized void printLine(String line) {
        clearStatus();
        err.println(line);
    }

    /** A bug, and the only failure that shows a stack trace. */
    public void fault(Throwable failure) {
        error("Ogive failed unexpectedly. Please report this, with the command and the lines below");
        failure.printStackTrace(err);
    }
}
