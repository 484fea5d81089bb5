package io.ogive.internal.predict;

import io.ogive.internal.family.LatentRows;
import io.ogive.internal.plan.ParameterId.Range;
import io.ogive.kernel.internal.scalar.Gauss;
import io.ogive.kernel.internal.scalar.ScalarRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The latent variable of one {@link Branch} at a time, for a family to predict from. Its columns are handed out again after
 * {@link #reset}, so that scoring a row allocates nothing. One thread owns an instance.
 */
final class PredictionRows implements LatentRows {
    /** A difference of two tails that is a smaller share of them, or a tail from here on, takes {@link ScalarRange}. */
    private static final double LEAST_SHARE = 0.01;

    private static final double FAR = 8;

    private final int n;

    /** Whether it has one row, and no log probability is wanted. */
    private final boolean plain;

    /** Null for the scalar functions, which serve single rows that no selector conditions. */
    private final @Nullable Boxes boxes;

    private final ScalarRange scalar = new ScalarRange();
    private final List<double[]> columns = new ArrayList<>();
    private final List<Range> ranges = new ArrayList<>();
    private int columnsTaken;
    private int rangesTaken;

    private double[] index = new double[0];
    private double[] sd = new double[0];
    private double[][] limits = new double[0][];
    private double[] cuts = new double[0];
    private double @Nullable [] floor;
    private double[] rho = new double[0];
    private @Nullable Range whole;

    /** The log probability of the whole range, with the selector at its level if there is one. */
    private double[] logWhole = new double[0];

    PredictionRows(int n, Boxes boxes) {
        this.n = n;
        this.boxes = boxes;
        plain = false;
    }

    /** For single rows. Only an average over several branches needs log probabilities. */
    PredictionRows(int branches) {
        n = 1;
        boxes = null;
        plain = branches == 1;
    }

    void reset() {
        columnsTaken = 0;
        rangesTaken = 0;
    }

    /** Turns to a branch, whose standardised selector, if it has one, lies above a floor and has some correlation with it. */
    void set(
            double[] means,
            double[] sds,
            double[][] rowLimits,
            double[] levelEnds,
            double @Nullable [] selectorFloor,
            double[] correlation) {
        index = means;
        sd = sds;
        limits = rowLimits;
        cuts = levelEnds;
        floor = selectorFloor;
        rho = correlation;
        whole = nextRange();
        integrate(limits[2], limits[3], whole);
        logWhole = whole.logProbability();
    }

    /** The log probability of the selector's level in a row. */
    double logLevel(int row) {
        return floor == null ? 0 : logWhole[row];
    }

    @Override
    public int size() {
        return n;
    }

    @Override
    public double[] index() {
        return index;
    }

    @Override
    public double[] limit(int which) {
        return limits[which];
    }

    @Override
    public double[] cuts() {
        return cuts;
    }

    @Override
    public double[] take() {
        if (columnsTaken == columns.size()) {
            columns.add(new double[n]);
        }
        return columns.get(columnsTaken++);
    }

    @Override
    public Range whole() {
        return Objects.requireNonNull(whole);
    }

    @Override
    public Range between(double[] low, double[] high) {
        Range range = nextRange();
        if (plain
                && logWhole[0] == 0
                && fillByTails(range, (low[0] - index[0]) / sd[0], (high[0] - index[0]) / sd[0])) {
            return range;
        }
        integrate(low, high, range);
        for (int row = 0; row < n; row++) {
            range.logProbability()[row] -= logWhole[row];
            range.probability()[row] = Math.min(1, StrictMath.exp(range.logProbability()[row]));
        }
        return range;
    }

    private Range nextRange() {
        if (rangesTaken == ranges.size()) {
            ranges.add(new Range(new double[n], new double[n], new double[n]));
        }
        return ranges.get(rangesTaken++);
    }

    /** The textbook formulas for a single row, which take no logarithm; false where they would lose digits. */
    private boolean fillByTails(Range range, double lower, double upper) {
        double probability = 0;
        double mean = Double.NaN;
        if (!(lower >= upper)) {
            double sign = lower + upper < 0 ? -1 : 1;
            double a = sign < 0 ? -upper : lower;
            double b = sign < 0 ? -lower : upper;
            double atA = Gauss.density(a);
            double atB = Gauss.density(b);
            double aboveA = a < 0 ? 1 - Gauss.smallerTail(a, atA) : Gauss.smallerTail(a, atA);
            probability = atB == 0 ? aboveA : aboveA - Gauss.smallerTail(b, atB);
            if (!(probability > LEAST_SHARE * aboveA && a < FAR)) {
                return false;
            }
            mean = index[0] + sd[0] * sign * (atA - atB) / probability;
        }
        range.probability()[0] = probability;
        range.mean()[0] = mean;
        return true;
    }

    /** The mean in a range, and its log probability without regard to truncation. */
    private void integrate(double[] low, double[] high, Range range) {
        double[] log = range.logProbability();
        double[] mean = range.mean();
        // The standardised ends stand in the result's columns until those are known.
        for (int row = 0; row < n; row++) {
            log[row] = (low[row] - index[row]) / sd[row];
            mean[row] = (high[row] - index[row]) / sd[row];
        }
        if (boxes == null) {
            integrateSingly(log, mean);
        } else {
            Boxes.Mass mass = boxes.range(log, mean, floor, rho);
            System.arraycopy(mass.log(), 0, log, 0, n);
            System.arraycopy(mass.mean(), 0, mean, 0, n);
        }
        for (int row = 0; row < n; row++) {
            mean[row] = Double.isFinite(log[row]) ? index[row] + sd[row] * mean[row] : Double.NaN;
        }
    }

    private void integrateSingly(double[] lowerThenLog, double[] upperThenMean) {
        for (int row = 0; row < n; row++) {
            double a = lowerThenLog[row];
            double b = upperThenMean[row];
            if (a < b && (Double.isFinite(a) || Double.isFinite(b))) {
                lowerThenLog[row] = scalar.set(a, b, b - a).logMass();
                upperThenMean[row] = scalar.mean();
            } else {
                lowerThenLog[row] = a < b ? 0 : a >= b ? Double.NEGATIVE_INFINITY : Double.NaN;
                upperThenMean[row] = 0;
            }
        }
    }
}
