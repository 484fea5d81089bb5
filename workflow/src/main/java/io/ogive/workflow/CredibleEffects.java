package io.ogive.workflow;

import io.ogive.Effect;
import io.ogive.Parameter;
import io.ogive.input.predict.EffectTable;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.postfit.EffectsReport;
import java.util.List;
import java.util.Map;

/** A posterior's effects, margins or contrasts, each averaged over some rows at each of some draws. */
public final class CredibleEffects {
    private final EffectsReport report;
    private final String data;

    /**
     * One average, placed as an {@link AverageEffect} is, with its posterior mean and standard deviation.
     *
     * @param lower the 2.5% quantile
     * @param upper the 97.5% quantile
     */
    public record Summary(
            String kind,
            Map<String, String> at,
            Map<String, String> by,
            String outcome,
            String variable,
            double mean,
            double sd,
            double lower,
            double upper) {}

    CredibleEffects(EffectsReport report, String data) {
        this.report = report;
        this.data = data;
    }

    public List<Summary> all() {
        return report.effects().tables().stream()
                .flatMap(table -> table.effects().stream().map(effect -> summary(table, effect)))
                .toList();
    }

    private Summary summary(EffectTable table, Effect effect) {
        Parameter numbers = report.summary(effect);
        return new Summary(
                EnumNames.of(table.kind()),
                table.setting().at(),
                table.setting().by(),
                effect.outcome(),
                effect.variable(),
                numbers.estimate(),
                numbers.standardError(),
                numbers.lower(),
                numbers.upper());
    }

    /** The posterior's own, and which effects are undefined. */
    public List<String> warnings() {
        return report.warnings();
    }

    /** What {@code ogive effects} prints on standard output. */
    public String table() {
        return table(TableFormat.TEXT);
    }

    /** What {@code ogive effects --format} prints. */
    public String table(TableFormat format) {
        return report.table(format);
    }

    /** The page of {@code ogive effects --report}. */
    public String html() {
        return report.html(data, warnings());
    }

    /** What {@code ogive effects --json} prints, and {@code --save} writes. */
    public String json() {
        return report.json(warnings());
    }

    @Override
    public String toString() {
        return table();
    }
}
