package io.ogive.internal.shard;

import io.ogive.MemoryBudget;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Excerpt;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packer;
import io.ogive.internal.data.Survey;
import io.ogive.internal.grouped.GroupPart;
import io.ogive.internal.grouped.GroupParts;
import io.ogive.internal.grouped.RandomSource;
import io.ogive.internal.grouped.SlopeMoments;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Conditioning;
import io.ogive.internal.pass.LatentState;
import io.ogive.internal.pass.LocalRunner;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One part of a table, packed on the machine that runs its passes. One thread at a time uses it. */
final class Shard implements AutoCloseable {
    final Survey survey;
    final Machine machine;

    /** This part's statistics of conditioning, once it is standardised. */
    double[][] grams = new double[0][];

    private final Arena arena = Arena.ofShared();
    /** The rows, which go to disk past this machine's own budget. */
    private final Arena store = MemoryBudget.defaults().openArena();

    private @Nullable Packer packer;
    private @Nullable Dataset dataset;
    private @Nullable LocalRunner runner;
    private final ModelSpec spec;
    private final long firstRow;

    /** Both are null without random effects. */
    private @Nullable RandomSource source;

    private @Nullable GroupPart groups;
    private boolean rotated;
    private @Nullable LatentState state;

    /** The sweeps that the latent values have been through, and the last one's statistic. */
    private int sweeps;

    private double[] lastSweep = new double[0];

    Shard(ModelSpec spec, Partitions.Site site, Recipe recipe) {

        this.spec = spec;
        firstRow = site.firstRow();
        try {
            source = spec.isGrouped() ? new RandomSource(spec) : null;
            machine = Machine.of(recipe.kernel(), recipe.large());
            packer = Packer.read(spec, spec.rows(), site.firstRow(), recipe.packing(), store);
            survey = packer.survey();
        } catch (RuntimeException | Error failure) {
            close();
            throw failure;
        }
    }

    /** Takes those steps of a recipe that are still to take. */
    void follow(Recipe recipe) {
        Survey whole = recipe.whole();
        if (whole != null && packer != null) {
            dataset = packer.dataset(whole);
            packer = null;
            runner = new LocalRunner(dataset, machine, arena, 1);
            grams = Conditioning.standardize(dataset, runner);
        }
        double[][] sums = recipe.grams();
        if (sums != null && !rotated) {
            Conditioning.rotate(dataset(), sums, Objects.requireNonNull(runner), arena);
            rotated = true;
        }
    }

    private Dataset dataset() {
        return Objects.requireNonNull(dataset);
    }

    double[] run(byte[] pass) {
        return Objects.requireNonNull(runner).run((Pass) Passes.read(pass, dataset(), this::state));
    }

    boolean isEmpty() {
        return dataset().blocks().isEmpty();
    }

    private PackedData packed() {
        return PackedData.ofPart(spec, dataset(), machine, Objects.requireNonNull(runner), arena, store);
    }

    SlopeMoments[] slopeMoments() {
        return Objects.requireNonNull(source).slopeMoments(packed(), firstRow);
    }

    /** Runs a task on its groups, given what {@link RandomSource#on} needs of the whole table. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    <T> T onGroups(byte[] task, SlopeMoments[] slopes, boolean centred) {
        if (groups == null) {
            groups = new GroupPart(Objects.requireNonNull(source).on(packed(), firstRow, slopes, centred));
        }
        return ((GroupParts.Task<T>) Passes.read(task, dataset(), this::state)).on(groups);
    }

    private LatentState state(Passes.OwnState shape) {
        if (state == null) {
            state = new LatentState(dataset(), shape.chains(), shape.floats(), store);
        }
        return state;
    }

    /**
     * One sweep of chains that keep latent values. Those follow from the earlier sweeps, so a part that was packed again
     * runs them again.
     *
     * @param earlier null unless a part has asked for them
     * @return null to ask for them
     */
    double @Nullable [] sweep(int number, byte[] pass, @Nullable Supplier<List<byte[]>> earlier) {
        if (sweeps == number + 1) {
            return lastSweep;
        }
        int done = sweeps <= number ? sweeps : 0;
        if (done < number && earlier == null) {
            return null;
        }
        // A sweep that is cut short leaves values that nothing can go on from.
        sweeps = 0;
        for (int missed = done; missed < number; missed++) {
            run(Objects.requireNonNull(earlier).get().get(missed));
        }
        lastSweep = run(pass);
        sweeps = number + 1;
        return lastSweep;
    }

    /** About a share of the rows, and some of every pattern. */
    List<Excerpt> excerpts(double share) {
        Dataset data = dataset();
        return data.subsample((int) Math.ceil(share * data.rows())).blocks().stream()
                .map(block -> Excerpt.of(block, Vectors.range(0, block.rows), data.designs()))
                .toList();
    }

    @Override
    public void close() {
        store.close();
        arena.close();
    }
}
