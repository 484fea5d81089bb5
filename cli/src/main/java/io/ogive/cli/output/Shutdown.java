package io.ogive.cli.output;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Runs a command's last steps once, whether it ends by itself or by SIGINT, SIGTERM or SIGHUP. After a signal the JVM
 * exits as soon as its hook returns, so the hook waits for work that must not be cut short. It does not interrupt that
 * work, since a Gibbs sweep that stops halfway leaves no state to save.
 */
final class Shutdown {
    private final Console console;
    private final Deque<Runnable> steps = new ArrayDeque<>();
    private @Nullable Thread hook;
    private volatile boolean signalled;
    private boolean postponed;

    Shutdown(Console console) {
        this.console = console;
    }

    /** The steps run in the reverse order of these calls. */
    synchronized void atEnd(Runnable step) {
        steps.push(step);
        if (hook == null) {
            hook = new Thread(this::onSignal, "ogive-shutdown");
            try {
                Runtime.getRuntime().addShutdownHook(hook);
            } catch (IllegalStateException exiting) {
                signalled = true;
                runSteps();
                throw stopped();
            }
        }
    }

    boolean isSignalled() {
        return signalled;
    }

    /** Makes a signal wait for {@link #allow} or {@link #close}. Throws if one has already ended the command. */
    synchronized void postpone() {
        if (signalled && !postponed) {
            throw stopped();
        }
        postponed = true;
    }

    synchronized void allow() {
        postponed = false;
        notifyAll();
    }

    /** What ends the command's own thread after a signal. */
    static CancellationException stopped() {
        return new CancellationException("stopped by a signal");
    }

    private synchronized void onSignal() {
        signalled = true;
        if (postponed) {
            console.note("stopping as soon as the work so far is saved");
        }
        try {
            while (postponed) {
                wait();
            }
        } catch (InterruptedException hurried) {
            Thread.currentThread().interrupt();
        }
        runSteps();
    }

    private void runSteps() {
        while (!steps.isEmpty()) {
            steps.pop().run();
        }
    }

    synchronized void close() {
        try {
            runSteps();
        } finally {
            allow();
        }
        if (hook != null) {
            try {
                Runtime.getRuntime().removeShutdownHook(hook);
            } catch (IllegalStateException exiting) {
                // The hook has begun, and finds nothing left to do.
            }
        }
    }
}
