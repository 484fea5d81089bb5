package io.ogive;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;

/**
 * Where a sampling run keeps its latest checkpoint. A run that finds one goes on from it, to the very draws of an unbroken
 * run. One that is damaged, or from other data, settings or model, is refused. One from another back end
 * resumes with a warning, since the later draws then differ.
 */
public interface Checkpoints {

    /** The bytes of a checkpoint. */
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** The latest checkpoint, if there is one. The run closes the stream. */
    Optional<InputStream> open() throws IOException;

    /** Whether to save after this iteration of the chains. It may look at the clock, since saving changes no draw. The last is saved. */
    boolean isDue();

    /** Replaces the checkpoint. Do it atomically, so that a run that is killed meanwhile keeps the one before. */
    void save(Content content) throws IOException;
}
