package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.Counters;
import io.ogive.kernel.internal.Gauss;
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
 * Seeded starts. The first spread the classes along the axes in which classes often differ. In the others each class is
 * the pooled fit plus the error that a fit to a handful of rows would have, which works for any model in any units.
 */
final class Starts {
    /** Keeps these random numbers apart from the others of a fit. */
    private static final long PURPOSE = -5;

    /** The sizes of that handful, in rows for each parameter, by turns. */
    private static final double[] ROWS_PER_PARAMETER = {1, 2.5, 0.5};

    /** A class is narrower than the pooled fit, so its halves part by this share of a usual move. */
    private static final double SPLIT = 0.3;

    /** A narrow class is tried in so many random places, and as many within {@link #REACH} σ of the pooled mean. */
    private static final int PLACES = 31;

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

    Starts(MixtureProblem problem, long seed) {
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

    /** A local maximum in which one class, the smallest first, is given up so that another can be split in two. */
    double[] split(double[] theta, int attempt) {
        int classes = layout.classes();
        int[] order = problem.parameterization().order(theta);
        int lost = classes - 1 - attempt / (classes - 1) % classes;
        int parted = attempt % (classes - 1);
        int from = order[parted < lost ? parted : parted + 1];
        double[] own = layout.ofClass(theta, from);
        double[] move = Vectors.times(SPLIT, move(MOST_AXES + attempt, classes));
        double[] shares = layout.shares(theta);
        shares[from] /= 2;
        shares[order[lost]] = shares[from];
        double[] next = layout.withClass(layout.withShares(theta, shares), order[lost], Vectors.plus(own, 1, move));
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
     * A local maximum whose classes agree again on each level of a factor; empty without factors. The rows of one level can have
     * their classes exchanged, or a rare level none, and stay so through any climb.
     */
    Optional<double[]> levelled(double[] theta) {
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
     * A local maximum whose smallest class gives way to a small and narrow one, which no wide start would find. Of many places
     * for it, along the shifts and at random, these have the highest likelihood.
     */
    List<double[]> narrow(double[] theta) {
        if (pooled.scales().isEmpty()) {
            return List.of();
        }
        int lost = problem.parameterization().order(theta)[layout.classes() - 1];
        double[] shares = layout.shares(theta);
        shares[lost] = NARROW_SHARE * (1 - shares[lost]);
        double[] rest = layout.withShares(
                layout.classes() == 2 ? layout.withClass(theta, 1 - lost, pooled.theta()) : theta, shares);
        List<double[]> starts = new ArrayList<>(
                highest(rest, lost, LOOSE_LOG_SD, place -> move(MOST_AXES + 2 * place + 1, layout.classes() + 1)));
        if (!pooled.shifts().isEmpty()) {
            starts.addAll(highest(
                    rest,
                    lost,
                    TIGHT_LOG_SD,
                    place -> Vectors.times(
                            REACH * (2.0 * place / (PLACES - 1) - 1),
                            pooled.shifts().getLast())));
        }
        return starts;
    }

    private List<double[]> highest(double[] rest, int type, double logSd, IntFunction<double[]> moves) {
        Map<Double, double[]> byHeight = new TreeMap<>(Comparator.reverseOrder());
        for (int place = 0; place < PLACES; place++) {
            double[] move = moves.apply(place);
            Arrays.setAll(move, p -> isScale(p) ? logSd : move[p]);
            double[] start = layout.withClass(rest, type, Vectors.plus(pooled.theta(), 1, move));
            double height = problem.logLikelihood(start);
            if (Double.isFinite(height)) {
                byHeight.put(height, start);
            }
        }
        return byHeight.values().stream().limit(NARROW_STARTS).toList();
    }

    private boolean isScale(int parameter) {
        return pooled.scales().stream().anyMatch(scale -> scale[parameter] != 0);
    }
}
