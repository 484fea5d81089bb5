package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The order of a mixture's parameters in θ: each class's own, then those in common, then the log odds of each later
 * class against the first. One class's θ is its own parameters and then the common ones.
 */
record MixtureLayout(int classes, int own, int common) {
    int perClass() {
        return own + common;
    }

    int firstOdds() {
        return classes * own + common;
    }

    int size() {
        return firstOdds() + classes - 1;
    }

    int position(int type, int parameter) {
        return parameter < own ? type * own + parameter : (classes - 1) * own + parameter;
    }

    int[] positions(int type) {
        return IntStream.range(0, perClass()).map(p -> position(type, p)).toArray();
    }

    double[] ofClass(double[] theta, int type) {
        return Vectors.select(theta, positions(type));
    }

    List<double[]> ofClasses(double[] theta) {
        return IntStream.range(0, classes).mapToObj(k -> ofClass(theta, k)).toList();
    }

    /** A copy of θ with one class's parameters replaced. */
    double[] withClass(double[] theta, int type, double[] values) {
        double[] next = theta.clone();
        for (int p = 0; p < values.length; p++) {
            next[position(type, p)] = values[p];
        }
        return next;
    }

    /** A copy of θ with shares in proportion to some weights. */
    double[] withShares(double[] theta, double[] weights) {
        double[] next = theta.clone();
        for (int k = 1; k < classes; k++) {
            next[firstOdds() + k - 1] = StrictMath.log(weights[k] / weights[0]);
        }
        return next;
    }

    double[] logShares(double[] theta) {
        double[] odds = new double[classes];
        System.arraycopy(theta, firstOdds(), odds, 1, classes - 1);
        double largest = Arrays.stream(odds).max().orElseThrow();
        double total = largest
                + StrictMath.log(Arrays.stream(odds)
                        .map(a -> StrictMath.exp(a - largest))
                        .sum());
        return Arrays.stream(odds).map(a -> a - total).toArray();
    }

    double[] shares(double[] theta) {
        return Arrays.stream(logShares(theta)).map(StrictMath::exp).toArray();
    }

    /** ∂(θ₁, log p₁, …, θₖ, log pₖ)/∂θ, for the classes' parameters θⱼ and shares pⱼ. */
    Matrix jacobian(double[] theta) {
        double[] shares = shares(theta);
        Matrix jacobian = new Matrix(classes * (perClass() + 1), size());
        for (int k = 0; k < classes; k++) {
            int first = k * (perClass() + 1);
            for (int p = 0; p < perClass(); p++) {
                jacobian.set(first + p, position(k, p), 1);
            }
            for (int j = 1; j < classes; j++) {
                jacobian.set(first + perClass(), firstOdds() + j - 1, (j == k ? 1 : 0) - shares[j]);
            }
        }
        return jacobian;
    }

    /** The sum of the classes' scores. */
    double[] gather(List<double[]> scores) {
        double[] sum = new double[size()];
        for (int k = 0; k < classes; k++) {
            for (int p = 0; p < perClass(); p++) {
                sum[position(k, p)] += scores.get(k)[p];
            }
        }
        return sum;
    }

    /** The complete-data information: the classes' own, and the multinomial information of the shares. */
    Matrix information(List<Matrix> ofClasses, double[] theta, double weight) {
        Matrix sum = new Matrix(size(), size());
        double[] shares = shares(theta);
        for (int k = 0; k < classes; k++) {
            for (int q = 0; q < perClass(); q++) {
                for (int p = 0; p < perClass(); p++) {
                    sum.add(position(k, p), position(k, q), ofClasses.get(k).get(p, q));
                }
            }
            for (int j = 1; k > 0 && j < classes; j++) {
                sum.set(firstOdds() + k - 1, firstOdds() + j - 1, weight * shares[k] * ((j == k ? 1 : 0) - shares[j]));
            }
        }
        return sum;
    }
}
