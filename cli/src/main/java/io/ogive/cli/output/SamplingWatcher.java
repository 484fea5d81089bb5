package io.ogive.cli.output;

import io.ogive.DrawListener;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a run shows while it goes on: the notice that it resumes, the file of draws and the progress bar. */
public final class SamplingWatcher implements DrawListener, AutoCloseable {
    private final Console console;
    private final @Nullable Destination drawsDestination;
    private final @Nullable CheckpointFile checkpoint;
    private @Nullable DrawsFile draws;
    private @Nullable ProgressLine progress;

    public SamplingWatcher(
            Console console, @Nullable Destination drawsDestination, @Nullable CheckpointFile checkpoint) {
        this.console = console;
        this.drawsDestination = drawsDestination;
        this.checkpoint = checkpoint;
    }

    /** The file is opened no sooner than this, so that a run that is refused leaves earlier draws alone. */
    @Override
    public void begin(List<String> names) {
        if (drawsDestination != null) {
            draws = new DrawsFile(drawsDestination, names);
        }
        if (checkpoint != null && checkpoint.wasFound()) {
            console.note("resuming from the checkpoint " + checkpoint.name());
        }
    }

    @Override
    public void draw(int chain, int draw, double[] values) {
        if (draws != null) {
            draws.add(chain, draw, values);
        }
    }

    @Override
    public void progress(long done, long total) {
        if (progress != null) {
            progress.stepTo(done);
        } else if (console.errorsGoToTerminal()) {
            progress = new ProgressLine(console, done, total);
        }
    }

    @Override
    public void close() {
        if (progress != null) {
            progress.close();
            progress = null;
        }
        if (draws != null) {
            draws.close();
            draws = null;
        }
    }
}
