package io.ogive.internal.hypothesis;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.internal.plan.Echelon;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.internal.plan.SingularEffects;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Twice the gain in log-likelihood from a fit to a wider one. */
public final class LikelihoodRatio {
    /** A search may stop this far short of its maximum. */
    private static final double SHORTFALL = 1e-5;

    /** An error in the statistic that could move a p-value visibly. */
    private static final double NOTABLE_NOISE = 0.05;

    private LikelihoodRatio() {}

    public static ChiSquare between(Fit one, Fit other) {
        Fits.requireMaximum(one, !ownVariances(one, other).isEmpty());
        Fits.requireMaximum(other, !ownVariances(other, one).isEmpty());
        if (Fits.classes(one) != Fits.classes(other)) {
            throw new BadInputException(
                    "the fits have " + Fits.classes(one) + " and " + Fits.classes(other)
                            + " classes, and between numbers of classes the likelihood ratio is not chi-square; compare their BIC");
        }
        requireSameSample(one, other);
        List<ParameterId> ids = Stream.of(one, other)
                .flatMap(fit -> ParameterNames.read(fit).stream())
                .filter(id -> !(id instanceof ParameterId.Loading))
                .distinct()
                .toList();
        boolean oneIsNarrow = one.freeParameters() <= other.freeParameters();
        Fit narrow = oneIsNarrow ? one : other;
        Fit wide = oneIsNarrow ? other : one;
        Echelon ofNarrow = restrictions(narrow, ids);
        Echelon ofWide = restrictions(wide, ids);
        requireNested(ofNarrow, ofWide, wide);
        int added = ofNarrow.rows().size() - ofWide.rows().size();
        if (ParameterNames.factors(narrow) != ParameterNames.factors(wide)) {
            requireFreeCorrelations(narrow, wide);
            added = wide.freeParameters() - narrow.freeParameters();
        }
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
        List<ParameterId> variances = ownVariances(wide, narrow);
        if (variances.size() > 1) {
            warnings.add(
                    "the hypothesis puts " + variances.size()
                            + " variances at their boundary of zero, so the chi-square p-value is an upper bound, and the test is conservative");
        }
        if (Stream.of(one, other).anyMatch(fit -> fit.integration().orElse("").contains("Laplace"))) {
            warnings.add("the statistic rests on Laplace's approximation to a log-likelihood, and shares its error");
        }
        // The mixture has half its mass at zero, so what a search leaves of a variance there must not count as a gain.
        boolean vanishes = SingularEffects.isOnlyFaultOf(wide) && gain < SHORTFALL;
        return new ChiSquare(vanishes ? 0 : Math.max(0, 2 * gain), added, warnings, variances.size() == 1);
    }

    /** The standard deviations of the random effects that one fit has and another lacks. */
    private static List<ParameterId> ownVariances(Fit fit, Fit other) {
        return ParameterNames.read(fit).stream()
                .filter(id ->
                        id instanceof ParameterId.GroupSd && !other.names().contains(id.name()))
                .toList();
    }

    /** A fit's constraints, and a zero for each of some parameters that it lacks, whose text is that one's name. */
    private static Echelon restrictions(Fit fit, List<ParameterId> ids) {
        Echelon system = Fits.constraints(fit, ids, new double[ids.size()]);
        Set<String> names = Set.copyOf(fit.names());
        for (int j = 0; j < ids.size(); j++) {
            if (!names.contains(ids.get(j).name())) {
                double[] zero = new double[ids.size() + 1];
                zero[j] = 1;
                system.add(zero, ids.get(j).name());
            }
        }
        return system;
    }

    private static void requireNested(Echelon ofNarrow, Echelon ofWide, Fit wide) {
        List<String> unmet = ofWide.rows().stream()
                .filter(row -> !ofNarrow.implies(row.weights()))
                .flatMap(row -> row.sources().stream())
                .distinct()
                .toList();
        List<String> lost = unmet.stream()
                .filter(text -> !wide.constraints().contains(text))
                .toList();
        if (!unmet.isEmpty()) {
            throw new BadInputException(
                    "the fits are not nested: the one with " + wide.freeParameters() + " parameters "
                            + (lost.isEmpty()
                                    ? "is constrained by '" + String.join("' and '", unmet) + "', and the other is not"
                                    : "lacks the other's " + Warnings.list(lost)));
        }
    }

    /** Under K factors the loadings of one more are not identified, and the statistic is then not chi-square. */
    private static void requireFreeCorrelations(Fit narrow, Fit wide) {
        if (ParameterNames.factors(wide) > 0) {
            throw new BadInputException(
                    ParameterNames.factors(narrow) > 0
                            ? "between numbers of factors the likelihood ratio is not chi-square; test each against the"
                                    + " fit without factors"
                            : "the fits are not nested: the one with " + wide.freeParameters()
                                    + " parameters has factors, and the other does not");
        }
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
