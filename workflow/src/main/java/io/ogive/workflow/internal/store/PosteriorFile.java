package io.ogive.workflow.internal.store;

import io.ogive.Posterior;
import io.ogive.Precision;
import io.ogive.input.RowDesign;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.SamplerSettings;
import java.nio.file.Path;

/** The JSON of a saved posterior: its report, the {@code model} of a model file, and the draws. See docs/posteriors.md. */
public final class PosteriorFile {
    /** Counted apart from the model file's. */
    private static final int FORMAT = 1;

    private PosteriorFile() {}

    public static String json(SavedPosterior saved) {
        Posterior posterior = saved.posterior();
        return JsonWriter.of(FORMAT, json -> {
            JsonReport.posterior(json, saved.analysis(), saved.settings());
            ModelFile.openModel(json, saved.analysis(), SavedFit.collinear(posterior, saved.schema()));
            json.end().object("posterior");
            for (String name : posterior.names()) {
                json.put(name, posterior.draws(name));
            }
            json.end();
        });
    }

    public static SavedPosterior read(Path file) {
        JsonValue json = JsonValue.read(file, "cannot use " + file + " as a posterior");
        if (!matches(json)) {
            throw json.refusal(
                    json.has("model") && !json.has("sampler")
                            ? "it holds a fit from fit --save, but this needs a posterior from sample --save"
                            : "it holds no draws; write one with sample --save");
        }
        return read(json, "the posterior in " + file);
    }

    static boolean matches(JsonValue json) {
        return json.has("posterior");
    }

    static SavedPosterior read(JsonValue json, String title) {
        int format = json.get("format").count();
        if (format > FORMAT) {
            throw json.refusal("it has format version " + format + ", and this Ogive reads posteriors up to " + FORMAT
                    + "; use a newer Ogive, or sample the model again");
        }
        SamplerSettings settings = new SamplerSettings(
                json.get("prior").text(),
                json.get("precision").choice(Precision.values()),
                json.get("chains").count(),
                json.get("draws").count(),
                (int) json.get("warmup").whole(),
                json.get("seed").whole());
        String weights = json.has("weights") ? json.get("weights").get("column").text() : null;
        RowDesign design = new RowDesign(
                weights,
                false,
                null,
                null,
                false,
                json.get("missingResponses").text().equals("keep"));
        Analysis<Posterior> analysis = ModelFile.analysis(json, new RestoredPosterior(json, settings), design);
        ModelFile.requireEveryCoefficient(analysis, 0, json);
        return new SavedPosterior(title, analysis, settings);
    }
}
