package io.ogive.internal.shard;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.Remote;
import io.ogive.internal.runtime.Call;
import io.ogive.internal.shard.Partitions.Shared;
import io.ogive.kernel.Backend;
import java.io.Serializable;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a pass on every part of a table, and sums the statistics in the parts' order. */
final class ShardRunner implements Remote {
    private final Partitions partitions;
    private final Shared<Recipe> recipe;
    private final Dataset outline;
    private final Backend backend;

    /** The sweeps so far, a few kilobytes each, from which a lost part's latent values follow. */
    private final List<byte[]> sweeps = new ArrayList<>();

    ShardRunner(Partitions partitions, Shared<Recipe> recipe, Dataset outline, Backend backend) {
        this.partitions = partitions;
        this.recipe = recipe;
        this.outline = outline;
        this.backend = backend;
    }

    @Override
    public double[] run(Pass pass) {
        Call.stopIfInterrupted();
        Passes.Written written = Passes.write(pass, outline);
        boolean remembers =
                written.sweeps() && outline.patterns().stream().anyMatch(pattern -> pattern.dimensions() > 1);
        byte[] bytes = written.bytes();
        List<double[]> parts = remembers ? sweep(bytes) : Shards.map(partitions, recipe, shard -> shard.run(bytes));
        return parts.stream().reduce(new double[pass.size()], (sum, part) -> Vectors.plus(sum, 1, part));
    }

    /** Any work on every part that has rows in use. */
    <T> List<T> map(Shards.Work<T> work) {
        Call.stopIfInterrupted();
        return Shards.map(partitions, recipe, shard -> shard.isEmpty() ? List.<T>of() : List.of(work.on(shard)))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    private List<double[]> sweep(byte[] pass) {
        int number = sweeps.size();
        List<Answer> answers = Shards.map(partitions, recipe, shard -> new Answer(shard.sweep(number, pass, null)));
        if (answers.stream().anyMatch(answer -> answer.sums == null)) {
            Shared<List<byte[]>> earlier = partitions.share(List.copyOf(sweeps));
            answers = Shards.map(partitions, recipe, shard -> new Answer(shard.sweep(number, pass, earlier::get)));
        }
        sweeps.add(pass);
        return answers.stream()
                .map(answer -> Objects.requireNonNull(answer.sums))
                .toList();
    }

    @Override
    public List<Block> subsample(int rows, SegmentAllocator allocator) {
        double share = (double) rows / outline.rows();
        return Shards.map(partitions, recipe, shard -> shard.excerpts(share)).stream()
                .flatMap(List::stream)
                .map(excerpt -> excerpt.toBlock(outline.patterns(), allocator))
                .toList();
    }

    @Override
    public Backend backend() {
        return backend;
    }

    /** It has no sums from a part that has missed earlier sweeps. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Answer(double @Nullable [] sums) implements Serializable {}
}
