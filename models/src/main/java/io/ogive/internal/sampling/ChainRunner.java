package io.ogive.internal.sampling;

import io.ogive.DrawListener;
import io.ogive.Sampling;
import io.ogive.internal.call.Call;
import io.ogive.internal.inference.Parameterization;
import io.ogive.kernel.internal.Counters;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Runs the chains one after another, tells the listener of each draw, and saves and resumes checkpoints. */
record ChainRunner(
        Transition transition,
        Parameterization names,
        Sampling options,
        @Nullable Checkpoint checkpoint) {
    private static final int START = -1;

    /**
     * Returns the draws by parameter, chain and draw.
     *
     * @param starts gives a chain's first point from a key
     */
    double[][][] run(LongFunction<double[]> starts) {
        int warmup = options.warmup();
        long length = (long) warmup + options.draws();
        Run run = new Run(names.entries().size(), options.chains(), options.draws());
        if (checkpoint != null) {
            checkpoint.restore(run, transition);
        }
        DrawListener listener = options.listener();
        listener.begin(
                names.entries().stream().map(Parameterization.Entry::name).toList());
        replay(run, listener);
        while (run.done < length || run.chain < options.chains() - 1) {
            Call.stopIfInterrupted();
            if (run.done == length) {
                run.chain++;
                run.done = 0;
            }
            long key = Counters.key(options.seed(), run.chain);
            if (run.done == 0) {
                run.theta = starts.apply(Counters.key(key, START));
            }
            run.theta = transition.next(run.theta, Counters.key(key, run.done++));
            if (run.done > warmup) {
                keep(run, (int) (run.done - warmup - 1), listener);
            }
            long finished = run.chain * length + run.done;
            listener.progress(finished, options.chains() * length);
            if (checkpoint != null
                    && (finished == options.chains() * length
                            || checkpoint.store().isDue())) {
                checkpoint.save(run, transition);
            }
        }
        return run.draws;
    }

    private void keep(Run run, int draw, DrawListener listener) {
        double[] values = names.values(run.theta);
        for (int p = 0; p < values.length; p++) {
            run.draws[p][run.chain][draw] = values[p];
        }
        listener.draw(run.chain, draw, values);
    }

    /** A listener hears every draw once and in order, also those from before a checkpoint. */
    private void replay(Run run, DrawListener listener) {
        for (int chain = 0; chain <= run.chain; chain++) {
            for (int draw = 0; draw < run.kept(chain, options.warmup()); draw++) {
                double[] values = new double[run.draws.length];
                for (int p = 0; p < values.length; p++) {
                    values[p] = run.draws[p][chain][draw];
                }
                listener.draw(chain, draw, values);
            }
        }
    }
}
