package io.ogive.internal.optimize;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;

/** The distinct local maxima of a multi-start search, and the choice among them. The model supplies the starts. */
public final class LocalMaxima<S> {
    /** An interior maximum is chosen unless a boundary's log-likelihood is higher by more than this. */
    public static final double BOUNDARY_MARGIN = 2;

    /** A log-likelihood this far below the best has no posterior mass, and will not become the best on more rows. */
    private static final double NEGLIGIBLE = 25;

    private final List<LocalMaximum<S>> maxima = new ArrayList<>();
    private final double unit;
    private final double margin;
    private final BiPredicate<LocalMaximum<S>, LocalMaximum<S>> same;

    /**
     * Starts an empty list.
     *
     * @param unit the {@link Likelihood#unit}
     * @param margin {@link #BOUNDARY_MARGIN}, or infinity to prefer any interior point
     * @param same whether a known maximum and a new one are the same
     */
    public LocalMaxima(double unit, double margin, BiPredicate<LocalMaximum<S>, LocalMaximum<S>> same) {
        this.unit = unit;
        this.margin = margin;
        this.same = same;
    }

    /** Adds a new maximum, or credits its starts to a known one. */
    public void add(LocalMaximum<S> found) {
        for (int i = 0; i < maxima.size(); i++) {
            LocalMaximum<S> known = maxima.get(i);
            if (same.test(known, found)) {
                int starts = known.starts() + found.starts();
                maxima.set(
                        i,
                        new LocalMaximum<>(known.search(), known.stop(), known.status(), known.degenerate(), starts));
                return;
            }
        }
        maxima.add(found);
        maxima.sort(Comparator.comparingDouble(LocalMaximum<S>::logLikelihood).reversed());
    }

    /** In descending order of log-likelihood. */
    public List<LocalMaximum<S>> all() {
        return List.copyOf(maxima);
    }

    /** The highest interior maximum within the margin of the highest end, else that end. Degenerate ends come last. */
    public LocalMaximum<S> best() {
        LocalMaximum<S> highest =
                maxima.stream().filter(end -> !end.degenerate()).findFirst().orElse(maxima.getFirst());
        return maxima.stream()
                .filter(end -> end.isInterior() && end.logLikelihood() >= highest.logLikelihood() - margin * unit)
                .findFirst()
                .orElse(highest);
    }

    /** The best, then the others that are not negligible beside it. Those of a subsample are finished on all rows. */
    public List<LocalMaximum<S>> contenders() {
        LocalMaximum<S> best = best();
        return maxima.stream()
                .filter(end -> end.logLikelihood() > best.logLikelihood() - NEGLIGIBLE * unit)
                .sorted(Comparator.comparing(end -> !end.equals(best)))
                .toList();
    }
}
