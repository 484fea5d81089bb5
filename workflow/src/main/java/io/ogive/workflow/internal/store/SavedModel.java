package io.ogive.workflow.internal.store;

import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.run.Analysis;
import java.nio.file.Path;
import java.util.List;

/** What a file from {@code fit --save} or {@code sample --save} holds. */
public sealed interface SavedModel permits SavedFit, SavedPosterior {
    /** What messages call it. */
    String title();

    Analysis<?> analysis();

    /** What anything computed from it must pass on. */
    List<String> caveats();

    boolean isTrusted();

    /** Reads either kind of file. */
    static SavedModel read(Path file) {
        return read(JsonValue.read(file, "cannot use " + file + " as a model file"), file);
    }

    /** The same for a file that has been parsed. */
    static SavedModel read(JsonValue json, Path file) {
        return PosteriorFile.matches(json)
                ? PosteriorFile.read(json, "the posterior in " + file)
                : ModelFile.read(json, "the fit in " + file);
    }
}
