package io.ogive.workflow;

import io.ogive.Effect;
import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.postfit.EffectsReport;
import java.util.List;

/** A fit's effects, margins or contrasts, averaged over some rows, with standard errors by the delta method. */
public final class AverageEffects {
    private final EffectsReport report;
    private final String data;

    AverageEffects(EffectsReport report, String data) {
        this.data = data;
        this.report = report;
    }

    /** The kinds that the model defines, by their names in {@link #json}: {@code marginal}, {@code on-treated} and so on. */
    public List<String> kinds() {
        return report.effects().tables().stream()
                .map(table -> EnumNames.of(table.kind()))
                .distinct()
                .toList();
    }

    /** The effects of one kind, for each outcome and variable. Where there are several groups or held values, {@link #all} tells them apart. */
    public List<Effect> of(String kind) {
        if (!kinds().contains(kind)) {
            throw new BadInputException(
                    "the model has no effects of the kind " + kind + Wording.suggestion(kind, kinds()));
        }
        return report.effects().tables().stream()
                .filter(table -> EnumNames.of(table.kind()).equals(kind))
                .flatMap(table -> table.effects().stream())
                .toList();
    }

    /** Every average, with where it was taken. */
    public List<AverageEffect> all() {
        return report.effects().tables().stream()
                .flatMap(table -> table.effects().stream()
                        .map(effect -> new AverageEffect(
                                EnumNames.of(table.kind()),
                                table.setting().at(),
                                table.setting().by(),
                                table.rows(),
                                effect)))
                .toList();
    }

    /** The fit's own, whether it cannot be trusted, and which effects are undefined. */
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
