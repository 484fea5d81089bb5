package io.ogive.workflow.internal.postfit;

import io.ogive.Status;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.report.ModelColumn;
import io.ogive.workflow.internal.report.TableColumn;
import io.ogive.workflow.internal.store.SavedModel;
import java.nio.file.Path;
import java.util.List;

/**
 * A table's column from a file of any kind that has one.
 *
 * @param caveats what the table must pass on
 */
public record SavedColumn(TableColumn column, List<String> caveats) {
    public static SavedColumn read(String label, Path file) {
        JsonValue json = JsonValue.read(file, "cannot use " + file + " as a model file");
        if ("effects".equals(json.textOrNull("kind"))) {
            return new SavedColumn(
                    EffectsColumn.of(label, json),
                    json.get("warnings").texts().stream()
                            .map(warning -> "the effects in " + file + " warned: " + warning)
                            .toList());
        }
        SavedModel model = SavedModel.read(json, file);
        return new SavedColumn(ModelColumn.of(label, model.analysis()).column(), model.caveats());
    }

    public boolean isTrusted() {
        return column.status() == Status.OK;
    }
}
