package io.ogive.cli;

import io.ogive.MixtureFit;
import io.ogive.Status;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Fits with a rising number of classes, and the choice among them.
 *
 * @param most the most classes that were asked for; the fits end sooner where the data cannot carry that many
 */
record Comparison(List<MixtureFit> fits, int most) {

    /** The trustworthy fit with the lowest BIC, and the fewest classes in a tie. If none is trustworthy, any counts. */
    MixtureFit chosen() {
        return Collections.min(
                fits,
                Comparator.comparing((MixtureFit fit) -> fit.status() != Status.OK)
                        .thenComparingDouble(MixtureFit::bic));
    }

    /** What could make the choice misleading. */
    List<String> warnings() {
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

    String text() {
        ParameterTable table = new ParameterTable(
                List.of(), "Parameters", "Log-likelihood", "AIC", "BIC", "Entropy", "Starts at best", "Status");
        for (MixtureFit fit : fits) {
            table.add(
                    classes(fit.classes()),
                    Integer.toString(freeParameters(fit)),
                    Numbers.fixed(fit.logLikelihood(), 3),
                    Numbers.fixed(fit.aic(), 3),
                    Numbers.fixed(fit.bic(), 3),
                    Numbers.fixed(fit.entropy(), 3),
                    fit.startsAtBest() + " of " + fit.starts(),
                    Names.of(fit.status()));
        }
        return "Comparison of numbers of classes\n" + table.render() + verdict() + "\n\n";
    }

    private String verdict() {
        MixtureFit chosen = chosen();
        String classes = classes(chosen.classes());
        if (chosen.status() != Status.OK) {
            return "None of these fits can be trusted. The one with " + classes + " follows.";
        }
        boolean allTrusted = fits.stream().allMatch(fit -> fit.status() == Status.OK);
        return (allTrusted ? "BIC" : "Among the fits that can be trusted, BIC") + " is lowest with " + classes + "."
                + (chosen.classes() == most ? " No more were tried, and more may fit better." : "");
    }

    void writeTo(Json json) throws IOException {
        json.array("comparison");
        for (MixtureFit fit : fits) {
            json.element().put("parameters", freeParameters(fit)).put("logLik", fit.logLikelihood());
            JsonReport.mixture(json, fit);
            json.put("status", Names.of(fit.status()))
                    .put("problem", fit.problem().orElse(null))
                    .end();
        }
        json.end();
    }

    /** Every class reports its share, though the others imply the last. */
    private static int freeParameters(MixtureFit fit) {
        return fit.parameters().size() - (fit.classes() > 1 ? 1 : 0);
    }

    private static String classes(int count) {
        return count + (count == 1 ? " class" : " classes");
    }
}
