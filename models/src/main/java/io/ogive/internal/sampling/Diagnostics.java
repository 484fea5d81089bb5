package io.ogive.internal.sampling;

import io.ogive.Marginal;
import io.ogive.Warning;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/** Summaries of chains, with the rank-normalised split R-hat and effective sample sizes of Vehtari et al. (2021). */
public final class Diagnostics {
    /** The thresholds that the paper recommends. */
    private static final double MOST_RHAT = 1.01;

    private static final int LEAST_ESS_PER_CHAIN = 100;

    private Diagnostics() {}

    /** Takes draws by chain. */
    public static Marginal summarize(String name, double[][] chains) {
        double[] sorted = sorted(chains);
        double mean = Chains.mean(sorted);
        // The squares of draws such as 1e-200 would underflow.
        double unit = Math.scalb(1.0, Math.getExponent(Vectors.maxAbs(sorted)));
        double sd = unit * Math.sqrt(Chains.variance(Vectors.times(1 / unit, sorted)));
        double median = quantile(sorted, 0.5);
        double low = quantile(sorted, 0.05);
        double high = quantile(sorted, 0.95);
        double[][] halves = split(chains);
        Chains bulk = new Chains(normalScores(halves, chains[0].length % 2 == 0 ? sorted : sorted(halves)));
        double[][] distances = map(halves, x -> Math.abs(x - median));
        Chains folded = new Chains(normalScores(distances, sorted(distances)));
        double tail = Math.min(
                new Chains(map(halves, x -> x <= low ? 1 : 0)).effectiveSize(),
                new Chains(map(halves, x -> x <= high ? 1 : 0)).effectiveSize());
        return new Marginal(
                name,
                mean,
                sd,
                quantile(sorted, 0.025),
                median,
                quantile(sorted, 0.975),
                Math.max(bulk.rhat(), folded.rhat()),
                bulk.effectiveSize(),
                tail,
                sd / Math.sqrt(new Chains(halves).effectiveSize()));
    }

    /** Plain words on chains that cannot be trusted yet. */
    static List<Warning> warnings(List<Marginal> marginals, int chains) {
        Marginal unmixed = marginals.getFirst();
        Marginal slowest = marginals.getFirst();
        for (Marginal marginal : marginals) {
            unmixed = Double.compare(marginal.rhat(), unmixed.rhat()) > 0 ? marginal : unmixed;
            slowest = leastSize(marginal) >= leastSize(slowest) ? slowest : marginal;
        }
        List<Warning> warnings = new ArrayList<>();
        if (Double.isNaN(unmixed.rhat()) || Double.isNaN(leastSize(slowest))) {
            return List.of(Warnings.of(
                    Warning.Code.POOR_MIXING,
                    "there are too few distinct draws to judge whether the chains have mixed; take more draws"));
        }
        if (unmixed.rhat() > MOST_RHAT) {
            warnings.add(new Warning(
                    Warning.Code.POOR_MIXING,
                    List.of(unmixed.name()),
                    String.format(
                            Locale.ROOT,
                            "the chains disagree: R-hat is %.3f for %s, above %.2f; take more draws before you trust them",
                            unmixed.rhat(),
                            unmixed.name(),
                            MOST_RHAT)));
        }
        if (leastSize(slowest) < LEAST_ESS_PER_CHAIN * chains) {
            warnings.add(new Warning(
                    Warning.Code.POOR_MIXING,
                    List.of(slowest.name()),
                    String.format(
                            Locale.ROOT,
                            "the chains mix slowly: the effective sample size is %.0f for %s, below %d; take more draws",
                            leastSize(slowest),
                            slowest.name(),
                            LEAST_ESS_PER_CHAIN * chains)));
        }
        return warnings;
    }

    private static double leastSize(Marginal marginal) {
        return Math.min(marginal.bulkEffectiveSize(), marginal.tailEffectiveSize());
    }

    /** Each chain's two halves; an odd middle draw is left out. */
    private static double[][] split(double[][] chains) {
        double[][] halves = new double[2 * chains.length][];
        for (int c = 0; c < chains.length; c++) {
            int length = chains[c].length;
            halves[2 * c] = Arrays.copyOfRange(chains[c], 0, length / 2);
            halves[2 * c + 1] = Arrays.copyOfRange(chains[c], length - length / 2, length);
        }
        return halves;
    }

    /** Φ⁻¹((rank - 3/8)/(count + 1/4)), with ties at their average rank. */
    private static double[][] normalScores(double[][] chains, double[] sorted) {
        double[] scores = new double[sorted.length];
        for (int first = 0, end = 1; first < sorted.length; first = end++) {
            while (end < sorted.length && sorted[end] == sorted[first]) {
                end++;
            }
            double rank = 0.5 * (first + 1.0 + end);
            Arrays.fill(scores, first, end, Gauss.quantile((rank - 0.375) / (sorted.length + 0.25)));
        }
        return map(chains, x -> scores[Arrays.binarySearch(sorted, x)]);
    }

    /** Linear interpolation between order statistics, as R does by default. */
    private static double quantile(double[] sorted, double p) {
        double index = p * (sorted.length - 1);
        int below = (int) index;
        return sorted[below] + (index - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
    }

    private static double[] sorted(double[][] chains) {
        double[] all = new double[Math.multiplyExact(chains.length, chains[0].length)];
        for (int c = 0; c < chains.length; c++) {
            System.arraycopy(chains[c], 0, all, c * chains[0].length, chains[0].length);
        }
        Arrays.sort(all);
        return all;
    }

    private static double[][] map(double[][] chains, DoubleUnaryOperator function) {
        double[][] mapped = new double[chains.length][chains[0].length];
        for (int c = 0; c < chains.length; c++) {
            for (int t = 0; t < chains[c].length; t++) {
                mapped[c][t] = function.applyAsDouble(chains[c][t]);
            }
        }
        return mapped;
    }
}
