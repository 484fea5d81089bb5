package io.ogive.internal.predict;

import io.ogive.internal.family.Response;
import io.ogive.internal.predict.NormalRange.Partials;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@link Expansion} in closed form of one normal latent variable that nothing selects. Its mean is the first argument. */
final class NormalExpansion implements Expansion {
    private final LatentVariance variance;
    private final List<Outcome> outcomes;

    /** By argument, the variance's derivative. */
    private final double[] @Nullable [] byArgument;

    /** An outcome, and its derivatives by those arguments that are its cut points. */
    private record Outcome(Partials partials, Map<Integer, Partials> byCut) {}

    private NormalExpansion(LatentVariance variance, int arguments, List<Outcome> outcomes) {
        this.variance = variance;
        this.outcomes = outcomes;
        byArgument = new double[arguments][];
        for (int a = 1; a < arguments; a++) {
            byArgument[a] = variance.derivative(a);
        }
    }

    /** Null for a family with no closed form here, and where some row is undefined or would lose digits in it. */
    static @Nullable Expansion of(
            FittedEquation fitted,
            double[] theta,
            double[] mu,
            LatentVariance variance,
            double[][] limits,
            int arguments,
            Boxes boxes) {
        Response response = fitted.response;
        double[] sd = variance.sd;
        for (int row = 0; row < mu.length; row++) {
            if (!(sd[row] > 0 && Double.isFinite(sd[row]) && Double.isFinite(mu[row] / sd[row]))) {
                return null;
            }
        }
        if (response.isCategorical()) {
            return new NormalExpansion(variance, arguments, levels(fitted, theta, mu, variance, boxes));
        }
        double[] low = limits[response.isCensored() ? 0 : 2];
        double[] high = limits[response.isCensored() ? 1 : 3];
        if (!response.isNormal()
                || (response.isCensored() && response.isTruncated())
                || !NormalRange.isTame(mu, sd, low, high)) {
            return null;
        }
        NormalRange range = new NormalRange(mu, sd, low, high, boxes);
        List<Partials> partials = response.isCensored()
                ? List.of(range.censoredMean(boxes), range.probability(), range.meanWithin())
                : List.of(range.meanWithin());
        return new NormalExpansion(
                variance,
                arguments,
                partials.stream().map(part -> new Outcome(part, Map.of())).toList());
    }

    private static List<Outcome> levels(
            FittedEquation fitted, double[] theta, double[] mu, LatentVariance variance, Boxes boxes) {
        double[] cuts = fitted.cuts(theta);
        List<Outcome> outcomes = new ArrayList<>();
        for (int level = fitted.response.isBinary() ? 1 : 0; level < fitted.levels.size(); level++) {
            double[] low = new double[mu.length];
            double[] high = new double[mu.length];
            Arrays.fill(low, cuts[level]);
            Arrays.fill(high, cuts[level + 1]);
            NormalRange range = new NormalRange(mu, variance.sd, low, high, boxes);
            Map<Integer, Partials> byCut = new HashMap<>();
            for (int cut = Math.max(0, level - 1); cut <= level && cut < fitted.cuts.size(); cut++) {
                byCut.put(variance.argument(fitted.cuts.get(cut)), range.byEnd(cut == level));
            }
            outcomes.add(new Outcome(range.probability(), byCut));
        }
        return outcomes;
    }

    @Override
    public double[] value(int outcome) {
        return outcomes.get(outcome).partials.of(0, 0);
    }

    @Override
    public double @Nullable [] slope(int argument, int outcome) {
        return derivative(outcomes.get(outcome), argument, 0, 0);
    }

    @Override
    public double @Nullable [] curvature(int index, int argument, int outcome) {
        Outcome f = outcomes.get(outcome);
        if (index == 0) {
            return derivative(f, argument, 1, 0);
        }
        double[] first = byArgument[index];
        double[] inner = derivative(f, argument, 0, 1);
        if (first == null || inner == null) {
            return null;
        }
        double[] second = variance.derivative(index, argument);
        double[] product = RowSums.product(first, inner);
        if (second != null) {
            RowSums.add(1, RowSums.product(second, f.partials.of(0, 1)), product);
        }
        return product;
    }

    /** The derivative by an argument of an outcome's derivative by the mean or the variance, or of the outcome itself. */
    private double @Nullable [] derivative(Outcome f, int argument, int byMean, int byVariance) {
        if (argument == 0) {
            return f.partials.of(byMean + 1, byVariance);
        }
        double[] inner = byArgument[argument];
        if (inner != null) {
            return RowSums.product(inner, f.partials.of(byMean, byVariance + 1));
        }
        Partials cut = f.byCut.get(argument);
        return cut == null ? null : cut.of(byMean, byVariance);
    }
}
