package io.ogive.internal.data;

import io.ogive.internal.family.Response;
import io.ogive.internal.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** What the patterns of a table would tell, for one that is packed by row. The tallies of its parts add up. */
public final class Tally implements Serializable {
    /** By equation and code. */
    private final double[][] weights;

    /** For each equation, a bit for each that applies with it in some row. */
    private final long[] partners;

    /** For each equation, the first with the same regressors in the same rows; empty before any row. */
    int[] owners = new int[0];

    private long lastApplying;

    Tally(List<EquationReader> readers) {
        weights =
                readers.stream().map(reader -> new double[reader.counts.length]).toArray(double[][]::new);
        partners = new long[weights.length];
    }

    /** Counts the weights of some rows of a chunk in one equation. */
    void count(int equation, int[] codes, double[] rowWeights, int rows) {
        double[] sums = weights[equation];
        for (int row = 0; row < rows; row++) {
            if (codes[row] != Response.NO_CELL) {
                sums[codes[row]] += rowWeights[row];
            }
        }
    }

    /** Notes a row in which the equations with these bits apply. */
    void meet(long applying) {
        for (long rest = applying == lastApplying ? 0 : applying; rest != 0; rest &= rest - 1) {
            partners[Long.numberOfTrailingZeros(rest)] |= applying;
        }
        lastApplying = applying;
    }

    void add(Tally part) {
        for (int j = 0; j < weights.length; j++) {
            weights[j] = Vectors.plus(weights[j], 1, part.weights[j]);
            partners[j] |= part.partners[j];
        }
        if (owners.length == 0) {
            owners = part.owners.clone();
        }
        for (int j = 0; j < part.owners.length; j++) {
            owners[j] = owners[j] == part.owners[j] ? owners[j] : j;
        }
    }

    double[] weights(int equation) {
        return weights[equation].clone();
    }

    /** The pairs of equations that apply together in some row. */
    List<int[]> pairs() {
        List<int[]> pairs = new ArrayList<>();
        for (int j = 0; j < partners.length; j++) {
            for (int i = 0; i < j; i++) {
                if ((partners[j] >>> i & 1) == 1) {
                    pairs.add(new int[] {i, j});
                }
            }
        }
        return pairs;
    }
}
