package io.ogive.internal.levels;

import io.ogive.internal.linalg.Matrix;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * How rows are clustered, one way or two. A row carries the number of its cell: its cluster, or its pair of clusters. A pass
 * sums the scores by cell, and {@link #filling} does the rest.
 */
public final class Clusters implements Serializable {
    public static final Clusters NONE = new Clusters(0, List.of());

    private static final int CELLS_IN_PRODUCT = 512;

    /** The summed scores of the cells. */
    @FunctionalInterface
    public interface Scores {
        double of(int cell, int parameter);
    }

    /** One of two ways to cluster, with each cell's cluster. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Way(int count, int[] ofCell) implements Serializable {
        Way(int[] ofCell) {
            this(Arrays.stream(ofCell).max().orElse(-1) + 1, ofCell);
        }
    }

    private final int cells;

    /** Empty where the cells are the clusters. */
    private final List<Way> ways;

    private Clusters(int cells, List<Way> ways) {
        this.cells = cells;
        this.ways = ways;
    }

    public static Clusters oneWay(int count) {
        return new Clusters(count, List.of());
    }

    /** Takes each cell's two clusters, which are numbered from 0 without gaps. */
    public static Clusters twoWay(int[] first, int[] second) {
        return new Clusters(first.length, List.of(new Way(first), new Way(second)));
    }

    /** The cells that have rows; 0 without clusters. */
    public int cells() {
        return cells;
    }

    public boolean isTwoWay() {
        return !ways.isEmpty();
    }

    /** The number of clusters in each way; empty without clusters. */
    public List<Integer> counts() {
        return isTwoWay() ? ways.stream().map(Way::count).toList() : cells == 0 ? List.of() : List.of(cells);
    }

    /** A cell's cluster in one of the ways, counted from 0. */
    public int cluster(int way, int cell) {
        return isTwoWay() ? ways.get(way).ofCell[cell] : cell;
    }

    /** The G on which inference rests: the smaller count, or 0. */
    public int count() {
        return counts().stream().min(Integer::compare).orElse(0);
    }

    /** The {@link #filling(int, Scores) filling} of scores that stand cell after cell, from an index. */
    public Matrix filling(int parameters, double[] sums, int first) {
        return filling(parameters, (cell, p) -> sums[first + cell * parameters + p]);
    }

    /**
     * The filling of the sandwich, which still lacks the factor G/(G - 1) of the {@link #count}. One way, it is the sum M of
     * the outer products of the clusters' scores. Two ways, it makes the sandwich's Ma + Mb - Mab, each with its own such
     * factor (Cameron, Gelbach and Miller 2011), and need not be positive semidefinite.
     */
    public Matrix filling(int parameters, Scores scores) {
        Matrix ofCells = outerProducts(cells, parameters, scores);
        if (!isTwoWay()) {
            return ofCells;
        }
        Matrix filling = ofCells.times(-correction(cells));
        for (Way way : ways) {
            Matrix totals = new Matrix(parameters, way.count);
            for (int cell = 0; cell < cells; cell++) {
                for (int p = 0; p < parameters; p++) {
                    totals.add(p, way.ofCell[cell], scores.of(cell, p));
                }
            }
            filling = filling.plus(
                    correction(way.count),
                    outerProducts(way.count, parameters, (cluster, p) -> totals.get(p, cluster)));
        }
        return filling.times(1 / correction(count()));
    }

    private static double correction(int clusters) {
        return clusters / (clusters - 1.0);
    }

    /** A run at a time, since the scores can be as large as the data. */
    private static Matrix outerProducts(int count, int parameters, Scores scores) {
        Matrix products = new Matrix(parameters, parameters);
        for (int from = 0; from < count; from += CELLS_IN_PRODUCT) {
            Matrix run = new Matrix(parameters, Math.min(CELLS_IN_PRODUCT, count - from));
            for (int i = 0; i < run.columns; i++) {
                for (int p = 0; p < parameters; p++) {
                    run.set(p, i, scores.of(from + i, p));
                }
            }
            products = products.plus(1, run.times(run.transpose()));
        }
        return products;
    }
}
