package io.ogive.testing;

import static io.ogive.testing.Naive.NORMAL;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.ExponentialDuration;
import io.ogive.IntervalRegression;
import io.ogive.Linear;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import io.ogive.TruncatedRegression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Each single-equation model beside its textbook likelihood, which shares no code with Ogive. The response of the data
 * is the latent value. Columns 0 and 1 are regressors, and column 2 sets a row's offset, limits and kind of cell.
 */
public enum Example {
    LINEAR,
    PROBIT,
    /** Two limits that vary by row. */
    TOBIT,
    /** Values, ranges of width 1 and 1e-9, and ranges that are open on either side. */
    INTERVAL,
    ORDERED,
    TRUNCATED,
    /** Two limits that vary by row, of which the upper is sometimes infinite. */
    TRUNCATED_TWICE,
    /** Truncated and censored from below. */
    TRUNCATED_SAME_SIDE,
    /** Truncated from below and censored from above. */
    TRUNCATED_OTHER_SIDE,
    EXPONENTIAL;

    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double[] CUTS = {-0.8, 0, 0.5, 1.4};
    private static final double NARROW = 1e-9;

    /** A latent value that stands for one outcome, and the length that turns its likelihood into a probability. */
    public record Outcome(double y, double length) {}

    /** Draws rows, and keeps those inside the truncation limits. */
    public Data sample(long seed, int rows) {
        Data all = Data.simulate(seed, rows, 1, 0.3, 0.6, -0.4, 0.3);
        return all.filter(i -> all.y()[i] > floor(all.x()[i]) && all.y()[i] < ceiling(all.x()[i]));
    }

    public boolean isTruncated() {
        return name().startsWith("TRUNCATED");
    }

    public Equation on(Data data) {
        return on(data, 1, 0);
    }

    /** The model with its first regressor multiplied and shifted. */
    public Equation on(Data data, double scale, double shift) {
        Regressors x = Regressors.intercept()
                .with("x1", column(data, row -> scale * row[0] + shift))
                .with("x2", column(data, row -> row[1]))
                .offset(column(data, Example::offset));
        Column y = Column.of(data.y());
        Tobit censored = Tobit.of(y, x).lower(column(data, this::lower)).upper(column(data, this::upper));
        return switch (this) {
            case LINEAR -> Linear.of(y, x);
            case PROBIT -> Probit.of(Column.of(data.byRow(i -> data.y()[i] > 0 ? 1 : 0)), x);
            case TOBIT -> censored;
            case INTERVAL -> IntervalRegression.of(end(data, 0), end(data, 1), x);
            case ORDERED -> OrderedProbit.of(Column.of(data.byRow(i -> level(data.y()[i]))), x);
            case TRUNCATED -> TruncatedRegression.of(y, x).lower(-0.7);
            case TRUNCATED_TWICE ->
                TruncatedRegression.of(y, x).lower(column(data, this::floor)).upper(column(data, this::ceiling));
            case TRUNCATED_SAME_SIDE, TRUNCATED_OTHER_SIDE ->
                TruncatedRegression.of(censored).lower(column(data, this::floor));
            case EXPONENTIAL ->
                ExponentialDuration.of(
                        Column.of(data.byRow(i -> time(data.y()[i]))),
                        Column.of(data.byRow(i -> data.y()[i] > 0 ? 1 : 0)),
                        x);
        };
    }

    public ToDoubleFunction<double[]> logLikelihood(Data data, double[] weights) {
        return values -> Arrays.stream(data.byRow(i -> weights[i] * row(values, data.y()[i], data.x()[i])))
                .sum();
    }

    /** One row's log-likelihood at the reported parameters. */
    public double row(double[] values, double y, double[] x) {
        if (this == ORDERED) {
            double mean = values[0] * x[0] + values[1] * x[1] + offset(x);
            int level = level(y);
            return logMass(
                    level == 0 ? -INFINITY : values[level + 1],
                    level == CUTS.length ? INFINITY : values[level + 2],
                    mean,
                    1);
        }
        double mean = values[0] + values[1] * x[0] + values[2] * x[1] + offset(x);
        if (this == EXPONENTIAL) {
            return (y > 0 ? mean : 0) - time(y) * Math.exp(mean);
        }
        double sd = this == PROBIT ? 1 : values[3];
        double[] cell = cell(y, x);
        return logMass(cell[0], cell[1], mean, sd) - logMass(floor(x), ceiling(x), mean, sd);
    }

    /** All that a row could show, with two-point Gauss rules over the values that would be seen. */
    public List<Outcome> outcomes(double[] x) {
        List<Outcome> outcomes = new ArrayList<>();
        if (this == PROBIT || this == ORDERED) {
            double[] latent = this == PROBIT ? new double[] {-1, 1} : new double[] {-1, -0.4, 0.2, 1, 2};
            return Arrays.stream(latent).mapToObj(y -> new Outcome(y, 1)).toList();
        }
        for (double limit : new double[] {lower(x), upper(x)}) {
            if (Double.isFinite(limit)) {
                outcomes.add(new Outcome(limit, 1));
            }
        }
        double from = Math.max(-14, Math.max(floor(x), lower(x)));
        double half = (Math.min(14, Math.min(ceiling(x), upper(x))) - from) / 400;
        for (int odd = 1; odd < 400; odd += 2) {
            outcomes.add(new Outcome(from + half * (odd - 1 / Math.sqrt(3)), half));
            outcomes.add(new Outcome(from + half * (odd + 1 / Math.sqrt(3)), half));
        }
        return outcomes;
    }

    private double[] cell(double y, double[] x) {
        if (this == PROBIT || (this == INTERVAL && x[2] > 0.5)) {
            return y > 0 ? new double[] {0, INFINITY} : new double[] {-INFINITY, 0};
        }
        if (this == INTERVAL && x[2] > -1) {
            return x[2] > -0.5 ? new double[] {Math.floor(y), Math.floor(y) + 1} : new double[] {y, y + NARROW};
        }
        if (y <= lower(x)) {
            return new double[] {floor(x), lower(x)};
        }
        return y >= upper(x) ? new double[] {upper(x), ceiling(x)} : new double[] {y, y};
    }

    /** The density of a value; the midpoint rule for a narrow range. */
    private static double logMass(double low, double high, double mean, double sd) {
        if (high - low < 2 * NARROW) {
            return NORMAL.logDensity((0.5 * (low + high) - mean) / sd) + Math.log((low == high ? 1 : high - low) / sd);
        }
        return Math.log(NORMAL.probability((low - mean) / sd, (high - mean) / sd));
    }

    private double lower(double[] x) {
        return this == TOBIT || this == TRUNCATED_SAME_SIDE ? -0.2 + 0.1 * Math.sin(x[2]) : -INFINITY;
    }

    private double upper(double[] x) {
        return this == TOBIT || this == TRUNCATED_OTHER_SIDE ? 1.5 + 0.2 * Math.cos(x[2]) : INFINITY;
    }

    private double floor(double[] x) {
        if (this == TRUNCATED) {
            return -0.7;
        }
        return isTruncated() ? -1 + 0.3 * Math.cos(5 * x[2]) : -INFINITY;
    }

    private double ceiling(double[] x) {
        return this == TRUNCATED_TWICE && x[2] < 0.5 ? 2 + 0.3 * Math.sin(x[2]) : INFINITY;
    }

    private static double offset(double[] x) {
        return 0.3 * x[2];
    }

    private static double time(double y) {
        return -Math.log(NORMAL.cumulativeProbability(Math.max(y, 0)));
    }

    private static int level(double y) {
        return (int) Arrays.stream(CUTS).filter(cut -> cut < y).count();
    }

    private Column end(Data data, int side) {
        return Column.of(data.byRow(i -> cell(data.y()[i], data.x()[i])[side]));
    }

    private static Column column(Data data, ToDoubleFunction<double[]> ofRow) {
        return Column.of(data.byRow(i -> ofRow.applyAsDouble(data.x()[i])));
    }
}
