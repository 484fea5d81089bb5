package io.ogive.workflow.internal.posterior;

import io.ogive.input.Wording;
import io.ogive.workflow.internal.format.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One posterior's two estimates of its expected log predictive density (elpd), and their diagnostics.
 *
 * @param draws how many were used
 * @param highShapes the rows whose Pareto k is over the threshold, from the highest
 * @param highVariances the rows whose log-likelihood has a variance over 0.4, from the highest
 */
public record Criteria(
        String label,
        int draws,
        Criterion leaveOneOut,
        Criterion waic,
        double largestShape,
        double threshold,
        List<Flagged> highShapes,
        List<Flagged> highVariances) {
    /** Past this WAIC is unreliable (Vehtari, Gelman and Gabry 2017). */
    static final double LARGEST_VARIANCE = 0.4;

    /** A sum over rows, with its standard error. */
    public record Total(double estimate, double error) {}

    /**
     * One way to estimate the elpd.
     *
     * @param difference from the model that is best by leave-one-out
     */
    public record Criterion(Total elpd, Total parameters, Total difference) {}

    /** A row by its line in the file, and its diagnostic. */
    public record Flagged(long line, double value) {}

    static Criteria of(String label, PointwiseFit fit, PointwiseFit best) {
        double threshold = RowFit.largestShape(fit.draws.size());
        return new Criteria(
                label,
                fit.draws.size(),
                new Criterion(
                        fit.total(row -> fit.leftOut[row]),
                        fit.total(row -> fit.density[row] - fit.leftOut[row]),
                        fit.total(row -> fit.leftOut[row] - best.leftOut[row])),
                new Criterion(
                        fit.total(fit::waic),
                        fit.total(row -> fit.variance[row]),
                        fit.total(row -> fit.waic(row) - best.waic(row))),
                fit.used().mapToDouble(row -> fit.shape[row]).max().orElseThrow(),
                threshold,
                over(threshold, fit.shape, fit),
                over(LARGEST_VARIANCE, fit.variance, fit));
    }

    private static List<Flagged> over(double limit, double[] values, PointwiseFit fit) {
        return fit.used()
                .filter(row -> values[row] > limit)
                .mapToObj(row -> new Flagged(Long.parseLong(fit.lines.apply(row)), values[row]))
                .sorted(Comparator.comparingDouble(Flagged::value).reversed())
                .toList();
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (!highShapes.isEmpty()) {
            warnings.add(
                    "leave-one-out is unreliable for " + label + ": Pareto k is over " + Numbers.fixed(threshold, 2)
                            + where(highShapes) + ". Such a row moves the posterior too far for its draws to stand in"
                            + (threshold < 0.7 ? "; more draws raise the threshold toward 0.7" : ""));
        }
        if (!highVariances.isEmpty()) {
            warnings.add("WAIC is unreliable for " + label + ": the variance of the log-likelihood is over "
                    + LARGEST_VARIANCE + where(highVariances));
        }
        return warnings;
    }

    private static String where(List<Flagged> rows) {
        return " in " + Numbers.count(rows.size(), "row") + ", on " + (rows.size() == 1 ? "line " : "lines ")
                + Wording.list(rows.stream()
                        .map(row -> row.line + " (" + Numbers.fixed(row.value, 2) + ")")
                        .toList());
    }
}
