package io.ogive.internal.hypothesis;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Twice the gain in log-likelihood from a fit to a wider one. */
public final class LikelihoodRatio {
    /** A search may stop this far short of its maximum. */
    private static final double SHORTFALL = 1e-5;

    /** An error in the statistic that could move a p-value visibly. */
    private static final double NOTABLE_NOISE = 0.05;

    private LikelihoodRatio() {}

    public static ChiSquare between(Fit one, Fit other) {
        Fits.requireMaximum(one);
        Fits.requireMaximum(other);
        if (Fits.classes(one) != Fits.classes(other)) {
            throw new BadInputException(
                    "the fits have " + Fits.classes(one) + " and " + Fits.classes(other)
                            + " classes, and between numbers of classes the likelihood ratio is not chi-square; compare their BIC");
        }
        requireSameSample(one, other);
        Fit narrow = one.names().size() <= other.names().size() ? one : other;
        Fit wide = one.names().size() <= other.names().size() ? other : one;
        List<String> lost = new ArrayList<>(narrow.names());
        lost.removeAll(wide.names());
        if (!lost.isEmpty()) {
            throw new BadInputException("the fits are not nested: the one with "
                    + wide.names().size() + " parameters lacks the other's " + String.join(", ", lost));
        }
        int added = wide.names().size() - narrow.names().size();
        if (added == 0) {
            throw new BadInputException("the fits have the same parameters, so there is nothing to test");
        }
        double gain = wide.logLikelihood() - narrow.logLikelihood();
        if (gain < -SHORTFALL - Fits.tolerance(wide, narrow.logLikelihoodError())) {
            throw new BadInputException("the fit with more parameters has the lower log-likelihood, "
                    + Fits.show(wide.logLikelihood()) + " against " + Fits.show(narrow.logLikelihood())
                    + ": the data differ, or it is at a local maximum");
        }
        List<String> warnings = new ArrayList<>();
        if (Fits.isRobust(one) || Fits.isRobust(other)) {
            warnings.add(
                    "the likelihood ratio ignores robust and clustered errors, and holds only if the model is right"
                            + " and the rows independent; a Wald test does not need that");
        }
        double noise = 2 * Math.hypot(one.logLikelihoodError(), other.logLikelihoodError());
        if (noise > NOTABLE_NOISE) {
            warnings.add("the log-likelihoods are simulated, which gives the statistic an error of about "
                    + String.format(Locale.ROOT, "%.2f", noise) + "; fit with more simulations");
        }
        return new ChiSquare(Math.max(0, 2 * gain), added, warnings);
    }

    private static void requireSameSample(Fit one, Fit other) {
        if (Math.abs(one.observations() - other.observations()) > 1e-9 * one.observations()) {
            throw new BadInputException("the fits have different samples, of " + Fits.show(one.observations()) + " and "
                    + Fits.show(other.observations()) + " observations; fit both to the rows that the wider one uses");
        }
        if (!summaries(one).equals(summaries(other))) {
            throw new BadInputException("the fits have different samples or responses: one has " + describe(one)
                    + ", and the other " + describe(other));
        }
    }

    private static List<EquationSummary> summaries(Fit fit) {
        return fit.equations().stream()
                .sorted(Comparator.comparing(EquationSummary::name))
                .toList();
    }

    private static String describe(Fit fit) {
        List<String> parts = new ArrayList<>();
        for (EquationSummary equation : fit.equations()) {
            List<String> counts = new ArrayList<>(List.of(equation.kind(), equation.rows() + " rows"));
            equation.counts().forEach((label, count) -> counts.add(count + " " + label));
            parts.add(equation.name() + " (" + String.join(", ", counts) + ")");
        }
        return String.join(" and ", parts);
    }
}
