package io.ogive.workflow.internal.report;

import io.ogive.Fit;
import io.ogive.MixtureFit;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.run.ClassComparison;
import java.util.List;

/** What a mixture adds to a fit's text. Each part is whole lines, and is empty for any other fit. */
final class MixtureNotes {
    private MixtureNotes() {}

    static String classes(Fit fit, RowDesign design) {
        if (!(fit instanceof MixtureFit mixture)) {
            return "";
        }
        return "Classes: " + mixture.classes() + "\nUnits: " + Numbers.count(mixture.units())
                + (design.panel() == null ? " (each row is one)" : " (by " + design.panel() + ")") + "\n";
    }

    static String separation(Fit fit) {
        if (!(fit instanceof MixtureFit mixture) || mixture.classes() == 1) {
            return "";
        }
        return "Entropy: " + Numbers.fixed(mixture.entropy(), 3)
                + " (1 when every unit's class is certain)\n"
                + mixture.startsAtBest() + " of " + Numbers.count(mixture.starts(), "start") + " reached this "
                + (fit.problem().isEmpty() ? "maximum" : "point") + ".\n";
    }

    static String comparison(ClassComparison comparison) {
        ParameterTable table = new ParameterTable(
                List.of(), "Parameters", "Log-likelihood", "AIC", "BIC", "Entropy", "Starts at best", "Status");
        for (MixtureFit fit : comparison.fits()) {
            table.add(
                    ClassComparison.classes(fit.classes()),
                    Integer.toString(fit.freeParameters()),
                    Numbers.fixed(fit.logLikelihood(), 3),
                    Numbers.fixed(fit.aic(), 3),
                    Numbers.fixed(fit.bic(), 3),
                    Numbers.fixed(fit.entropy(), 3),
                    fit.startsAtBest() + " of " + fit.starts(),
                    EnumNames.of(fit.status()));
        }
        return "Comparison of numbers of classes\n" + table.render() + verdict(comparison) + "\n\n";
    }

    private static String verdict(ClassComparison comparison) {
        MixtureFit chosen = comparison.chosen();
        String classes = ClassComparison.classes(chosen.classes());
        if (chosen.status() != Status.OK) {
            return "None of these fits can be trusted. The one with " + classes + " follows.";
        }
        boolean allTrusted = comparison.fits().stream().allMatch(fit -> fit.status() == Status.OK);
        return (allTrusted ? "BIC" : "Among the fits that can be trusted, BIC") + " is lowest with " + classes + "."
                + (chosen.classes() == comparison.most() ? " No more were tried, and more may fit better." : "");
    }
}
