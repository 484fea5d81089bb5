package io.ogive.internal.sampling;

import io.ogive.Sampling;
import io.ogive.internal.model.ModelPlan;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * How many Gibbs sweeps make an iteration. The warm-up measures the autocorrelation time of the slowest parameter, and the kept
 * draws then take enough sweeps to bring it down to a few draws. That number is fixed before the first kept draw, and follows
 * from the chains alone.
 */
final class SweepSchedule {
    /** With 4,000 draws, R-hat then stays under 1.01 for hundreds of parameters. */
    private static final double WANTED_TIME = 2;

    /** The warm-up checks after so many iterations that they are long enough to measure with. */
    private static final int WINDOW = 100;

    private static final double LONGEST_MEASURED_TIME = 20;
    private static final int GROWTH = 4;
    private static final int LEAST_HISTORY = 40;
    private static final int MOST_HISTORY = 1_000;
    private static final int MOST_SWEEPS = 256;

    /** The latent values that one draw may cost, which is about a thirtieth of a second. */
    private static final double MOST_WORK = 1e7;

    /** In the warm-up, one sweep in so many draws the parameters afresh. */
    private static final int REFRESH = 4;

    private final int most;
    private final int chains;

    /** The iteration at which the number is fixed. */
    private final int end;

    private int sweeps = 1;
    private boolean settled;

    /** Each chain's θ in turn, at each iteration since the number last changed. */
    private final List<double[]> history = new ArrayList<>();

    private SweepSchedule(int most, int chains, int warmup) {
        this.most = most;
        this.chains = chains;
        end = warmup;
        settled = most < 2 || warmup < LEAST_HISTORY;
    }

    static SweepSchedule fixed(int sweeps) {
        SweepSchedule schedule = new SweepSchedule(1, 0, 0);
        schedule.sweeps = sweeps;
        return schedule;
    }

    static SweepSchedule tuned(ModelPlan model, Sampling options) {
        return new SweepSchedule(most(model), options.chains(), options.warmup());
    }

    /** On other machines a sweep is a job, and each is kept in case a part is lost, so there the user sets their number. */
    static int most(ModelPlan model) {
        return model.data().isLocal() ? (int) Math.clamp(MOST_WORK / work(model), 1, MOST_SWEEPS) : 1;
    }

    /** A sweep's cost in latent values, with that of the covariance's move. */
    static double work(ModelPlan model) {
        int equations = model.data().layout.equations;
        double rows = (double) model.data().dataset.rows();
        double evaluations = 5 + 2 * CovarianceDraw.stepsInQuarterTurn(equations, rows);
        // Measured up to fifty equations, over which OpenBLAS gains nearly as fast as the order grows.
        return equations * rows + evaluations * (500 + 16 * equations * equations);
    }

    int sweeps() {
        return sweeps;
    }

    /** Reflections halve a slow parameter's autocorrelation time, but leave a fast one's distance from its mean as it was. */
    Move move(long iteration, int sweep) {
        boolean fresh = settled ? sweep == sweeps - 1 : (iteration * sweeps + sweep) % REFRESH == 0;
        return fresh ? Move.DRAW : Move.REFLECT;
    }

    /** Hears where an iteration has left all the chains. */
    void observe(List<ChainState> running) {
        long done = running.getFirst().done + 1;
        if (settled || (sweeps == most && done <= end - MOST_HISTORY)) {
            return;
        }
        running.forEach(chain -> history.add(chain.theta));
        if (history.size() > MOST_HISTORY * chains) {
            history.subList(0, chains).clear();
        }
        if (done == end) {
            sweeps = (int) Math.clamp(Math.ceil(sweeps * longestTime() / WANTED_TIME), 2, most);
            settled = true;
            history.clear();
        } else if (history.size() == WINDOW * chains
                && done + WINDOW <= end
                && sweeps * GROWTH <= most
                && longestTime() > LONGEST_MEASURED_TIME) {
            sweeps *= GROWTH;
            history.clear();
        }
    }

    /** The largest integrated autocorrelation time, in iterations, without the first tenth of the history. */
    private double longestTime() {
        int iterations = history.size() / chains;
        int half = (iterations - iterations / 10) / 2;
        int first = iterations - 2 * half;
        double longest = 1;
        double[][] halves = new double[2 * chains][half];
        for (int p = 0; p < history.getFirst().length; p++) {
            for (int i = 0; i < 2 * half * chains; i++) {
                int t = i / chains;
                halves[2 * (i % chains) + t / half][t % half] = history.get(first * chains + i)[p];
            }
            double time = 2.0 * half * chains / new Chains(halves).effectiveSize();
            longest = time > longest ? time : longest;
        }
        return longest;
    }

    void save(DataOutput out) throws IOException {
        out.writeInt(sweeps);
        out.writeBoolean(settled);
        out.writeInt(history.size());
        for (double[] theta : history) {
            for (double value : theta) {
                out.writeDouble(value);
            }
        }
    }

    /** False if what it reads cannot be a schedule. */
    boolean restore(DataInput in, int coordinates) throws IOException {
        sweeps = in.readInt();
        // A run with no tuning of its own goes on with the number that it finds.
        settled |= in.readBoolean();
        int count = in.readInt();
        for (int i = 0; i < count; i++) {
            double[] theta = new double[coordinates];
            for (int p = 0; p < coordinates; p++) {
                theta[p] = in.readDouble();
            }
            history.add(theta);
        }
        return sweeps >= 1 && sweeps <= MOST_SWEEPS;
    }
}
