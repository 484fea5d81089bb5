package io.ogive.internal.predict;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the random effects that are not known add to the covariance of two latent variables in a row, or to one's variance. */
final class EffectCovariance {
    /** The places of two spreads among a target's indexes, and the position of their correlation unless that is 1. */
    private record Pair(int first, int second, int correlation) {}

    private final Pair[] pairs;

    private EffectCovariance(List<Pair> pairs) {
        this.pairs = pairs.toArray(Pair[]::new);
    }

    /** Appends to a target's indexes the spreads that it lacks. */
    static EffectCovariance of(FittedEquation one, @Nullable FittedEquation other, List<Index> indexes) {
        List<Pair> pairs = new ArrayList<>();
        for (GroupedTerms.RandomEffect a : one.random) {
            for (GroupedTerms.RandomEffect b : other == null ? List.<GroupedTerms.RandomEffect>of() : other.random) {
                int correlation = GroupedTerms.correlation(a, b, one.estimates);
                if (a.spread() != null && b.spread() != null && (a.equals(b) || correlation != Estimates.ABSENT)) {
                    pairs.add(new Pair(place(a.spread(), indexes), place(b.spread(), indexes), correlation));
                }
            }
        }
        return new EffectCovariance(pairs);
    }

    private static int place(Index spread, List<Index> indexes) {
        if (!indexes.contains(spread)) {
            indexes.add(spread);
        }
        return indexes.indexOf(spread);
    }

    boolean isEmpty() {
        return pairs.length == 0;
    }

    boolean uses(int index) {
        return Arrays.stream(pairs).anyMatch(pair -> pair.first == index);
    }

    /** The positions of the correlations. */
    IntStream correlations() {
        return Arrays.stream(pairs).mapToInt(Pair::correlation).filter(position -> position != Estimates.ABSENT);
    }

    /** Its terms, each as the arguments whose product it is. Takes the argument at each parameter's position. */
    List<List<Integer>> products(IntUnaryOperator argument) {
        return Arrays.stream(pairs)
                .map(pair -> pair.correlation == Estimates.ABSENT
                        ? List.of(pair.first, pair.second)
                        : List.of(pair.first, pair.second, argument.applyAsInt(pair.correlation)))
                .toList();
    }

    double at(double[] theta, double[][] eta, int row) {
        double sum = 0;
        for (Pair pair : pairs) {
            sum += eta[pair.first][row]
                    * eta[pair.second][row]
                    * (pair.correlation == Estimates.ABSENT ? 1 : theta[pair.correlation]);
        }
        return sum;
    }
}
