package io.ogive.internal.pass;

import io.ogive.Fitting;
import io.ogive.MemoryBudget;
import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packer;
import io.ogive.internal.data.Packing;
import io.ogive.internal.data.Panel;
import io.ogive.internal.runtime.CostModel;
import io.ogive.internal.runtime.HeapLimit;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.SegmentAllocator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** A model's blocks in internal units, with the memory and the threads that serve them until it is closed. */
public final class PackedData implements AutoCloseable {

    public final ModelSpec spec;
    public final Dataset dataset;
    public final Layout layout;
    public final PassRunner runner;

    private final Resources resources;

    /** Readies a view's blocks before each pass. */
    private final Runnable prepare;

    /** Null where the blocks are here. */
    private final @Nullable Remote remote;

    /** Whether it holds its blocks itself, as neither a view nor an outline does. */
    private final boolean holdsBlocks;

    private @Nullable List<Outliers> outliers;

    /**
     * What all views of the rows share.
     *
     * @param arena for scratch space, which stays in memory
     * @param store for whatever grows with the rows, which goes to disk past the budget
     */
    private record Resources(Machine machine, LocalRunner threads, Arena arena, Arena store) {}

    private PackedData(
            ModelSpec spec,
            Dataset dataset,
            Layout layout,
            Resources resources,
            PassRunner runner,
            Runnable prepare,
            @Nullable Remote remote,
            boolean holdsBlocks) {
        this.spec = spec;
        this.dataset = dataset;
        this.layout = layout;
        this.resources = resources;
        this.runner = runner;
        this.prepare = prepare;
        this.remote = remote;
        this.holdsBlocks = holdsBlocks;
    }

    /** Rows that other machines hold. It takes over the arena, and its own threads serve only subsamples. */
    public static PackedData of(
            ModelSpec spec, Dataset outline, Remote remote, Machine machine, int threads, Arena arena) {
        Resources resources = new Resources(
                machine,
                new LocalRunner(outline, machine, arena, threads),
                arena,
                MemoryBudget.defaults().openArena());
        return new PackedData(spec, outline, new Layout(outline), resources, remote, () -> {}, remote, false);
    }

    /** One part of a table, on the machine that holds it. Its owner frees it, so it is not to be closed. */
    public static PackedData ofPart(
            ModelSpec spec, Dataset part, Machine machine, LocalRunner runner, Arena arena, Arena store) {
        return new PackedData(
                spec,
                part,
                new Layout(part),
                new Resources(machine, runner, arena, store),
                runner,
                () -> {},
                null,
                false);
    }

    private PackedData view(Dataset view, Runnable before) {
        PassRunner plain = over(view.blocks());
        PassRunner prepared = pass -> {
            before.run();
            return plain.run(pass);
        };
        return new PackedData(spec, view, layout, resources, prepared, before, null, false);
    }

    /** The same rows with another structure for their correlations. It lasts until this is closed. */
    public PackedData with(Correlations correlations) {
        return new PackedData(
                spec, dataset, new Layout(dataset, correlations), resources, runner, prepare, remote, holdsBlocks);
    }

    /** A view of about so many rows, which lasts until this is closed. */
    public PackedData subsample(int rows) {
        if (remote != null) {
            return view(dataset.with(remote.subsample(rows, resources.arena)), prepare);
        }
        Panel panel = dataset.panel();
        Dataset fewer = panel == null
                ? dataset.subsample(rows)
                : panel.subsample(dataset, (int) Math.ceilDiv(dataset.rows(), rows), resources.arena);
        return view(fewer, prepare);
    }

    /** A view of the same rows under other weights, which an action puts in place before each pass. */
    public PackedData reweighted(List<Block> blocks, Runnable fillWeights) {
        return view(dataset.with(blocks), fillWeights);
    }

    /** A view of the equations up to one, as in {@link Dataset#upTo}. */
    public PackedData upTo(int last) {
        return view(dataset.upTo(last), prepare);
    }

    public List<Outliers> outliers() {
        if (outliers == null) {
            outliers = Outliers.find(dataset, runner);
        }
        return outliers;
    }

    /** Changes the internal units to suit the rows without outliers, and says whether it did. Earlier views then serve no more. */
    public boolean rebaseWithoutOutliers() {
        if (!holdsBlocks || outliers().isEmpty() || !outliers().stream().allMatch(Outliers::leaveDigits)) {
            return false;
        }
        for (Dataset.Term term : dataset.terms()) {
            int[] columns = outliers().stream()
                    .filter(found -> found.equation() == term.number())
                    .mapToInt(Outliers::column)
                    .toArray();
            if (columns.length > 0) {
                Conditioning.rebase(dataset, term, columns, runner, resources.arena);
            }
        }
        return true;
    }

    /** Runs passes over other blocks on the same threads. */
    public PassRunner over(List<Block> blocks) {
        return resources.threads.over(blocks);
    }

    /** Runs so many independent tasks on this machine's threads. */
    public void each(int count, IntConsumer task) {
        resources.threads.each(count, task);
    }

    public Machine machine() {
        return resources.machine;
    }

    /** Memory for a thread's few columns, which lasts until this is closed. */
    public SegmentAllocator scratch() {
        return resources.arena;
    }

    /** Memory within the budget, or else on disk, that lasts until this is closed. */
    public SegmentAllocator allocator() {
        return resources.store;
    }

    /**
     * Reads and packs the rows.
     *
     * @param passes about how many passes the job will take; with the size of the data it picks the kernel
     */
    public static PackedData open(ModelSpec spec, Kernel kernel, int threads, double passes) {
        return open(spec, kernel, threads, MemoryBudget.defaults(), passes, Packing.BY_PATTERN, _ -> {});
    }

    /** The same under a fit's options. */
    public static PackedData open(ModelSpec spec, Fitting options, double passes) {
        return open(spec, options.kernel(), options.threads(), options.memory(), passes, Packing.BY_PATTERN, _ -> {});
    }

    /**
     * The same within any budget.
     *
     * @param inspector sees the blocks in the user's units, before the back end has rounded anything
     */
    public static PackedData open(
            ModelSpec spec,
            Kernel kernel,
            int threads,
            MemoryBudget memory,
            double passes,
            Packing packing,
            Consumer<Dataset> inspector) {
        HeapLimit.requireColumns(spec.equations().stream()
                .mapToInt(equation -> equation.allRegressors().size())
                .sum());
        Machine machine = Machine.of(kernel, isLarge(spec, spec.rows(), passes));
        Arena arena = Arena.ofShared();
        Arena store = memory.openArena();
        LocalRunner runner = null;
        try {
            Dataset packed = Packer.pack(spec, packing, store);
            inspector.accept(packed);
            runner = new LocalRunner(packed, machine, arena, threads);
            Conditioning.run(packed, runner, arena);
            return new PackedData(
                    spec,
                    packed,
                    new Layout(packed),
                    new Resources(machine, runner, arena, store),
                    runner,
                    () -> {},
                    null,
                    true);
        } catch (RuntimeException | Error failure) {
            if (runner != null) {
                runner.close();
            }
            store.close();
            arena.close();
            throw failure;
        }
    }

    /** Whether so many passes over so many rows repay the start-up of the vector kernel. */
    public static boolean isLarge(ModelSpec spec, long rows, double passes) {
        int columns = spec.equations().stream()
                .mapToInt(equation -> equation.regressors().size())
                .sum();
        return CostModel.isLarge(
                rows, columns, passes * CostModel.ofPass(spec.equations().size(), spec.limitedEquations()));
    }

    public Design design(int equation) {
        return dataset.designs().get(equation);
    }

    /** Room for the latent values of some Gibbs chains, which lasts until this is closed. */
    public LatentState newLatentState(int chains, boolean floats) {
        return new LatentState(dataset, chains, floats, resources.store);
    }

    /** Whether single rows can be read here. */
    public boolean isLocal() {
        return remote == null;
    }

    public Backend backend() {
        return remote == null ? resources.machine.describe() : remote.backend();
    }

    /** The rows used, or the sum of their frequency weights. */
    public double observations() {
        return spec.samplingWeights() ? (double) dataset.rows() : dataset.weight();
    }

    /** The weight of a typical row, where weights leave the log-likelihood's scale arbitrary. */
    public double unitWeight() {
        double mean = dataset.weight() / (double) dataset.rows();
        return spec.samplingWeights() ? mean : Math.min(1, mean);
    }

    @Override
    public void close() {
        resources.threads.close();
        resources.store.close();
        resources.arena.close();
    }
}
