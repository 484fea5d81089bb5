package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.runtime.Call;
import io.ogive.internal.runtime.Helpers;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs passes on this machine's threads. The blocks are cut into slices by a rule that ignores the number of threads,
 * and the slices' statistics are summed in order, so the bits are the same on one thread and on many.
 */
public final class LocalRunner implements PassRunner, AutoCloseable {
    /** Enough work in a slice to repay waking a thread, unless its rows need a lattice: then one block is. */
    private static final int BLOCKS_IN_SLICE = 8;

    private static final int MOST_SLICES = 128;

    private final Dataset data;
    private final Machine machine;
    private final SegmentAllocator allocator;
    private final int threads;
    private final long rows;
    private final int blocksInSlice;
    private final List<Workspace> workspaces = new ArrayList<>();
    private final Optional<Executor> lent = Call.current().executor();
    private @Nullable ExecutorService pool;
    private @Nullable Helpers helpers;
    private boolean overwritten;

    /** The allocator must be safe to use from several threads. */
    public LocalRunner(Dataset data, Machine machine, SegmentAllocator allocator, int threads) {
        this.data = data;
        this.machine = machine;
        this.allocator = allocator;
        this.threads = threads;
        rows = data.rows();
        blocksInSlice = data.needsLattice() ? 1 : BLOCKS_IN_SLICE;
    }

    @Override
    public double[] run(Pass pass) {
        return run(pass, data.blocks());
    }

    private double[] run(Pass pass, List<Block> blocks) {
        Call.stopIfInterrupted();
        if (overwritten && !pass.overwritesRows()) {
            throw new IllegalStateException("the rows have been rounded to floats, and serve only Gibbs sweeps");
        }
        overwritten = pass.overwritesRows();
        if (blocks.isEmpty()) {
            return new double[pass.size()];
        }
        // A statistic as large as the data, such as scores by cluster, is not worth a copy for each slice.
        long affordable = Math.max(1, 16 * rows / Math.max(1, pass.size() / pass.parts()));
        int slices = (int) Math.min(Math.min(MOST_SLICES, affordable), Math.ceilDiv(blocks.size(), blocksInSlice));
        if (pass.isCostly()) {
            slices = Math.min(MOST_SLICES, blocks.size());
        }
        Job job = new Job(pass, blocks, slices);
        int seats = Math.min(threads, slices) - 1;
        if (seats <= 0) {
            job.work(workspace(0));
        } else {
            List<Workspace> bySeat =
                    IntStream.rangeClosed(0, seats).mapToObj(this::workspace).toList();
            helpers().share(seats, seat -> job.work(bySeat.get(seat)));
        }
        return job.total;
    }

    /** Runs so many independent tasks on the threads. */
    void each(int count, IntConsumer task) {
        AtomicInteger claimed = new AtomicInteger();
        IntConsumer work = _ -> {
            for (int next = claimed.getAndIncrement(); next < count; next = claimed.getAndIncrement()) {
                task.accept(next);
            }
        };
        if (Math.min(threads, count) > 1) {
            helpers().share(Math.min(threads, count) - 1, work);
        } else {
            work.accept(0);
        }
    }

    /** A runner for other blocks of the same model, which this one's threads serve until it is closed. */
    public PassRunner over(List<Block> blocks) {
        return pass -> run(pass, blocks);
    }

    private Workspace workspace(int thread) {
        while (workspaces.size() <= thread) {
            workspaces.add(new Workspace(data, machine, allocator));
        }
        return workspaces.get(thread);
    }

    private Helpers helpers() {
        if (helpers == null) {
            helpers = new Helpers(lent.orElseGet(this::startPool));
        }
        return helpers;
    }

    private Executor startPool() {
        pool = Executors.newFixedThreadPool(
                threads - 1, Thread.ofPlatform().daemon().name("ogive-pass-", 1).factory());
        return pool;
    }

    @Override
    public void close() {
        if (pool != null) {
            pool.shutdown();
        }
    }

    private static final class Job {
        final double[] total;
        private final Pass pass;
        private final List<Block> blocks;
        private final double[] @Nullable [] finished;
        private final AtomicInteger claimed = new AtomicInteger();
        private final Thread caller = Thread.currentThread();
        private int summed;

        Job(Pass pass, List<Block> blocks, int slices) {
            this.blocks = blocks;
            this.pass = pass;
            total = new double[pass.size()];
            finished = new double[slices][];
        }

        void work(Workspace workspace) {
            try {
                addSlices(workspace);
            } finally {
                // After a failure the other threads need not begin the slices that are left.
                claimed.set(finished.length);
            }
        }

        private void addSlices(Workspace workspace) {
            workspace.caller = caller;
            for (int slice = claimed.getAndIncrement(); slice < finished.length; slice = claimed.getAndIncrement()) {
                double[] statistic = new double[total.length];
                int end = (int) ((slice + 1L) * blocks.size() / finished.length);
                for (int b = (int) ((long) slice * blocks.size() / finished.length); b < end; b++) {
                    Block block = blocks.get(b);
                    if (pass.visits(block)) {
                        Call.stopIfInterrupted(caller);
                        workspace.clear();
                        pass.add(block, workspace, statistic);
                    }
                }
                finish(slice, statistic);
            }
        }

        private synchronized void finish(int slice, double[] statistic) {
            finished[slice] = statistic;
            while (summed < finished.length) {
                double[] next = finished[summed];
                if (next == null) {
                    return;
                }
                for (int i = 0; i < total.length; i++) {
                    total[i] += next[i];
                }
                finished[summed++] = null;
            }
        }
    }
}
