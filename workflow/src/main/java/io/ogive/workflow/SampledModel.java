package io.ogive.workflow;

import io.ogive.Posterior;
import io.ogive.Sampling;
import io.ogive.workflow.internal.report.HtmlReport;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.report.LevelTable;
import io.ogive.workflow.internal.report.ModelColumn;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TableColumn;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.run.Analysis;
import java.util.List;

/** The posterior of a {@link Specification}, with its reports. */
public final class SampledModel {
    private final Analysis<Posterior> analysis;
    private final Sampling options;

    SampledModel(Analysis<Posterior> analysis, Sampling options) {
        this.analysis = analysis;
        this.options = options;
    }

    /** The draws and their summaries. */
    public Posterior posterior() {
        return analysis.result();
    }

    /** What {@code ogive sample --level-effects} writes. */
    public List<LevelEffect> levelEffects() {
        return LevelTable.rows(analysis).toList();
    }

    /** Those of reading the data, and the posterior's own, such as of chains that mix slowly. */
    public List<String> warnings() {
        return analysis.warnings();
    }

    /** What {@code ogive sample} prints on standard output, which leaves out the {@link #warnings}. */
    public String table() {
        return TextReport.posterior(analysis, options);
    }

    /** What {@code ogive sample --format} prints. */
    public String table(TableFormat format) {
        return format == TableFormat.TEXT ? table() : SideBySide.of(format, analysis);
    }

    TableColumn column(String label) {
        return ModelColumn.of(label, analysis).column();
    }

    /** What {@code ogive sample --json} prints. */
    public String json() {
        return JsonReport.posterior(analysis, options);
    }

    /** A self-contained HTML page, with the table and plots. Takes the data that were sampled. */
    public String html(Data data) {
        return HtmlReport.of(analysis, data.source(), data.name()).posterior(analysis, options);
    }

    @Override
    public String toString() {
        return table();
    }
}
