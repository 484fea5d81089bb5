package io.ogive.workflow;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Group;
import io.ogive.Hypotheses;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.postfit.EffectsReport;
import io.ogive.workflow.internal.postfit.NestedFits;
import io.ogive.workflow.internal.postfit.RowPredictions;
import io.ogive.workflow.internal.postfit.ScoreTests;
import io.ogive.workflow.internal.postfit.TermTests;
import io.ogive.workflow.internal.report.HtmlReport;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.report.LevelTable;
import io.ogive.workflow.internal.report.ModelColumn;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TableColumn;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.store.ModelFile;
import io.ogive.workflow.internal.store.SavedFit;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The fit of a {@link Specification}, or one that was loaded from a model file. It holds no rows.
 *
 * <p>If the fit cannot be trusted, its tests are refused. Its predictions, scorer and effects then carry the reason among
 * their warnings, and log it to the {@link System.Logger} named {@code io.ogive}.
 */
public final class FittedModel {
    private final SavedFit saved;

    FittedModel(SavedFit saved) {
        this.saved = saved;
    }

    /** Reads a file from {@link #save} or {@code ogive fit --save}, of this release or an earlier one. */
    public static FittedModel load(Path file) {
        return new FittedModel(ModelFile.read(file));
    }

    /** Writes a model file. It replaces any other at once, so that a reader sees the old file or the new one. */
    public void save(Path file) throws IOException {
        ModelFile.write(file, ModelFile.json(saved));
    }

    /** The estimates and their status. It is a {@link MixtureFit} if the model has classes. */
    public Fit fit() {
        return saved.fit();
    }

    /** What {@code ogive fit --level-effects} writes. */
    public List<LevelEffect> levelEffects() {
        return LevelTable.rows(saved.analysis()).toList();
    }

    /** Those of reading the data, and the fit's own. */
    public List<String> warnings() {
        return saved.analysis().warnings();
    }

    /** What {@code ogive fit} prints on standard output, which leaves out the {@link #warnings}. */
    public String table() {
        return TextReport.fit(saved.analysis(), false);
    }

    /** What {@code ogive fit --format} prints. */
    public String table(TableFormat format) {
        return format == TableFormat.TEXT ? table() : SideBySide.of(format, saved.analysis());
    }

    /** What {@code ogive table} prints: a column for each model, under its label. {@link EstimateTable} has more choices. */
    public static String sideBySide(TableFormat format, List<String> labels, FittedModel... models) {
        if (models.length == 0 || labels.size() != models.length) {
            throw new BadInputException("a table needs a model, and a label for each, but has "
                    + Numbers.count(labels.size(), "label") + " for " + Numbers.count(models.length, "model"));
        }
        EstimateTable table = EstimateTable.empty();
        for (int i = 0; i < models.length; i++) {
            table = table.add(labels.get(i), models[i]);
        }
        return table.render(format);
    }

    TableColumn column(String label) {
        return ModelColumn.of(label, saved.analysis()).column();
    }

    /** What {@code ogive fit --json} prints. */
    public String json() {
        return JsonReport.fit(saved.analysis(), false);
    }

    /** A self-contained HTML page, with the table and plots. Takes the data that were fitted. */
    public String html(Data data) {
        return HtmlReport.of(saved.analysis(), data.source(), data.name()).fit(saved.analysis());
    }

    /** Predicts each row of some data, which need no responses. Groups are {@link Group#KNOWN}. */
    public PredictedColumns predict(Data data) {
        return predict(data, Group.KNOWN);
    }

    /** The same with a choice of whose random or absorbed effects each row has. Only known groups need their columns. */
    public PredictedColumns predict(Data data, Group group) {
        logIfUntrusted();
        try (RowPredictions predictions = new RowPredictions(saved, data.source(), group)) {
            return new PredictedColumns(predictions, saved.caveats());
        }
    }

    /** The predictions with further columns. A statistic that does not apply to the model is refused. */
    public PredictedColumns predict(Data data, RowStatistic with, RowStatistic... more) {
        return predict(data, Group.KNOWN, EnumSet.of(with, more));
    }

    /** The same for any group, and with some columns of the data {@linkplain PredictedColumns#kept kept}. */
    public PredictedColumns predict(Data data, Group group, Set<RowStatistic> with, String... keep) {
        logIfUntrusted();
        RowPredictions.Additions additions = new RowPredictions.Additions(
                with, List.of(keep), Fitting.defaults().threads(1));
        try (RowPredictions predictions = new RowPredictions(saved, data.source(), group, additions)) {
            return new PredictedColumns(predictions, saved.caveats());
        }
    }

    /** Compiles the model for single rows, which a multinomial probit and a table of counts do not have. */
    public FormulaScorer scorer() {
        return scorer(Group.KNOWN);
    }

    /** The same with a choice of whose random or absorbed effects a row has. Only known groups are among its inputs. */
    public FormulaScorer scorer(Group group) {
        logIfUntrusted();
        return new FormulaScorer(saved, group);
    }

    /** Averages the marginal and treatment effects of some variables, or of all if none is named, over some rows. Random effects are those of the
     * {@link Group#AVERAGE}, and absorbed ones are {@link Group#KNOWN}. */
    public AverageEffects effects(Data data, String... variables) {
        return effects(data, saved.groupOfEffects(), variables);
    }

    /** The same with a choice of whose random or absorbed effects each row has. */
    public AverageEffects effects(Data data, Group group, String... variables) {
        return effects(data, EffectOptions.defaults().variables(variables).group(group));
    }

    /** Effects, margins or elasticities, at chosen values, in groups of rows, or as contrasts. */
    public AverageEffects effects(Data data, EffectOptions options) {
        logIfUntrusted();
        Group group = options.group == null ? saved.groupOfEffects() : options.group;
        return new AverageEffects(EffectsReport.of(saved, data.source(), options.request, group), data.name());
    }

    private void logIfUntrusted() {
        if (!saved.isTrusted()) {
            System.getLogger("io.ogive")
                    .log(System.Logger.Level.WARNING, saved.caveats().getLast());
        }
    }

    /** Wald's joint test of linear restrictions, such as {@code age = 2*rating}. A term's name stands for all its levels. */
    public ChiSquare wald(String... restrictions) {
        return TermTests.wald(saved, List.of(restrictions)).result();
    }

    /** The estimate and interval of a linear or nonlinear function of the parameters, such as {@code age/rating}. */
    public Hypotheses.Combination combination(String expression) {
        return Hypotheses.combination(fit(), expression);
    }

    /** Wald's test that all correlations of a system are zero. */
    public ChiSquare independence() {
        return Hypotheses.independence(fit());
    }

    /** The likelihood-ratio test against a fit to the same rows, with more free parameters or fewer. */
    public ChiSquare likelihoodRatio(FittedModel other) {
        return NestedFits.of(saved, other.saved).result();
    }

    /** The likelihood-ratio test that a factor has no random effects, which fits the model without them. Takes the data that were fitted. */
    public ChiSquare zeroVariance(Data data, String factor) {
        return scoreTests(data).zeroVariance(factor).result();
    }

    /** The score test for terms that the fit leaves out, each as {@code [equation ~] terms}. Takes the data that were fitted. */
    public ChiSquare omitted(Data data, String... terms) {
        return scoreTests(data).omitted(List.of(terms)).result();
    }

    /** The score test of normal errors in a Tobit, probit or linear equation. Takes the data that were fitted. */
    public ChiSquare normality(Data data) {
        return scoreTests(data).normality().result();
    }

    /** The score test that the variance does not move with the regressors, in the same models. */
    public ChiSquare constantVariance(Data data) {
        return scoreTests(data).constantVariance().result();
    }

    private ScoreTests scoreTests(Data data) {
        return new ScoreTests(saved, data.source(), Fitting.defaults().threads(1));
    }

    @Override
    public String toString() {
        return table();
    }
}
