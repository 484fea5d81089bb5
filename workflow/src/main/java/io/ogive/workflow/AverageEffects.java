package io.ogive.workflow;

import io.ogive.Effect;
import io.ogive.input.Wording;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.postfit.EffectsReport;
import java.util.List;

/** A fit's marginal and treatment effects, averaged over some rows, with standard errors by the delta method. */
public final class AverageEffects {
    private final EffectsReport report;

    AverageEffects(EffectsReport report) {
        this.report = report;
    }

    /** The kinds that the model defines, by their names in {@link #json}: {@code marginal}, {@code on-treated} and so on. */
    public List<String> kinds() {
        return report.effects().tables().stream()
                .map(table -> EnumNames.of(table.kind()))
                .distinct()
                .toList();
    }

    /** The effects of one kind, for each outcome and variable. */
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

    /** The fit's own, whether it cannot be trusted, and which effects are undefined. */
    public List<String> warnings() {
        return report.warnings();
    }

    /** What {@code ogive effects} prints on standard output. */
    public String table() {
        return report.text();
    }

    /** What {@code ogive effects --json} prints. */
    public String json() {
        return report.json(warnings());
    }

    @Override
    public String toString() {
        return table();
    }
}
