package io.ogive.cli.output;

import io.ogive.DrawListener;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a run shows while it goes on: the notice that it resumes, the file of draws and the progress bar. */
public final class SamplingWatcher implements DrawListener, AutoCloseable {
    private final Console console;
    private final OutputFiles files;
    private final @Nullable Destination drawsDestination;
    private final @Nullable CheckpointFile checkpoint;
    private @Nullable DrawsFile draws;
    private @Nullable ProgressLine progress;

    public SamplingWatcher(
            Console console,
            OutputFiles files,
            @Nullable Destination drawsDestination,
            @Nullable CheckpointFile checkpoint) {
        this.console = console;
        this.files = files;
        this.drawsDestination = drawsDestination;
        this.checkpoint = checkpoint;
    }

    @Override
    public void begin(List<String> names) {
        if (drawsDestination != null) {
            DrawsFile opened = new DrawsFile(files, drawsDestination, names);
            files.shutdown().atEnd(() -> opened.close(console));
            draws = opened;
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
        // Before the first iteration and after the last, there is nothing that a checkpoint lacks.
        if (checkpoint != null && done < total) {
            files.shutdown().postpone();
        } else if (checkpoint != null) {
            files.shutdown().allow();
        }
        if (progress != null) {
            progress.stepTo(done);
        } else if (console.errorsGoToTerminal()) {
            progress = new ProgressLine(console, done, total);
        }
        if (done == total) {
            // The status line and its clock take over while the draws are summarised.
            close();
        }
    }

    /** Call it after a run that succeeded. */
    public void writeDraws() {
        if (drawsDestination != null) {
            files.attempt(Objects.requireNonNull(draws)::commit);
        }
    }

    /** Erases the progress bar. */
    @Override
    public void close() {
        if (progress != null) {
            progress.close();
            progress = null;
        }
    }
}
