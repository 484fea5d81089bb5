package io.ogive.internal.absorbed;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.pass.ClusterPass;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ObjIntConsumer;

/**
 * Some levels' dummies as regressors, with their scores and information summed by level. A vector ψ has their coefficients, each
 * for a column whose mean square is 1, and then the θ of the packed equation.
 */
final class DummyColumns {
    record Dummy(String term, int factor, int level) {}

    final PackedData data;
    final List<Dummy> dummies;
    final int count;

    /** The length of ψ. */
    final int size;

    /** Each dummy's share of the rows, and its column's value in those. */
    final double[] shares;

    final double[] scales;

    private final Indicators indicators;
    private final IndexDerivatives terms;

    /** By level, its dummy, or -1. */
    private final int[] ofLevel;

    DummyColumns(Indicators indicators, List<Dummy> dummies) {
        this.indicators = indicators;
        this.dummies = dummies;
        data = indicators.rows.data;
        terms = new IndexDerivatives(indicators);
        count = dummies.size();
        size = count + data.layout.size;
        shares = new double[count];
        scales = new double[count];
        ofLevel = new int[indicators.size];
        Arrays.fill(ofLevel, -1);
        for (int d = 0; d < count; d++) {
            Dummy dummy = dummies.get(d);
            Grouping factor = indicators.factors.get(dummy.factor);
            int level = Arrays.binarySearch(factor.values, dummy.level);
            scales[d] = 1;
            if (level >= 0) {
                ofLevel[indicators.start(dummy.factor) + level] = d;
                shares[d] = factor.sizes[level] / (double) data.dataset.rows();
                scales[d] = 1 / Math.sqrt(shares[d]);
            }
        }
    }

    /** The unweighted X'X/n, with 1 on the diagonal for each other parameter. */
    Matrix gram() {
        double[] ones = new double[indicators.rows.numbers()];
        Arrays.fill(ones, 1);
        return assemble(WithinBasis.gram(data), ones, (sums, position) -> {
                    if (position < data.layout.coefficients) {
                        indicators.addWeightedSums(ones, position, sums);
                    }
                })
                .times(1.0 / (double) data.dataset.rows());
    }

    Evaluation evaluate(double[] psi, Curvature curvature, double logJacobian) {
        double[] theta = Arrays.copyOfRange(psi, count, size);
        if (!data.layout.cutsAreOrdered(theta)) {
            return Evaluation.INFEASIBLE;
        }
        double[] effects = new double[indicators.size];
        Arrays.setAll(effects, level -> ofLevel[level] < 0 ? 0 : scales[ofLevel[level]] * psi[ofLevel[level]]);
        Evaluation at = terms.observe(theta, effects, logJacobian);
        double[] byLevel = new double[indicators.size];
        indicators.addSums(terms.score, byLevel);
        double[] score = byDummy(byLevel);
        System.arraycopy(at.score, 0, score, count, theta.length);
        Matrix information = switch (curvature) {
            case NONE -> new Matrix(0, 0);
            case OBSERVED -> assemble(at.information());
            case OUTER, OUTER_OF_WEIGHTED -> assemble(outerProducts(theta, effects, curvature));
            case CLUSTERED -> clustered(theta, effects);
            case EXPECTED -> throw new IllegalStateException("the expected information needs stored dummies");
        };
        return new Evaluation(at.logLikelihood, score, information);
    }

    private double[] byDummy(double[] byLevel) {
        double[] vector = new double[size];
        for (int level = 0; level < byLevel.length; level++) {
            if (ofLevel[level] >= 0) {
                vector[ofLevel[level]] = scales[ofLevel[level]] * byLevel[level];
            }
        }
        return vector;
    }

    /** Puts the products of the rows' scores in the place of their information, and returns the sum for θ. */
    private Matrix outerProducts(double[] theta, double[] effects, Curvature curvature) {
        RowModel rows = terms.rows(theta);
        DerivativePass pass = new DerivativePass(rows, Curvature.OBSERVED);
        return pass.information(data.runner.run(Pass.of(pass.size(), (block, w, sums) -> {
            w.shifts[0] = indicators.times(effects, block, w);
            rows.differentiate(block, false, w);
            for (int b = 0; b < w.terms.count; b++) {
                MemorySegment right =
                        curvature == Curvature.OUTER ? w.terms.score[b] : w.weighted(block, w.terms.score[b]);
                for (int a = 0; a <= b; a++) {
                    w.terms.information[a][b] = w.multiply(1, w.terms.score[a], right, 0, block.rows);
                }
            }
            pass.addObserved(block, block.weights, w, sums);
            terms.storeInformation(block, block.weights, w);
        })));
    }

    private Matrix clustered(double[] theta, double[] effects) {
        Clusters clusters = data.dataset.clusters();
        ClusterPass.requireRoom(clusters.cells(), size);
        ClusterPass pass = new ClusterPass(terms.rows(theta), clusters);
        double[] stored = data.runner.run(Pass.of(pass.size(), (block, w, sums) -> {
            w.shifts[0] = indicators.times(effects, block, w);
            pass.add(block, w, sums);
        }));
        double[] own = new double[clusters.cells() * count];
        for (Block block : data.dataset.blocks()) {
            MemorySegment cells = Objects.requireNonNull(block.clusters);
            for (int i = 0, row = indicators.rows.first(block); i < block.rows; i++, row++) {
                for (int f = 0; f < indicators.factors.size(); f++) {
                    int d = dummyOf(f, row);
                    if (d >= 0) {
                        own[(int) cells.getAtIndex(JAVA_LONG, i) * count + d] += scales[d] * terms.score[row];
                    }
                }
            }
        }
        return clusters.filling(
                size, (cell, p) -> p < count ? own[cell * count + p] : stored[cell * theta.length + p - count]);
    }

    private int dummyOf(int factor, int row) {
        return ofLevel[indicators.start(factor) + indicators.factors.get(factor).levels[row]];
    }

    private Matrix assemble(Matrix ofTheta) {
        return assemble(ofTheta, terms.information, (sums, position) -> terms.addCrossInformation(position, sums));
    }

    /** A matrix for ψ from its part for θ, the rows' weights, and what adds up each level's part with a position of θ. */
    private Matrix assemble(Matrix ofTheta, double[] weights, ObjIntConsumer<double[]> cross) {
        Matrix matrix = new Matrix(size, size);
        data.each(ofTheta.columns, position -> {
            double[] byLevel = new double[indicators.size];
            cross.accept(byLevel, position);
            double[] column = byDummy(byLevel);
            System.arraycopy(ofTheta.column(position), 0, column, count, ofTheta.rows);
            matrix.setColumn(count + position, column);
        });
        for (int f = 0; f < indicators.factors.size(); f++) {
            for (int g = 0; g <= f; g++) {
                for (int b = 0; b < weights.length / Columns.ROWS; b++) {
                    addPairs(f, g, weights, b, matrix);
                }
            }
        }
        return matrix.mirrorUpper();
    }

    private void addPairs(int f, int g, double[] weights, int block, Matrix upper) {
        for (int row = block * Columns.ROWS, end = indicators.rows.end(block); row < end; row++) {
            int one = dummyOf(f, row);
            int other = dummyOf(g, row);
            if (one >= 0 && other >= 0) {
                upper.add(Math.min(one, other), Math.max(one, other), scales[one] * scales[other] * weights[row]);
            }
        }
    }
}
