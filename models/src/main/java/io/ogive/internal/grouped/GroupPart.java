package io.ogive.internal.grouped;

import io.ogive.internal.data.Block;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Some whole groups on the machine that holds their rows, and the passes of a quadrature over them. */
public final class GroupPart {
    final RandomDesign design;

    /** By its first block, which stands for it in a pass. They are cut on first use. */
    private final IdentityHashMap<Block, TileModes> modes = new IdentityHashMap<>();

    private final List<Block> firsts = new ArrayList<>();
    private final Map<Integer, List<HermiteRule>> rules = new HashMap<>();
    private @Nullable Hierarchy hierarchy;

    /**
     * A point, and the nodes in each dimension there.
     *
     * @param adapts whether the nodes move to the point, or stay where they last were
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Point(double[] theta, RowModel model, int nodes, boolean adapts) implements Serializable {}

    /** For one factor, its levels with the means and covariances of their standardised effects. */
    @SuppressWarnings("ArrayRecordComponent")
    record EffectMoments(double[] levels, double[] means, double[] covariances) implements Serializable {}

    private interface TileWork {
        void add(TileRows rows, TileIntegral integral, double[] sums);
    }

    public GroupPart(RandomDesign design) {
        this.design = design;
    }

    private Hierarchy hierarchy() {
        if (hierarchy == null) {
            Hierarchy found = Hierarchy.of(design).orElseThrow();
            for (Tile tile : Tile.cut(design.rows(), found)) {
                firsts.add(tile.parts.getFirst().block());
                modes.put(firsts.getLast(), new TileModes(tile, found));
            }
            hierarchy = found;
        }
        return hierarchy;
    }

    private double[] overTiles(Point at, int size, TileWork work) {
        // A part that was lost has no nodes to keep.
        boolean adapts = at.adapts || rules.isEmpty();
        Hierarchy levels = hierarchy();
        List<HermiteRule> pair = rules.computeIfAbsent(
                at.nodes,
                nodes -> List.of(
                        new HermiteRule(nodes, levels.outerSize()),
                        new HermiteRule(nodes, levels.inner().size())));
        return design.data().over(firsts).run(Pass.costly(size, (block, w, sums) -> {
            TileModes own = Objects.requireNonNull(modes.get(block));
            TileRows rows = new TileRows(own.tile, levels, at.model, at.theta, w);
            if (adapts) {
                own.adapt(rows);
            }
            work.add(rows, new TileIntegral(rows, own, pair.getFirst(), pair.getLast()), sums);
        }));
    }

    double logLikelihood(Point at) {
        return overTiles(at, 1, (_, integral, sum) -> sum[0] += integral.logLikelihood)[0];
    }

    /** The pass that takes the pooled parameters' mean information. */
    static DerivativePass pooledPass(RowModel model, Curvature curvature) {
        return new DerivativePass(model, curvature == Curvature.OBSERVED ? curvature : Curvature.NONE);
    }

    /** The statistic of {@link #pooledPass}; then the score and a lower triangle for all of θ; and last any clusters' scores. */
    double[] derivatives(Point at, Curvature curvature) {
        int size = at.theta.length;
        DerivativePass pooledPass = pooledPass(at.model, curvature);
        int score = pooledPass.size();
        int matrix = score + size;
        boolean clustered = curvature == Curvature.CLUSTERED;
        double[] byGroup =
                new double[clustered ? Math.multiplyExact(hierarchy().groups().size(), size) : 0];
        double[] sums = overTiles(at, matrix + size * size, (rows, integral, into) -> {
            into[0] += integral.logLikelihood;
            double[] scores = new TileDerivatives(
                            rows,
                            integral,
                            curvature == Curvature.OBSERVED
                                    ? new TileDerivatives.Information(pooledPass, into, matrix)
                                    : null)
                    .scores;
            for (int g = 0; g < rows.tile.groups(); g++) {
                double weight = rows.tile.weights[g];
                for (int p = 0; p < size; p++) {
                    into[score + p] += weight * scores[g * size + p];
                    if (clustered) {
                        byGroup[(rows.tile.firstGroup + g) * size + p] = weight * scores[g * size + p];
                    }
                }
                if (curvature == Curvature.OUTER || curvature == Curvature.OUTER_OF_WEIGHTED) {
                    double factor = curvature == Curvature.OUTER ? weight : weight * weight;
                    SmallMatrices.addOuter(factor, scores, g * size, size, into, matrix);
                }
            }
        });
        return clustered ? withClusters(sums, byGroup, size) : sums;
    }

    private double[] withClusters(double[] sums, double[] byGroup, int size) {
        double[] all = Arrays.copyOf(
                sums, sums.length + design.data().dataset.clusters().cells() * size);
        for (Block first : firsts) {
            Tile tile = Objects.requireNonNull(modes.get(first)).tile;
            for (int i = 0; i < tile.groups() * size; i++) {
                all[sums.length + tile.clusters[i / size] * size + i % size] += byGroup[tile.firstGroup * size + i];
            }
        }
        return all;
    }

    /** By factor. */
    EffectMoments[] effects(Point at) {
        int size = hierarchy().size();
        List<RandomFactor> factors = design.factors();
        EffectMoments[] all = factors.stream()
                .map(factor -> new EffectMoments(
                        factor.grouping.values,
                        new double[factor.grouping.size() * factor.size()],
                        new double[factor.grouping.size() * factor.size() * factor.size()]))
                .toArray(EffectMoments[]::new);
        overTiles(at, 0, (rows, integral, _) -> {
            double[] mean = new double[rows.levels * size];
            double[] covariance = new double[mean.length * size];
            integral.moments(mean, covariance);
            for (int f = 0; f < all.length; f++) {
                boolean inner = factors.get(f).equals(hierarchy().inner());
                int d = factors.get(f).size();
                int from = inner ? size - d : 0;
                for (int h = 0; h < rows.levels; h++) {
                    int level = inner ? rows.tile.levels[h] : rows.tile.firstGroup + rows.tile.parents[h];
                    for (int a = 0; a < d; a++) {
                        int own = h * size + from + a;
                        all[f].means[level * d + a] = mean[own];
                        System.arraycopy(covariance, own * size + from, all[f].covariances, (level * d + a) * d, d);
                    }
                }
            }
        });
        return all;
    }

    /** What the whole table needs to know of each factor here. */
    public Grouping.Outline[] outlines() {
        return design.factors().stream()
                .map(factor -> factor.grouping.outline())
                .toArray(Grouping.Outline[]::new);
    }
}
