package io.ogive.cli.output;

import io.ogive.FitListener;
import io.ogive.Iteration;
import io.ogive.input.ReadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A line that says what a long job is doing and for how long, kept current on a terminal and repeated in a log. It has its own thread, and so goes on through any step that reports nothing. A short job shows nothing. */
public final class Activity implements ReadOptions.Progress, FitListener, AutoCloseable {
    private static final Duration QUIET = Duration.ofSeconds(1);
    private static final Duration REFRESH = Duration.ofMillis(250);

    private static final Duration LOG_INTERVAL = Duration.ofSeconds(30);

    private final Console console;
    private final long start = System.nanoTime();
    private final @Nullable Thread ticker;
    private String task = "Reading";
    private long done = -1;
    private long total;
    private boolean closed;

    public Activity(Console console) {
        this(console, console.errorsGoToTerminal() || console.errorsGoToLog());
    }

    /** For a job that prints as it goes. On a terminal it shows only if that output goes to a file, where the two cannot mix. */
    public static Activity besideOutput(Console console) {
        return new Activity(
                console,
                console.errorsGoToLog()
                        || (console.errorsGoToTerminal() && Files.isRegularFile(Path.of("/dev/stdout"))));
    }

    private Activity(Console console, boolean shown) {
        this.console = console;
        ticker = shown ? Thread.ofPlatform().daemon().name("ogive-activity").start(this::tick) : null;
    }

    public synchronized void turnTo(String next) {
        task = next;
        done = -1;
    }

    @Override
    public synchronized void reached(long done, long total) {
        this.done = done;
        this.total = total;
    }

    /** Turns to a task of which some part is done. */
    public synchronized void reached(String next, long done, long total) {
        task = next;
        reached(done, total);
    }

    @Override
    public void iteration(Iteration point) {
        turnTo("Fitting, iteration " + point.number());
    }

    synchronized String line(long seconds) {
        String share = done < 0 ? "" : total > 0 ? " " + 100 * done / total + "%" : " " + done / 1_000_000 + " MB";
        return task + share + " (" + seconds / 60 + (seconds % 60 < 10 ? ":0" : ":") + seconds % 60 + ")";
    }

    private void tick() {
        try {
            Thread.sleep(console.errorsGoToLog() ? LOG_INTERVAL : QUIET);
            while (show()) {
                Thread.sleep(console.errorsGoToLog() ? LOG_INTERVAL : REFRESH);
            }
        } catch (InterruptedException ended) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized boolean show() {
        if (!closed && !ProgressLine.isShowing()) {
            String line = line(Duration.ofNanos(System.nanoTime() - start).toSeconds());
            if (console.errorsGoToLog()) {
                console.note(line);
            } else {
                console.showStatus(line);
            }
        }
        return !closed;
    }

    @Override
    public synchronized void close() {
        closed = true;
        if (ticker != null) {
            ticker.interrupt();
            console.clearStatus();
        }
    }
}
