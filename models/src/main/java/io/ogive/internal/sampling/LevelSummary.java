package io.ogive.internal.sampling;

import io.ogive.LevelEffects;
import io.ogive.internal.grouped.RandomFactor;
import io.ogive.internal.grouped.SweepRows;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The posterior means and covariances of each level's effects, summed as the draws come. */
final class LevelSummary {
    private final List<RandomFactor> factors;

    /** By factor: its effects, and the sums of their draws and of those draws' products, level after level. */
    private final int[][] effects;

    private final double[][] sums;
    private final double[][] products;

    LevelSummary(SweepRows rows) {
        factors = rows.design.factors();
        effects = new int[factors.size()][];
        sums = new double[factors.size()][];
        products = new double[factors.size()][];
        for (int f = 0; f < sums.length; f++) {
            RandomFactor factor = factors.get(f);
            effects[f] = rows.effectsOf(factor, new RandomFactor.Term(0, factor.size(), 0));
            sums[f] = new double[factor.grouping.size() * factor.size()];
            products[f] = new double[sums[f].length * factor.size()];
        }
    }

    void add(GroupedState state) {
        for (int f = 0; f < sums.length; f++) {
            int d = effects[f].length;
            for (int a = 0; a < d; a++) {
                double[] own = state.effects()[effects[f][a]];
                for (int level = 0; level < own.length; level++) {
                    sums[f][level * d + a] += own[level];
                }
                for (int b = 0; b < d; b++) {
                    addProducts(own, state.effects()[effects[f][b]], products[f], a * d + b, d * d);
                }
            }
        }
    }

    private static void addProducts(double[] x, double[] y, double[] into, int first, int step) {
        for (int level = 0; level < x.length; level++) {
            into[first + level * step] += x[level] * y[level];
        }
    }

    /** Its arrays, in the order of a checkpoint. */
    List<double[]> arrays() {
        return Stream.concat(Arrays.stream(sums), Arrays.stream(products)).toList();
    }

    /** Takes the number of draws that were added. */
    List<LevelEffects> effects(double draws) {
        List<LevelEffects> all = new ArrayList<>();
        for (int f = 0; f < sums.length; f++) {
            int d = effects[f].length;
            double[] means = Vectors.times(1 / draws, sums[f]);
            double[] covariances = new double[products[f].length];
            for (int i = 0; i < covariances.length; i++) {
                covariances[i] = (products[f][i] - draws * means[i / d] * means[i / (d * d) * d + i % d]) / (draws - 1);
            }
            all.addAll(factors.get(f).effects(Matrix.identity(d), means, covariances));
        }
        return all;
    }
}
