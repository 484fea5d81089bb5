package io.ogive.workflow.internal.posterior;

import io.ogive.Fitting;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.render.Escape;
import io.ogive.workflow.internal.report.ParameterTable;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Posteriors of the same rows, compared by leave-one-out and WAIC, as text and as JSON.
 *
 * @param models from the best by leave-one-out
 * @param warnings each posterior's own, and those of its criteria
 */
public record ComparisonReport(double observations, List<Criteria> models, List<String> warnings) {

    /** Takes a label for each posterior, and the most draws to use of each. Of the options, the threads and memory count. */
    public static ComparisonReport of(
            List<String> labels, List<SavedPosterior> posteriors, DataSource data, int draws, Fitting options) {
        if (posteriors.isEmpty() || labels.size() != posteriors.size()) {
            throw new BadInputException("a comparison needs a posterior, and a label for each, but has "
                    + Numbers.count(labels.size(), "label") + " for " + Numbers.count(posteriors.size(), "posterior"));
        }
        List<PointwiseFit> fits = new ArrayList<>();
        for (SavedPosterior saved : posteriors) {
            fits.add(new PointwiseFit(saved, data, draws, options));
            fits.getFirst().requireLike(fits.getLast());
        }
        PointwiseFit best = Collections.max(
                fits,
                Comparator.comparingDouble(
                        fit -> fit.total(row -> fit.leftOut[row]).estimate()));
        List<Criteria> models = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        for (int m = 0; m < fits.size(); m++) {
            models.add(Criteria.of(labels.get(m), fits.get(m), best));
            warnings.addAll(posteriors.get(m).caveats());
            warnings.addAll(models.getLast().warnings());
        }
        models.sort(
                Comparator.comparingDouble(model -> -model.leaveOneOut().elpd().estimate()));
        return new ComparisonReport(best.saved.posterior().observations(), List.copyOf(models), List.copyOf(warnings));
    }

    public String text() {
        ParameterTable table = new ParameterTable(
                List.of(), "elpd", "Std. error", "Parameters", "Difference", "Std. error", "Unreliable rows");
        table.section("Leave-one-out");
        models.forEach(model -> table.add(model.label(), cells(model.leaveOneOut(), model.highShapes())));
        table.section("WAIC");
        models.forEach(model -> table.add(model.label(), cells(model.waic(), model.highVariances())));
        StringBuilder text = new StringBuilder("Expected log predictive density (elpd) of ")
                .append(Numbers.count(observations))
                .append(" observations; higher is better\n\n")
                .append(table.render());
        for (Criteria model : models) {
            text.append(Escape.line(model.label()) + ": " + Numbers.count(model.draws(), "draw")
                    + ", largest Pareto k " + Numbers.fixed(model.largestShape(), 2) + " (reliable up to "
                    + Numbers.fixed(model.threshold(), 2) + ").\n");
        }
        return text + "Parameters are effective ones. Differences are from the first model, row by row.\n";
    }

    private static String[] cells(Criteria.Criterion criterion, List<Criteria.Flagged> unreliable) {
        return new String[] {
            Numbers.fixed(criterion.elpd().estimate(), 2),
            Numbers.fixed(criterion.elpd().error(), 2),
            Numbers.fixed(criterion.parameters().estimate(), 2),
            Numbers.fixed(criterion.difference().estimate(), 2),
            Numbers.fixed(criterion.difference().error(), 2),
            Numbers.count(unreliable.size())
        };
    }

    public String json(List<String> allWarnings) {
        return JsonWriter.of(json -> {
            json.put("n", (long) observations).array("models");
            for (Criteria model : models) {
                json.element().put("label", model.label()).put("draws", model.draws());
                write(json.object("loo"), model.leaveOneOut(), "k", model.highShapes())
                        .put("largestK", model.largestShape())
                        .put("threshold", model.threshold())
                        .end();
                write(json.object("waic"), model.waic(), "variance", model.highVariances())
                        .end()
                        .end();
            }
            json.end().put("warnings", allWarnings);
        });
    }

    private static JsonWriter write(
            JsonWriter json, Criteria.Criterion criterion, String diagnostic, List<Criteria.Flagged> rows)
            throws IOException {
        json.put("elpd", criterion.elpd().estimate())
                .put("se", criterion.elpd().error())
                .put("parameters", criterion.parameters().estimate())
                .put("parametersSe", criterion.parameters().error())
                .put("difference", criterion.difference().estimate())
                .put("differenceSe", criterion.difference().error())
                .array("unreliable");
        for (Criteria.Flagged row : rows) {
            json.element().put("line", row.line()).put(diagnostic, row.value()).end();
        }
        return json.end();
    }
}
