package io.ogive.workflow.internal.run;

import io.ogive.MixtureFit;
import io.ogive.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Fits with a rising number of classes, and the choice among them.
 *
 * @param most the most classes that were asked for; the fits end sooner where the data cannot carry that many
 */
public record ClassComparison(List<MixtureFit> fits, int most) {

    /** The trustworthy fit with the lowest BIC, and the fewest classes in a tie. If none is trustworthy, any counts. */
    public MixtureFit chosen() {
        return Collections.min(
                fits,
                Comparator.comparing((MixtureFit fit) -> fit.status() != Status.OK)
                        .thenComparingDouble(MixtureFit::bic));
    }

    /** What could make the choice misleading. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        MixtureFit chosen = chosen();
        for (MixtureFit fit : fits) {
            if (fit.status() != Status.OK && fit.classes() != chosen.classes()) {
                warnings.add("the fit with " + classes(fit.classes()) + " cannot be trusted, and is passed over: "
                        + fit.problem().orElseThrow());
            }
        }
        for (int i = 1; i < fits.size(); i++) {
            MixtureFit fewer = fits.get(i - 1);
            MixtureFit more = fits.get(i);
            // More classes can always do as well as fewer.
            if (fewer.status() == Status.OK
                    && more.status() == Status.OK
                    && more.logLikelihood() < fewer.logLikelihood()) {
                warnings.add(
                        "the log-likelihood is lower with " + classes(more.classes()) + " than with " + fewer.classes()
                                + ", so that maximum is not the highest; more --starts may find a higher one");
            }
        }
        int reached = fits.getLast().classes();
        if (reached < most) {
            warnings.add("the comparison leaves out " + (reached + 1 < most ? (reached + 1) + " to " : "") + most
                    + " classes, since the data cannot carry more than " + reached);
        }
        return warnings;
    }

    /** Such as "1 class". */
    public static String classes(int count) {
        return count + (count == 1 ? " class" : " classes");
    }
}
