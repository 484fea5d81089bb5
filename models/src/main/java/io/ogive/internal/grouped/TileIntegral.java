package io.ogive.internal.grouped;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;

/**
 * The likelihood of each of a tile's groups by adaptive quadrature, and the nodes' probabilities given the data. For nested factors
 * each inner level is integrated at each of its group's nodes (Rabe-Hesketh, Skrondal and Pickles 2005).
 */
final class TileIntegral {
    /** A node that no level gives this probability adds nothing to the derivatives. */
    private static final double NEGLIGIBLE = 1e-13;

    /** Of the groups, with their weights. */
    final double logLikelihood;

    /** By outer node and group. */
    final double[][] ofGroups;

    /** By outer node, inner node and level, given the outer node. */
    final double[][][] ofLevels;

    private final TileRows rows;
    private final TileModes modes;
    private final HermiteRule outer;
    private final HermiteRule inner;

    TileIntegral(TileRows rows, TileModes modes, HermiteRule outer, HermiteRule inner) {
        this.rows = rows;
        this.modes = modes;
        this.outer = outer;
        this.inner = inner;
        Tile tile = rows.tile;
        int outerSize = outer.nodes[0].length;
        ofGroups = new double[outer.size()][tile.groups()];
        ofLevels = new double[outer.size()][inner.size()][rows.levels];
        for (int q = 0; q < outer.size(); q++) {
            for (int r = 0; r < inner.size(); r++) {
                modes.place(rows, outer.nodes[q], inner.nodes[r]);
                addLogDensities(outerSize, inner.logWeights[r], ofLevels[q][r]);
            }
            double[] logs = normalize(ofLevels[q]);
            for (int h = 0; h < rows.levels; h++) {
                ofGroups[q][tile.parents[h]] = outer.logWeights[q] - 0.5 * squares(0, outerSize, h);
            }
            for (int h = 0; h < rows.levels; h++) {
                ofGroups[q][tile.parents[h]] += logs[h];
            }
        }
        double[] logs = normalize(ofGroups);
        for (int h = 0; h < rows.levels; h++) {
            logs[tile.parents[h]] -= modes.innerLogDeterminant(h);
        }
        double sum = 0;
        for (int g = 0; g < logs.length; g++) {
            sum += tile.weights[g] * (logs[g] - modes.outerLogDeterminant(g));
        }
        logLikelihood = sum;
    }

    private void addLogDensities(int outerSize, double logWeight, double[] logs) {
        for (int h = 0; h < logs.length; h++) {
            logs[h] = logWeight - 0.5 * squares(outerSize, rows.size, h);
        }
        for (Tile.Part part : rows.tile.parts) {
            MemorySegment own = rows.model.logLikelihoods(rows.enter(part), rows.w);
            TileRows.scatter(rows.weighted(part, own), part.levels(), logs, 0, 1);
        }
    }

    private double squares(int from, int to, int level) {
        double sum = 0;
        for (int c = from; c < to; c++) {
            sum += rows.standard[c][level] * rows.standard[c][level];
        }
        return sum;
    }

    /** Turns the logs of each column's terms into their shares, and returns the log of each column's sum. */
    private double[] normalize(double[][] logs) {
        double[] largest = logs[0].clone();
        for (double[] row : logs) {
            for (int i = 0; i < row.length; i++) {
                largest[i] = Math.max(largest[i], row[i]);
            }
        }
        double[] sums = new double[largest.length];
        for (double[] row : logs) {
            exponentiate(row, largest, sums);
        }
        for (double[] row : logs) {
            for (int i = 0; i < row.length; i++) {
                row[i] /= sums[i];
            }
        }
        for (int i = 0; i < sums.length; i++) {
            largest[i] += sums[i] == 1 ? 0 : StrictMath.log(sums[i]);
        }
        return largest;
    }

    private void exponentiate(double[] row, double[] largest, double[] sums) {
        Workspace w = rows.w;
        for (int from = 0; from < row.length; from += Columns.ROWS) {
            int n = Math.min(Columns.ROWS, row.length - from);
            for (int i = 0; i < n; i++) {
                w.values[i] = row[from + i] - largest[from + i];
            }
            w.clear();
            MemorySegment column = w.copyOfValues(n);
            w.loops.exp(column, column, n);
            Workspace.read(column, row, from, n);
        }
        for (int i = 0; i < row.length; i++) {
            sums[i] += row[i];
        }
    }

    /** Moves the rows to a pair of nodes and fills each level's probability of it, unless all of those are negligible. */
    boolean visit(int q, int r, double[] probabilities) {
        int[] parents = rows.tile.parents;
        for (int h = 0; h < probabilities.length; h++) {
            probabilities[h] = ofGroups[q][parents[h]] * ofLevels[q][r][h];
        }
        if (Vectors.maxAbs(probabilities) < NEGLIGIBLE) {
            return false;
        }
        modes.place(rows, outer.nodes[q], inner.nodes[r]);
        return true;
    }

    /** The means of the standardised effects that reach each level, and their covariances, level after level. */
    void moments(double[] means, double[] covariances) {
        int size = rows.size;
        double[] probabilities = new double[rows.levels];
        for (int pass = 0; pass < 2; pass++) {
            for (int node = 0; node < outer.size() * inner.size(); node++) {
                if (visit(node / inner.size(), node % inner.size(), probabilities)) {
                    for (int i = 0; i < means.length; i++) {
                        int h = i / size;
                        double value = rows.standard[i % size][h];
                        means[i] += pass == 0 ? probabilities[h] * value : 0;
                        for (int b = 0; b < size && pass == 1; b++) {
                            covariances[i * size + b] +=
                                    probabilities[h] * (value - means[i]) * (rows.standard[b][h] - means[h * size + b]);
                        }
                    }
                }
            }
        }
    }
}
