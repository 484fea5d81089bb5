package io.ogive.cli.output;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;

/** A bar with the time left, which is erased at the end. Only this class loads the library that draws it. */
final class ProgressLine implements AutoCloseable {
    private static final int WIDTH = 72;
    private static final int REFRESH_MILLISECONDS = 250;

    /** A process has one terminal, and a bar on it takes the place of an {@link Activity}'s line. */
    private static final AtomicBoolean SHOWING = new AtomicBoolean();

    private final ProgressBar bar;

    /** The time left is judged from the steps after {@code done}, so it is right for a resumed run too. */
    ProgressLine(Console console, long done, long total) {
        SHOWING.set(true);
        bar = new ProgressBarBuilder()
                .setTaskName("Sampling")
                .setInitialMax(total)
                .startsFrom(done, Duration.ZERO)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(REFRESH_MILLISECONDS)
                .continuousUpdate()
                .setConsumer(new Display(console))
                .build();
    }

    static boolean isShowing() {
        return SHOWING.get();
    }

    void stepTo(long done) {
        bar.stepTo(done);
    }

    @Override
    public void close() {
        bar.close();
        SHOWING.set(false);
    }

    /** The library's own display asks the terminal for its width, through native code or another process. */
    private static final class Display implements ProgressBarConsumer {
        private final Console console;
        private boolean closed;

        Display(Console console) {
            this.console = console;
        }

        @Override
        public int getMaxRenderedLength() {
            return WIDTH;
        }

        @Override
        public synchronized void accept(String line) {
            if (!closed) {
                console.showStatus(line);
            }
        }

        @Override
        public synchronized void close() {
            closed = true;
            console.clearStatus();
        }
    }
}
