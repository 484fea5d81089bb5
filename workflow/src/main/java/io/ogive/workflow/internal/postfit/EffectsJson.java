package io.ogive.workflow.internal.postfit;

import io.ogive.Effect;
import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.EffectTable;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.report.ModelColumn;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Effects for programs and for {@code ogive table} to read. The keys are listed in docs/effects.md. */
final class EffectsJson {
    private EffectsJson() {}

    static String of(EffectsReport report, List<String> warnings) {
        SavedFit saved = report.saved();
        return JsonWriter.of(json -> {
            json.put("kind", "effects")
                    .put("measure", EnumNames.of(report.request().measure()))
                    .array("effects");
            for (EffectTable table : report.effects().tables()) {
                for (Effect effect : table.effects()) {
                    json.element()
                            .put("equation", table.equation())
                            .put("kind", EnumNames.of(table.kind()))
                            .put("outcome", effect.outcome())
                            .put("heading", report.heading(effect.outcome(), table.equation()))
                            .put("variable", effect.variable());
                    if (!table.setting().at().isEmpty()) {
                        json.put("at", table.setting().atLabel());
                    }
                    if (!table.setting().by().isEmpty()) {
                        json.put("by", table.setting().byLabel());
                    }
                    JsonReport.estimate(json, report.summary(effect))
                            .put("rows", table.rows())
                            .put("meaning", table.meaning())
                            .end();
                }
            }
            json.end();
            json.put("if", report.request().condition())
                    .put("contrasts", report.request().contrasts());
            if (report.isGrouped()) {
                json.put("group", EnumNames.of(report.group()));
            }
            if (report.sampled() != null) {
                json.put("draws", report.sampled().draws());
            }
            fit(json.object("fit"), report);
            json.end()
                    .put("status", EnumNames.of(saved.fit().status()))
                    .put("errors", report.errors())
                    .put("weights", report.effects().weights())
                    .put("dropped", report.effects().dropped())
                    .put("warnings", warnings);
        });
    }

    /** What the foot of a table says of the fit, under the keys of {@code fit --json}. */
    private static void fit(JsonWriter json, EffectsReport report) throws IOException {
        SavedFit saved = report.saved();
        Fit fit = saved.fit();
        RowDesign design = saved.design();
        if (Numbers.isWhole(fit.observations())) {
            json.put("n", (long) fit.observations());
        } else {
            json.put("n", fit.observations());
        }
        json.put("errors", report.errors())
                .put("status", EnumNames.of(fit.status()))
                .put("problem", saved.analysis().problem().orElse(null))
                .put("logLik", fit.logLikelihood())
                .put("pseudoLikelihood", design.sampling())
                .put("freeParameters", fit.freeParameters());
        if (design.clusters() != null) {
            json.object("clusters")
                    .put("column", design.clusters())
                    .put("count", fit.clusterCounts().getFirst());
            if (design.secondClusters() != null) {
                json.object("second")
                        .put("column", design.secondClusters())
                        .put("count", fit.clusterCounts().getLast())
                        .end();
            }
            json.end();
        }
        json.object("facts");
        for (Map.Entry<String, String> fact :
                ModelColumn.of("", report.model().analysis()).facts().entrySet()) {
            json.put(fact.getKey(), fact.getValue());
        }
        json.end().array("equations");
        for (EquationSummary equation : fit.equations()) {
            String name = equation.name();
            json.element()
                    .put("name", name)
                    .put("kind", equation.kind())
                    .put("response", saved.analysis().labels().responses().getOrDefault(name, name))
                    .end();
        }
        json.end();
    }
}
