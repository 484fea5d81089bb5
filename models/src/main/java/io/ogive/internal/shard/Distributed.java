package io.ogive.internal.shard;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Model;
import io.ogive.Posterior;
import io.ogive.Sampling;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packer;
import io.ogive.internal.data.Packing;
import io.ogive.internal.data.Survey;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.grouped.GroupedEstimation;
import io.ogive.internal.grouped.RandomProblem;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.Conditioning;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.runtime.Call;
import io.ogive.internal.runtime.CostModel;
import io.ogive.internal.sampling.GroupedSampling;
import io.ogive.internal.sampling.PosteriorSampling;
import io.ogive.internal.sampling.PriorSpec;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Machine;
import java.io.Serializable;
import java.lang.foreign.Arena;
import java.util.Arrays;
import java.util.List;

/**
 * Fits and samples a model whose rows are on other machines. Each packs its parts once. Two jobs settle the internal
 * units, and from then on the algorithms are those of one machine, with one job for each pass.
 *
 * <p>The template has the table's equations, weights and clusters. Its own rows are never read.
 */
public final class Distributed {
    private Distributed() {}

    public static Fit fit(Model template, long rows, Partitions partitions, Fitting options) {
        if (options.method() == Method.SEQUENTIAL) {
            throw new BadInputException("the sequential estimator runs on one machine only");
        }
        return Call.of(options).run(() -> fit(SpecAccess.of(template), rows, partitions, options));
    }

    private static Fit fit(ModelSpec spec, long rows, Partitions partitions, Fitting options) {
        if (spec.clusters() != null && spec.clusters().second() != null) {
            throw new BadInputException(
                    "two-way clustered errors cannot take a table in partitions; cluster one way, or fit on one machine");
        }
        if (spec.isGrouped()) {
            ShardGroups.requireNested(spec);
            double passes = GroupedEstimation.passes(options);
            try (PackedData data =
                    open(spec, rows, partitions, options.kernel(), options.threads(), passes, Packing.BY_PATTERN)) {
                return GroupedEstimation.fit(randomProblem(data, true), options);
            }
        }
        double passes = CostModel.passes(options);
        Packing packing = Packing.of(
                spec, options, () -> partitions.map(Distributed::hasWideRow).contains(true));
        try (PackedData data = open(spec, rows, partitions, options.kernel(), options.threads(), passes, packing)) {
            return Estimation.fit(ModelPlan.toFit(data, null, options), options);
        }
    }

    public static Posterior sample(Model template, long rows, Partitions partitions, Sampling options) {
        if (options.checkpoints().isPresent()) {
            throw new BadInputException("a chain on partitioned data takes no checkpoints");
        }
        ModelSpec spec = SpecAccess.of(options.prior()).suit(SpecAccess.of(template));
        PriorSpec prior = SpecAccess.of(options.prior());
        PosteriorSampling.Rows source = (passes, packing, _) ->
                open(spec, rows, partitions, options.kernel(), options.threads(), passes, packing);
        ShardGroups.requireNested(spec);
        return Call.of(options)
                .run(() -> spec.isGrouped()
                        ? GroupedSampling.sampleIntegrated(spec, source, Distributed::randomProblem, prior, options)
                        : PosteriorSampling.sample(spec, rows, source, null, prior, options));
    }

    /** Takes rows that {@link #open} gave. */
    private static RandomProblem randomProblem(PackedData data, boolean centred) {
        return ShardGroups.problem((ShardRunner) data.runner, data, centred);
    }

    private static PackedData open(
            ModelSpec template,
            long rows,
            Partitions partitions,
            Kernel kernel,
            int threads,
            double passes,
            Packing packing) {
        boolean large = PackedData.isLarge(template, rows, passes);
        Recipe recipe = new Recipe(
                kernel,
                large,
                packing,
                template.equations().stream()
                        .filter(equation -> !equation.scale().centred())
                        .map(EquationSpec::name)
                        .toList(),
                levels(template, partitions),
                null,
                null);
        ModelSpec spec = recipe.apply(template);
        Arena arena = Arena.ofShared();
        try {
            Packer empty = Packer.read(spec, 0, 0, packing, arena);
            Survey whole = empty.survey();
            whole.addAll(Shards.map(partitions, () -> recipe, shard -> shard.survey));
            Dataset outline = whole.outline(empty.dataset(whole), spec.weights() != null && !packing.repeatsRows());
            Recipe surveyed = recipe.surveyed(whole);

            List<Standardized> parts = Shards.map(partitions, partitions.share(surveyed), Standardized::of);
            double[][] grams = new double[outline.terms().size()][];
            for (int j = 0; j < grams.length; j++) {
                for (Standardized part : parts) {
                    grams[j] = grams[j] == null ? part.grams[j] : Vectors.plus(grams[j], 1, part.grams[j]);
                }
                Conditioning.orthonormalize(outline.terms().get(j).regressors(), grams[j]);
            }
            ShardRunner runner = new ShardRunner(
                    partitions,
                    partitions.share(surveyed.conditioned(grams)),
                    outline,
                    parts.getFirst().backend());
            // The caller's machine runs only small passes, and need not have the kernel that was asked of the others.
            Machine machine = Machine.of(kernel == Kernel.VECTOR ? Kernel.AUTO : kernel, large);
            return PackedData.of(spec, outline, runner, machine, threads, arena);
        } catch (RuntimeException | Error failure) {
            arena.close();
            throw failure;
        }
    }

    private static boolean hasWideRow(Partitions.Site site) {
        Model model = site.model();
        return model != null && Packer.hasWideRow(SpecAccess.of(model));
    }

    /** An ordered response's levels are needed before any row is packed, and cost a job of their own. */
    private static double[][] levels(ModelSpec template, Partitions partitions) {
        boolean ordered = template.equations().stream()
                .anyMatch(equation -> equation.response().reportsCuts());
        List<double[][]> parts = ordered ? partitions.map(Distributed::levelsAt) : List.of();
        double[][] levels = new double[template.equations().size()][];
        // Adding zero makes -0 and 0 one level.
        Arrays.setAll(
                levels,
                j -> parts.stream()
                        .filter(part -> part.length > 0)
                        .flatMapToDouble(part -> Arrays.stream(part[j]))
                        .map(level -> level + 0.0)
                        .distinct()
                        .sorted()
                        .toArray());
        return levels;
    }

    /** One part's levels for each equation; no arrays for a part without rows. */
    private static double[][] levelsAt(Partitions.Site site) {
        Model model = site.model();
        if (model == null) {
            return new double[0][];
        }
        ModelSpec spec = SpecAccess.of(model);
        return spec.equations().stream()
                .map(equation -> equation.response()
                        .surveyed(equation.name(), spec.rows(), equation.condition(), spec.weights())
                        .levels())
                .toArray(double[][]::new);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Standardized(double[][] grams, Kernel kernel, int lanes, String blas) implements Serializable {
        static Standardized of(Shard shard) {
            Backend backend = shard.machine.describe();
            return new Standardized(shard.grams, backend.kernel(), backend.lanes(), backend.blas());
        }

        Backend backend() {
            return new Backend(kernel, lanes, blas);
        }
    }
}
