package io.ogive.internal.grouped;

import io.ogive.LevelEffects;
import io.ogive.Warning;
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
import io.ogive.internal.plan.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
    private final GroupParts parts;
    private int order;

    private double[] lastPoint = new double[0];
    private Curvature lastCurvature = Curvature.NONE;
    private Evaluation last = Evaluation.INFEASIBLE;
    private @Nullable Check check;

    /** What the next rule changes at a point. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Check(double[] theta, int order, double height, double[] score, double shift) {}

    QuadratureLikelihood(RandomDesign design, PackedProblem pooled, Hierarchy hierarchy, GroupParts parts) {
        super(design, pooled);
        this.hierarchy = hierarchy;
        this.parts = parts;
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

    private GroupPart.Point point(double[] theta, int nodes, boolean adapts) {
        return new GroupPart.Point(theta, pooled.rows(design.pooled(theta)), nodes, adapts);
    }

    private Evaluation run(double[] theta, Curvature curvature, int nodes, boolean adapts) {
        if (!isFeasible(theta)) {
            return Evaluation.INFEASIBLE;
        }
        try {
            GroupPart.Point at = point(theta, nodes, adapts);
            double[] sums = parts.sum(part -> part.derivatives(at, curvature));
            DerivativePass pooledPass = GroupPart.pooledPass(at.model(), curvature);
            int size = theta.length;
            int matrix = pooledPass.size() + size;
            Matrix information = curvature == Curvature.CLUSTERED
                    ? data.dataset.clusters().filling(size, sums, matrix + size * size)
                    : Matrix.copyOf(size, size, sums, matrix).mirrorUpper();
            information.addLeading(pooledPass.information(sums));
            return new Evaluation(
                    sums[0] + pooled.logJacobian(), Arrays.copyOfRange(sums, matrix - size, matrix), information);
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        int[] feasible = IntStream.range(0, points.size())
                .filter(i -> isFeasible(points.get(i)))
                .toArray();
        List<GroupPart.Point> all = Arrays.stream(feasible)
                .mapToObj(i -> point(points.get(i), order, true))
                .toList();
        double[] sums =
                parts.sum(part -> all.stream().mapToDouble(part::logLikelihood).toArray());
        double[] values = new double[points.size()];
        Arrays.fill(values, Double.NEGATIVE_INFINITY);
        for (int k = 0; k < feasible.length; k++) {
            values[feasible[k]] = Double.isNaN(sums[k]) ? Double.NEGATIVE_INFINITY : sums[k] + pooled.logJacobian();
        }
        return values;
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
        if (isNormal()
                || next(order) > MOST_ORDER
                || nodes > MOST_NODES
                || (data.isLocal() && nodes * rows() > MOST_WORK)) {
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
        GroupPart.Point at = point(theta, order, true);
        List<GroupPart.EffectMoments[]> found = parts.map(part -> part.effects(at));
        List<LevelEffects> all = new ArrayList<>();
        for (int f = 0; f < design.factors().size(); f++) {
            RandomFactor factor = design.factors().get(f);
            int d = factor.size();
            double[] means = new double[factor.grouping.size() * d];
            double[] covariances = new double[means.length * d];
            for (GroupPart.EffectMoments[] part : found) {
                for (int own = 0; own < part[f].levels().length; own++) {
                    int level = found.size() == 1
                            ? own
                            : Arrays.binarySearch(factor.grouping.values, part[f].levels()[own]);
                    System.arraycopy(part[f].means(), own * d, means, level * d, d);
                    System.arraycopy(part[f].covariances(), own * d * d, covariances, level * d * d, d * d);
                }
            }
            all.addAll(factor.effects(factor.root(theta), means, covariances));
        }
        return all;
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
