package io.ogive.internal.shard;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Excerpt;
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
        List<double[]> parts = remembers ? sweep(written.bytes()) : partitions.map(new Run(recipe, written.bytes()));
        return parts.stream()
                .reduce(new double[pass.size()], (sum, part) -> part.length == 0 ? sum : Vectors.plus(sum, 1, part));
    }

    private List<double[]> sweep(byte[] pass) {
        List<Answer> answers = partitions.map(new Sweep(recipe, sweeps.size(), pass, null));
        if (answers.stream().anyMatch(answer -> answer.sums == null)) {
            answers = partitions.map(new Sweep(recipe, sweeps.size(), pass, partitions.share(List.copyOf(sweeps))));
        }
        sweeps.add(pass);
        return answers.stream()
                .map(answer -> Objects.requireNonNull(answer.sums))
                .toList();
    }

    @Override
    public List<Block> subsample(int rows, SegmentAllocator allocator) {
        return partitions.map(new Subsample(recipe, (double) rows / outline.rows())).stream()
                .flatMap(List::stream)
                .map(excerpt -> excerpt.toBlock(outline.patterns(), allocator))
                .toList();
    }

    @Override
    public Backend backend() {
        return backend;
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Run(Shared<Recipe> recipe, byte[] pass) implements Partitions.Task<double[]> {
        @Override
        public double[] run(Partitions.Site site) {
            return site.shards().with(site, recipe.get(), new double[0], shard -> shard.run(pass));
        }
    }

    /** It has no sums from a part that has missed earlier sweeps. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Answer(double @Nullable [] sums) implements Serializable {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Sweep(
            Shared<Recipe> recipe,
            int number,
            byte[] pass,
            @Nullable Shared<List<byte[]>> earlier) implements Partitions.Task<Answer> {
        @Override
        public Answer run(Partitions.Site site) {
            Shared<List<byte[]>> history = earlier;
            return site.shards()
                    .with(
                            site,
                            recipe.get(),
                            new Answer(new double[0]),
                            shard -> new Answer(shard.sweep(number, pass, history == null ? null : history::get)));
        }
    }

    private record Subsample(Shared<Recipe> recipe, double share) implements Partitions.Task<List<Excerpt>> {
        @Override
        public List<Excerpt> run(Partitions.Site site) {
            return site.shards().with(site, recipe.get(), List.of(), shard -> shard.excerpts(share));
        }
    }
}
