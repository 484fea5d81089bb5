package io.ogive.internal.grouped;

import io.ogive.LevelEffects;
import io.ogive.Warning;
import io.ogive.internal.data.Block;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.LineSearch;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.PassRunner;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood of a {@link Hierarchy} by adaptive Gauss-Hermite quadrature. The nodes adapt at each point, and their number grows
 * until half as many again change neither the log-likelihood nor its maximum.
 */
final class QuadratureLikelihood extends IntegratedLikelihood {
    /** Exact for normal effects, whose squared score is of the fourth degree. */
    private static final int EXACT_ORDER = 3;

    private static final int MOST_ORDER = 500;

    /** No search goes on with a product rule of more nodes, or with more rows times nodes in a pass. */
    private static final double MOST_NODES = 20_000;

    private static final double MOST_WORK = 2e9;

    /** What more nodes may change: the estimates, in standard errors, and the log-likelihood, or that for each row if it is more. */
    private static final double SHIFT = 0.003;

    private static final double HEIGHT = 1e-3;
    private static final double HEIGHT_PER_ROW = 1e-7;

    /** Where the nodes have run out, a larger shift than this gets a warning. */
    private static final double NOTABLE_SHIFT = 0.05;

    /** The score is not quite the slope, since the nodes move. A line search trusts the score for gains below about this. */
    private static final double LEAST_GAIN = 0.02;

    /** Over so short a move, the error of a rule stays about what it was. */
    private static final double SAME_ERROR = 3e-3;

    private static final double STEP = 1e-4;

    private final Hierarchy hierarchy;
    private final IdentityHashMap<Block, TileModes> modes = new IdentityHashMap<>();

    /** By its first block, which stands for it in a pass. */
    private final IdentityHashMap<Block, Tile> tiles = new IdentityHashMap<>();

    private final PassRunner runner;
    private final Map<Integer, List<HermiteRule>> rules = new HashMap<>();
    private int order;

    private double[] lastPoint = new double[0];
    private Curvature lastCurvature = Curvature.NONE;
    private Evaluation last = Evaluation.INFEASIBLE;
    private @Nullable Check check;

    /** What the next rule changes at a point. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Check(double[] theta, int order, double height, double[] score, double shift) {}

    QuadratureLikelihood(RandomDesign design, PackedProblem pooled, Hierarchy hierarchy) {
        super(design, pooled);
        this.hierarchy = hierarchy;
        List<Block> firsts = new ArrayList<>();
        for (Tile tile : Tile.cut(design.rows(), hierarchy)) {
            firsts.add(tile.parts.getFirst().block());
            tiles.put(firsts.getLast(), tile);
            modes.put(firsts.getLast(), new TileModes(tile, hierarchy));
        }
        runner = data.over(firsts);
        order = isNormal() || hierarchy.size() > 2 ? EXACT_ORDER : hierarchy.size() == 1 ? 7 : 5;
    }

    private static int next(int order) {
        return order + 2 * Math.max(1, (order + 1) / 4);
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        if (curvature == Curvature.OBSERVED && !hasAnalyticHessian() && !isLast(theta, curvature)) {
            Evaluation at = evaluate(theta, Curvature.NONE);
            remember(theta, curvature, new Evaluation(at.logLikelihood, at.score, () -> differencedAt(theta)));
        } else if (!isLast(theta, curvature) && !(curvature == Curvature.NONE && Arrays.equals(theta, lastPoint))) {
            Evaluation at = run(theta, curvature, order, true);
            if (Arrays.equals(theta, lastPoint) && lastCurvature == Curvature.OBSERVED) {
                return at;
            }
            remember(theta, curvature, at);
        }
        return last;
    }

    private boolean isLast(double[] theta, Curvature curvature) {
        return curvature == lastCurvature && Arrays.equals(theta, lastPoint);
    }

    private void remember(double[] theta, Curvature curvature, Evaluation at) {
        lastPoint = theta.clone();
        lastCurvature = curvature;
        last = at;
    }

    /** With the nodes held, the score is the exact slope of a smooth function. */
    private Matrix differencedAt(double[] theta) {
        run(theta, Curvature.NONE, 1, true);
        return differenced(near -> run(near, Curvature.NONE, order, false), theta, null, STEP);
    }

    private interface TileWork {
        void add(TileRows rows, TileIntegral integral, double[] sums);
    }

    private double[] overTiles(double[] theta, int nodes, boolean adapts, int size, TileWork work) {
        RowModel model = pooled.rows(design.pooled(theta));
        List<HermiteRule> pair = rules.computeIfAbsent(
                nodes,
                _ -> List.of(
                        new HermiteRule(nodes, hierarchy.outerSize()),
                        new HermiteRule(nodes, hierarchy.inner().size())));
        return runner.run(Pass.costly(size, (block, w, sums) -> {
            TileRows rows = new TileRows(Objects.requireNonNull(tiles.get(block)), hierarchy, model, theta, w);
            TileModes own = Objects.requireNonNull(modes.get(block));
            if (adapts) {
                own.adapt(rows);
            }
            work.add(rows, new TileIntegral(rows, own, pair.getFirst(), pair.getLast()), sums);
        }));
    }

    /** The statistic is a {@link DerivativePass}'s, and then the score and a lower triangle for all of θ. */
    private Evaluation run(double[] theta, Curvature curvature, int nodes, boolean adapts) {
        if (!isFeasible(theta)) {
            return Evaluation.INFEASIBLE;
        }
        int size = theta.length;
        boolean observed = curvature == Curvature.OBSERVED;
        boolean byGroup = curvature == Curvature.CLUSTERED;
        double[] clusterScores =
                new double[byGroup ? Math.multiplyExact(hierarchy.groups().size(), size) : 0];
        try {
            DerivativePass pooledPass =
                    new DerivativePass(pooled.rows(design.pooled(theta)), observed ? curvature : Curvature.NONE);
            int score = pooledPass.size();
            int matrix = score + size;
            double[] sums = overTiles(theta, nodes, adapts, matrix + size * size, (rows, integral, into) -> {
                into[0] += integral.logLikelihood;
                double[] scores = new TileDerivatives(
                                rows,
                                integral,
                                observed ? new TileDerivatives.Information(pooledPass, into, matrix) : null)
                        .scores;
                for (int g = 0; g < rows.tile.groups(); g++) {
                    double weight = rows.tile.weights[g];
                    for (int p = 0; p < size; p++) {
                        into[score + p] += weight * scores[g * size + p];
                        if (byGroup) {
                            clusterScores[(rows.tile.firstGroup + g) * size + p] = weight * scores[g * size + p];
                        }
                    }
                    if (curvature == Curvature.OUTER || curvature == Curvature.OUTER_OF_WEIGHTED) {
                        double factor = curvature == Curvature.OUTER ? weight : weight * weight;
                        SmallMatrices.addOuter(factor, scores, g * size, size, into, matrix);
                    }
                }
            });
            Matrix information = byGroup
                    ? clustered(clusterScores, size)
                    : Matrix.copyOf(size, size, sums, matrix).mirrorUpper();
            information.addLeading(pooledPass.information(sums));
            return new Evaluation(sums[0] + pooled.logJacobian(), Arrays.copyOfRange(sums, score, matrix), information);
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
    }

    private Matrix clustered(double[] groupScores, int size) {
        int[] clusters = new int[hierarchy.groups().size()];
        tiles.values().forEach(tile -> System.arraycopy(tile.clusters, 0, clusters, tile.firstGroup, tile.groups()));
        double[] sums = new double[data.dataset.clusters().cells() * size];
        for (int i = 0; i < groupScores.length; i++) {
            sums[clusters[i / size] * size + i % size] += groupScores[i];
        }
        return data.dataset.clusters().filling(size, sums, 0);
    }

    private Check check(double[] theta) {
        if (check == null || check.order != order || Vectors.maxAbs(Vectors.minus(check.theta, theta)) > SAME_ERROR) {
            Evaluation own = evaluate(
                    theta, hasAnalyticHessian() || isLast(theta, Curvature.OBSERVED) ? Curvature.OBSERVED : guide());
            Evaluation finer = run(theta, Curvature.NONE, next(order), true);
            check = own.isFinite() && finer.isFinite()
                    ? compare(theta, own, finer)
                    : new Check(theta.clone(), order, 0, new double[theta.length], 0);
        }
        return check;
    }

    private Check compare(double[] theta, Evaluation own, Evaluation finer) {
        double[] change = Vectors.minus(finer.score, own.score);
        return new Check(
                theta.clone(),
                order,
                Math.abs(finer.logLikelihood - own.logLikelihood),
                change,
                Math.sqrt(Direction.of(own.information(), change).criterion() / unit()));
    }

    @Override
    public boolean refine(double[] theta) {
        double nodes = Math.pow(next(order), hierarchy.size());
        if (isNormal() || next(order) > MOST_ORDER || nodes > MOST_NODES || nodes * rows() > MOST_WORK) {
            return false;
        }
        Check found = check(theta);
        if (found.shift < SHIFT && found.height < unit() * Math.max(HEIGHT, HEIGHT_PER_ROW * rows())) {
            return false;
        }
        order = next(order);
        lastPoint = new double[0];
        return true;
    }

    private double rows() {
        return (double) data.dataset.rows();
    }

    @Override
    Optional<IntegrationNoise> error(double[] theta) {
        if (isNormal()) {
            return Optional.empty();
        }
        Matrix variance = new Matrix(theta.length, theta.length);
        variance.addOuterProduct(1, check(theta).score);
        return Optional.of(new IntegrationNoise(check(theta).height, variance));
    }

    @Override
    List<Warning> warnings() {
        return check == null || !(check.shift > NOTABLE_SHIFT)
                ? List.of()
                : List.of(Warnings.of(
                        Warning.Code.APPROXIMATION,
                        String.format(
                                Locale.ROOT,
                                "the quadrature has not settled at %d nodes, the most that this model can afford: more would move the estimates by %.2g standard errors; sample needs no quadrature",
                                order,
                                check.shift)));
    }

    @Override
    String description() {
        return isNormal()
                ? EXACT
                : "adaptive Gauss-Hermite quadrature on " + order + " nodes"
                        + (hierarchy.size() > 1 ? " in each of " + hierarchy.size() + " dimensions" : "");
    }

    @Override
    List<LevelEffects> effects(double[] theta) {
        int size = hierarchy.size();
        List<RandomFactor> factors = design.factors();
        double[][] means = new double[factors.size()][];
        double[][] covariances = new double[factors.size()][];
        Arrays.setAll(
                means,
                f -> new double[factors.get(f).grouping.size() * factors.get(f).size()]);
        Arrays.setAll(
                covariances, f -> new double[means[f].length * factors.get(f).size()]);
        overTiles(theta, order, true, 0, (rows, integral, _) -> {
            double[] mean = new double[rows.levels * size];
            double[] covariance = new double[mean.length * size];
            integral.moments(mean, covariance);
            for (int f = 0; f < factors.size(); f++) {
                boolean inner = factors.get(f).equals(hierarchy.inner());
                int d = factors.get(f).size();
                int from = inner ? size - d : 0;
                for (int h = 0; h < rows.levels; h++) {
                    int level = inner ? rows.tile.levels[h] : rows.tile.firstGroup + rows.tile.parents[h];
                    for (int a = 0; a < d; a++) {
                        int at = h * size + from + a;
                        means[f][level * d + a] = mean[at];
                        System.arraycopy(covariance, at * size + from, covariances[f], (level * d + a) * d, d);
                    }
                }
            }
        });
        return IntStream.range(0, factors.size())
                .mapToObj(f -> factors.get(f).effects(factors.get(f).root(theta), means[f], covariances[f]))
                .flatMap(List::stream)
                .toList();
    }

    @Override
    double independent() {
        return hierarchy.groups().size();
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED;
    }

    @Override
    public boolean hasAnalyticHessian() {
        return data.layout.equations == 1;
    }

    @Override
    public double rounding(double[] theta) {
        double own = pooled.likelihood().rounding(design.pooled(theta));
        return isNormal()
                ? DIGITS_LOST * own
                : own + LineSearch.roundingOf(unit() * LEAST_GAIN + 10 * (check == null ? 0 : check.height));
    }
}
