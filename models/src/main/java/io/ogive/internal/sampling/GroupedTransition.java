package io.ogive.internal.sampling;

import io.ogive.LevelEffects;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.grouped.RowSweeper;
import io.ogive.internal.grouped.SweepRows;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.internal.scalar.Counters;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;

/** Data augmentation with random effects. The chains share the threads, and each makes its own {@link GroupedSweep}s. */
final class GroupedTransition implements Transition {
    /** A new chain's effects are zero, and these sweeps bring them to the posterior before the warm-up. */
    private static final int APPROACH_SWEEPS = 20;

    /** A single equation whose levels nearly all have rows on both sides forgets its start in a few dozen sweeps. */
    private static final int QUICK_WARMUP = 200;

    private static final double FEW_ONE_SIDED = 0.05;

    final List<GroupedState> states = new ArrayList<>();

    private final SweepRows rows;
    private final PosteriorDensity pooled;
    private final List<EffectsPrior> terms;
    private final SweepSchedule schedule;
    private final LevelSummary summary;
    private final Sampling options;
    private final Queue<GroupedSweep> idle = new ConcurrentLinkedQueue<>();

    GroupedTransition(
            SweepRows rows,
            PosteriorDensity pooled,
            List<EffectsPrior> terms,
            SweepSchedule schedule,
            Sampling options) {
        this.rows = rows;
        this.pooled = pooled;
        this.terms = terms;
        this.schedule = schedule;
        this.options = options;
        summary = new LevelSummary(rows);
        for (int chain = 0; chain < options.chains(); chain++) {
            states.add(GroupedState.of(rows, terms));
        }
    }

    @Override
    public Sampler sampler() {
        return Sampler.GIBBS;
    }

    @Override
    public int enoughWarmup() {
        boolean quick = rows.grams.length == 1
                && rows.effects.stream().allMatch(effect -> effect.oneSidedShare() < FEW_ONE_SIDED);
        return quick ? QUICK_WARMUP : Integer.MAX_VALUE;
    }

    @Override
    public void start(List<ChainState> chains) {
        chains.forEach(chain -> states.get(chain.index).setTheta(chain.theta, terms));
        sweep(chains, APPROACH_SWEEPS, ChainState::startKey, _ -> Move.DRAW);
    }

    @Override
    public void advance(List<ChainState> chains) {
        long iteration = chains.getFirst().done;
        // Reflections and draws take turns, and a draw comes last.
        sweep(
                chains,
                schedule.sweeps(),
                chain -> chain.key(chain.done),
                sweep -> (schedule.sweeps() - sweep) % 2 == 0 ? Move.REFLECT : Move.DRAW);
        if (iteration >= options.warmup()) {
            chains.forEach(chain -> summary.add(states.get(chain.index)));
        }
        schedule.observe(chains);
    }

    private void sweep(List<ChainState> chains, int count, ToLongFunction<ChainState> keys, IntFunction<Move> kinds) {
        Thread caller = Thread.currentThread();
        rows.design.data().each(chains.size(), c -> {
            ChainState chain = chains.get(c);
            GroupedState state = states.get(chain.index);
            GroupedSweep sweep =
                    Objects.requireNonNullElseGet(idle.poll(), () -> new GroupedSweep(rows, pooled, terms));
            for (int number = 0; number < count; number++) {
                Call.stopIfInterrupted(caller);
                sweep.run(state, Counters.key(keys.applyAsLong(chain), number), kinds.apply(number));
            }
            idle.add(sweep);
            chain.theta = state.theta(rows.design.size(), terms);
        });
    }

    @Override
    public List<LevelEffects> levelEffects() {
        return summary.effects((double) options.chains() * options.draws());
    }

    @Override
    public void saveShared(DataOutput out) throws IOException {
        schedule.save(out);
        for (double[] values : summary.arrays()) {
            Checkpoint.write(values, values.length, out);
        }
    }

    @Override
    public boolean restoreShared(DataInput in, int format) throws IOException {
        boolean sound = schedule.restore(in, rows.design.size());
        for (double[] values : summary.arrays()) {
            Checkpoint.read(in, values, values.length);
        }
        return sound;
    }

    @Override
    public void save(ChainState chain, DataOutput out) throws IOException {
        for (double[] values : states.get(chain.index).arrays()) {
            Checkpoint.write(values, values.length, out);
        }
        RowSweeper.write(rows, states.get(chain.index).errors(), out);
    }

    @Override
    public void restore(ChainState chain, DataInput in, int format) throws IOException {
        for (double[] values : states.get(chain.index).arrays()) {
            Checkpoint.read(in, values, values.length);
        }
        RowSweeper.read(rows, states.get(chain.index).errors(), in);
    }
}
