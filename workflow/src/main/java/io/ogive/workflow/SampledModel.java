package io.ogive.workflow;

import io.ogive.Fitting;
import io.ogive.Group;
import io.ogive.Posterior;
import io.ogive.input.ReadOptions;
import io.ogive.workflow.internal.posterior.ComparisonReport;
import io.ogive.workflow.internal.posterior.PosteriorEffects;
import io.ogive.workflow.internal.posterior.PosteriorPredictions;
import io.ogive.workflow.internal.posterior.ThinnedDraws;
import io.ogive.workflow.internal.postfit.RowPredictions;
import io.ogive.workflow.internal.report.HtmlReport;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.report.LevelTable;
import io.ogive.workflow.internal.report.ModelColumn;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TableColumn;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.SamplerSettings;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.PosteriorFile;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The posterior of a {@link Specification}, or one that was loaded from a file. It holds no rows. */
public final class SampledModel {
    private final SavedPosterior saved;
    private final Analysis<Posterior> analysis;
    private final SamplerSettings options;

    /** The most that predictions and effects use. */
    private final int draws;

    SampledModel(SavedPosterior saved) {
        this(saved, ThinnedDraws.DEFAULT);
    }

    private SampledModel(SavedPosterior saved, int draws) {
        this.draws = draws;
        this.saved = saved;
        analysis = saved.analysis();
        options = saved.settings();
    }

    /** Reads a file from {@link #save} or {@code ogive sample --save}. */
    public static SampledModel load(Path file) {
        return new SampledModel(PosteriorFile.read(file));
    }

    /** Writes a posterior file. It replaces any other at once, so that a reader sees the old file or the new one. */
    public void save(Path file) throws IOException {
        ModelFile.write(file, PosteriorFile.json(saved));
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

    /** The same posterior, whose predictions and effects use at most so many evenly spaced draws, in place of 1,000. */
    public SampledModel usingDraws(int most) {
        return new SampledModel(saved, most);
    }

    /**
     * Each row's predictions at the draws. A name such as {@code mean(y)} has their mean, and {@code sd(mean(y))}, {@code
     * lower(mean(y))} and {@code upper(mean(y))} their standard deviation and 95% interval. Groups are {@link Group#AVERAGE}.
     */
    public PredictedColumns predict(Data data) {
        return predict(data, Group.AVERAGE);
    }

    /** The same with a choice of random effects. {@link Group#KNOWN} is refused, since the levels' draws are not kept. */
    public PredictedColumns predict(Data data, Group group) {
        return predict(data, group, Set.of());
    }

    /** The same with further columns, other than scores, and with some columns of the data {@linkplain PredictedColumns#kept kept}. */
    public PredictedColumns predict(Data data, Group group, Set<RowStatistic> with, String... keep) {
        RowPredictions.Additions additions = new RowPredictions.Additions(with, List.of(keep), Fitting.defaults());
        try (PosteriorPredictions predictions =
                new PosteriorPredictions(saved, data.source(), group, additions, draws)) {
            return new PredictedColumns(predictions.outline(), predictions.columns(), saved.caveats());
        }
    }

    /** Averages the effects of some variables, or of all if none is named, over some rows at each draw. */
    public CredibleEffects effects(Data data, String... variables) {
        return effects(data, EffectOptions.defaults().variables(variables));
    }

    /** Effects, margins, elasticities or contrasts at each draw. Groups are as in {@link #predict(Data, Group)}. */
    public CredibleEffects effects(Data data, EffectOptions options) {
        Group group = Objects.requireNonNullElse(options.group, Group.AVERAGE);
        return new CredibleEffects(
                PosteriorEffects.of(saved, data.source(), options.request, group, draws, ReadOptions.Progress.NONE),
                data.name());
    }

    /** What {@code ogive compare} does, with all the draws. Takes the data that were sampled, and a label for each model. */
    public static PosteriorComparison compare(Data data, List<String> labels, SampledModel... models) {
        List<SavedPosterior> posteriors =
                Stream.of(models).map(model -> model.saved).toList();
        return new PosteriorComparison(ComparisonReport.of(
                labels,
                posteriors,
                data.source(),
                Integer.MAX_VALUE,
                Fitting.defaults().threads(1)));
    }

    @Override
    public String toString() {
        return table();
    }
}
