package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Seeded starts for a mixture. The first few separate the classes in one mean or one log σ. In the rest each class is
 * drawn from N(θ, (mI)⁻¹), for the pooled fit θ, one row's information I and a small m, which suits any model in any
 * units.
 */
final class StartingValues {
    /** Keeps these random numbers apart from the others of a fit. */
    private static final long PURPOSE = -5;

    /** The values of m, in rows for each parameter, used in turn. */
    private static final double[] ROWS_PER_PARAMETER = {1, 2.5, 0.5};

    /**
     * The perturbation that splits a class, as a fraction of a start's, since a class is narrower than the pooled fit.
     */
    private static final double SPLIT = 0.3;

    /**
     * A narrow class is tried at so many random locations, and at as many within {@link #REACH} σ of the pooled mean.
     */
    private static final int LOCATIONS = 31;

    private static final double REACH = 3;
    private static final double TIGHT_LOG_SD = -2.3;
    private static final double LOOSE_LOG_SD = -1.6;
    private static final double NARROW_SHARE = 0.04;
    private static final int NARROW_STARTS = 2;

    private static final int MOST_AXES = 4;
    private static final int MOST_HALVINGS = 20;

    private final MixtureProblem problem;
    private final MixtureLayout layout;
    private final Component.Pooled pooled;
    private final Cholesky information;
    private final long key;
    private final List<double[]> axes;

    StartingValues(MixtureProblem problem, long seed) {
        this.problem = problem;
        layout = problem.layout;
        pooled = problem.component.pooled();
        int[] own = Vectors.range(0, layout.own());
        Cholesky factor = Cholesky.of(pooled.information().select(own, own));
        information = factor == null ? Cholesky.require(Matrix.identity(layout.own())) : factor;
        key = Counters.key(seed, PURPOSE);
        axes = Stream.concat(pooled.shifts().stream(), pooled.scales().stream())
                .limit(MOST_AXES)
                .toList();
    }

    double[] get(int start) {
        double[] theta = new double[layout.size()];
        for (int k = 0; k < layout.classes(); k++) {
            double[] move = layout.classes() == 1 ? new double[layout.perClass()] : move(start, k);
            double[] own = Vectors.plus(pooled.theta(), 1, move);
            for (int i = 1; i <= MOST_HALVINGS && !problem.component.isFeasible(own); i++) {
                own = Vectors.plus(pooled.theta(), i < MOST_HALVINGS ? Math.scalb(1.0, -i) : 0, move);
            }
            theta = layout.withClass(theta, k, own);
        }
        return theta;
    }

    /**
     * A split-and-merge move from a local maximum: one class is dropped, the smallest first, and another split in two.
     */
    double[] split(double[] theta, int attempt) {
        int classes = layout.classes();
        int[] order = problem.parameterization().order(theta);
        int dropped = classes - 1 - attempt / (classes - 1) % classes;
        int toSplit = attempt % (classes - 1);
        int from = order[toSplit < dropped ? toSplit : toSplit + 1];
        double[] own = layout.ofClass(theta, from);
        double[] move = Vectors.times(SPLIT, move(MOST_AXES + attempt, classes));
        double[] shares = layout.shares(theta);
        shares[from] /= 2;
        shares[order[dropped]] = shares[from];
        double[] next = layout.withClass(layout.withShares(theta, shares), order[dropped], Vectors.plus(own, 1, move));
        return problem.isFeasible(next) ? next : get(MOST_AXES + attempt);
    }

    private double[] move(int start, int type) {
        if (start < axes.size()) {
            return Vectors.times(Gauss.quantile((type + 0.5) / layout.classes()), axes.get(start));
        }
        long stream = Counters.key(Counters.key(key, start), type);
        double[] normals = new double[layout.own()];
        Arrays.setAll(normals, p -> Gauss.quantile(Counters.uniform(stream, Counters.tag(p))));
        double rows = ROWS_PER_PARAMETER[start % ROWS_PER_PARAMETER.length] * layout.own();
        double[] move =
                Arrays.copyOf(Vectors.times(1 / Math.sqrt(rows), information.solveFactor(normals)), layout.perClass());
        return start % 2 == 0
                ? move
                : problem.component
                        .withoutLevels()
                        .map(filter -> filter.apply(move))
                        .orElse(move);
    }

    /**
     * A local maximum with each factor's coefficients reset to the pooled fit's; empty without factors. The classes can
     * be swapped within one level, or a rare level lack a class, and no local search undoes that.
     */
    Optional<double[]> withPooledLevels(double[] theta) {
        return problem.component
                .withoutLevels()
                .map(filter -> {
                    double[] next = theta;
                    for (int k = 0; k < layout.classes(); k++) {
                        double[] change = filter.apply(Vectors.minus(layout.ofClass(theta, k), pooled.theta()));
                        next = layout.withClass(next, k, Vectors.plus(pooled.theta(), 1, change));
                    }
                    return next;
                })
                .filter(problem::isFeasible);
    }

    /**
     * A local maximum with its smallest class replaced by a small, narrow one, which no wide start would find. These
     * are the candidate locations with the highest likelihood.
     */
    List<double[]> withNarrowClass(double[] theta) {
        if (pooled.scales().isEmpty()) {
            return List.of();
        }
        int dropped = problem.parameterization().order(theta)[layout.classes() - 1];
        double[] shares = layout.shares(theta);
        shares[dropped] = NARROW_SHARE * (1 - shares[dropped]);
        double[] rest = layout.withShares(
                layout.classes() == 2 ? layout.withClass(theta, 1 - dropped, pooled.theta()) : theta, shares);
        List<double[]> starts = new ArrayList<>(highest(
                rest, dropped, LOOSE_LOG_SD, location -> move(MOST_AXES + 2 * location + 1, layout.classes() + 1)));
        if (!pooled.shifts().isEmpty()) {
            starts.addAll(highest(
                    rest,
                    dropped,
                    TIGHT_LOG_SD,
                    location -> Vectors.times(
                            REACH * (2.0 * location / (LOCATIONS - 1) - 1),
                            pooled.shifts().getLast())));
        }
        return starts;
    }

    private List<double[]> highest(double[] rest, int type, double logSd, IntFunction<double[]> moves) {
        Map<Double, double[]> byLogLikelihood = new TreeMap<>(Comparator.reverseOrder());
        for (int location = 0; location < LOCATIONS; location++) {
            double[] move = moves.apply(location);
            Arrays.setAll(move, p -> isScale(p) ? logSd : move[p]);
            double[] start = layout.withClass(rest, type, Vectors.plus(pooled.theta(), 1, move));
            problem.exactMemberships(start, MembershipPass.Sink.NONE)
                    .map(problem::logLikelihood)
                    .filter(Double::isFinite)
                    .ifPresent(logLikelihood -> byLogLikelihood.put(logLikelihood, start));
        }
        return byLogLikelihood.values().stream().limit(NARROW_STARTS).toList();
    }

    private boolean isScale(int parameter) {
        return pooled.scales().stream().anyMatch(scale -> scale[parameter] != 0);
    }
}
