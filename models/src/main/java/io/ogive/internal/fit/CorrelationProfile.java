package io.ogive.internal.fit;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.HeldLikelihood;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import java.util.ArrayList;
import java.util.List;

/**
 * The profile log-likelihood of one correlation, on a grid in z = atanh ρ. As ρ nears ±1 the likelihood of discrete responses levels
 * off, and gets so stiff in the coefficients that a search may stop anywhere and its Hessian says nothing. The profile shows
 * which of its ends and local maxima are real.
 */
final class CorrelationProfile {
    /** ρ is within 2e-6 of ±1 here. */
    static final double END = 7;

    /** From a local maximum the profile must fall by this much on each side. Less is a level stretch. */
    static final double LEVEL = 0.01;

    /** The grid's step, which doubles past {@link #STRONG}, where ρ is 0.995. */
    private static final double STEP = 0.25;

    private static final double STRONG = 3;

    /** The walk ends once the profile is this far below its highest point. */
    private static final double NEGLIGIBLE = 12;

    private static final int NEWTON_STEPS = 40;

    /** The other parameters are maximised until Newton's method promises less than this. */
    private static final double PRECISION = 1e-5;

    private final Likelihood likelihood;
    private final Likelihood held;
    private final int position;
    private final double unit;

    /** In ascending order of z. */
    private final List<Stop> points = new ArrayList<>();

    /** Walks from a point toward both bounds, and past some known ends of searches however deep the valleys between. */
    CorrelationProfile(Likelihood likelihood, int position, double[] from, List<Stop> known) {
        this.likelihood = likelihood;
        this.position = position;
        held = new HeldLikelihood(likelihood, p -> p == position);
        unit = likelihood.unit();
        points.add(maximizeOthers(from));
        walk(-1, known);
        walk(1, known);
    }

    private void walk(int sign, List<Stop> known) {
        double least =
                known.stream().mapToDouble(end -> sign * z(end) + STEP).max().orElse(-END);
        Stop here = sign < 0 ? points.getFirst() : points.getLast();
        double[] before = here.theta();
        while (sign * z(here) < END
                && (sign * z(here) < least || here.logLikelihood() > highest() - NEGLIGIBLE * unit)) {
            double step = Math.min(END - sign * z(here), Math.abs(z(here)) < STRONG ? STEP : 2 * STEP);
            double[] next = here.theta().clone();
            next[position] += sign * step;
            // The path is smooth, so the secant is the better start unless the likelihood says otherwise.
            double[] secant = Vectors.plus(next, 1, Vectors.minus(here.theta(), before));
            secant[position] = next[position];
            double[] values = likelihood.logLikelihoods(List.of(next, secant));
            before = here.theta();
            here = maximizeOthers(values[1] > values[0] ? secant : next);
            points.add(sign < 0 ? 0 : points.size(), here);
        }
    }

    private Stop maximizeOthers(double[] start) {
        return Quadratic.approach(held, start, NEWTON_STEPS, PRECISION);
    }

    private double z(Stop point) {
        return point.theta()[position];
    }

    private double highest() {
        return points.stream()
                .mapToDouble(Stop::logLikelihood)
                .filter(Double::isFinite)
                .max()
                .orElse(Double.NaN);
    }

    /** Whether the data say nothing of the correlation. */
    boolean isLevel() {
        return points.stream().allMatch(point -> point.logLikelihood() > highest() - LEVEL * unit);
    }

    /**
     * The highest grid point of each peak. Where the profile reaches ±1 without falling from one, the point there stands for
     * it, with the reason {@link Stop.Reason#EDGE}.
     */
    List<Stop> peaks() {
        List<Stop> peaks = new ArrayList<>();
        for (int i = 0; i < points.size(); i++) {
            int left = levelUpTo(i, -1);
            int right = levelUpTo(i, 1);
            if (left >= 0 && right >= 0 && Double.isFinite(points.get(i).logLikelihood())) {
                Stop end = points.get(z(points.get(right)) >= END ? right : left);
                boolean open = Math.abs(z(end)) >= END;
                Stop peak = open ? end : points.get(i);
                peaks.add(new Stop(
                        open ? Stop.Reason.EDGE : Stop.Reason.HANDED_OVER, peak.theta(), peak.logLikelihood()));
            }
        }
        return peaks;
    }

    /** The last point on one side before the profile falls from a given one, or -1 if it rises first. */
    private int levelUpTo(int from, int sign) {
        double top = points.get(from).logLikelihood();
        int last = from;
        for (int i = from + sign;
                i >= 0 && i < points.size() && points.get(i).logLikelihood() > top - LEVEL * unit;
                i += sign) {
            if (points.get(i).logLikelihood() > top
                    || (sign < 0 && points.get(i).logLikelihood() == top)) {
                return -1;
            }
            last = i;
        }
        return last;
    }
}
