package io.ogive.workflow;

import io.ogive.workflow.internal.posterior.ComparisonReport;
import io.ogive.workflow.internal.posterior.Criteria;
import java.util.List;

/** Posteriors of the same rows, compared by how well each would predict new ones (Vehtari, Gelman and Gabry 2017). */
public final class PosteriorComparison {
    private final ComparisonReport report;

    /**
     * A model's expected log predictive density, of which more is better.
     *
     * @param difference from that of the model that is best by leave-one-out
     * @param unreliableLines those of the rows that fail the criterion's diagnostic, from the worst
     */
    public record Elpd(
            String label,
            double estimate,
            double standardError,
            double effectiveParameters,
            double difference,
            double differenceError,
            List<Long> unreliableLines) {}

    PosteriorComparison(ComparisonReport report) {
        this.report = report;
    }

    /** By Pareto-smoothed importance sampling, from the best model. */
    public List<Elpd> leaveOneOut() {
        return report.models().stream()
                .map(model -> elpd(model.label(), model.leaveOneOut(), model.highShapes()))
                .toList();
    }

    /** In the same order, and on the same scale: WAIC as a deviance is -2 times the estimate. */
    public List<Elpd> waic() {
        return report.models().stream()
                .map(model -> elpd(model.label(), model.waic(), model.highVariances()))
                .toList();
    }

    private static Elpd elpd(String label, Criteria.Criterion criterion, List<Criteria.Flagged> unreliable) {
        return new Elpd(
                label,
                criterion.elpd().estimate(),
                criterion.elpd().error(),
                criterion.parameters().estimate(),
                criterion.difference().estimate(),
                criterion.difference().error(),
                unreliable.stream().map(Criteria.Flagged::line).toList());
    }

    /** Each posterior's own, and where a criterion is unreliable. */
    public List<String> warnings() {
        return report.warnings();
    }

    /** What {@code ogive compare} prints on standard output. */
    public String table() {
        return report.text();
    }

    /** What {@code ogive compare --json} prints. */
    public String json() {
        return report.json(warnings());
    }

    @Override
    public String toString() {
        return table();
    }
}
