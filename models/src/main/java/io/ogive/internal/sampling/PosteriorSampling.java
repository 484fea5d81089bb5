package io.ogive.internal.sampling;

import io.ogive.Fitting;
import io.ogive.NoPosteriorException;
import io.ogive.Posterior;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.Warning;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packing;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.family.ConstantColumn;
import io.ogive.internal.family.Response;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.internal.runtime.CostModel;
import io.ogive.internal.runtime.HeapLimit;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.normal.ExactBoxes;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Posterior sampling from end to end: pick the moves, start the chains around the mode, run and summarise them. */
public final class PosteriorSampling {
    /** Chains start this many times as dispersed as the posterior, so that R-hat can see poor mixing. */
    private static final double OVERDISPERSION = 2;

    /** Where the likelihood needs a lattice it only checks for separation, and a coarse one will do. */
    private static final int COARSE_LATTICE = 32;

    /** Such a chain finds the posterior by itself, in this many sweeps before its warm-up. */
    private static final int APPROACH_SWEEPS = 60;

    private static final int MOST_HALVINGS = 30;

    /** With so many rows for each pattern, blocks of one pattern are long. They are then faster, as only censored values are drawn. */
    private static final int ROWS_PER_PATTERN = 1_024;

    private static final int USUAL_LEVELS = 5;

    private final ModelPlan model;
    private final Sampling options;
    private final PosteriorDensity posterior;
    private final Mode mode;

    /** These take passes, which rows that a sweep has rounded no longer serve. */
    private final List<Warning> ofData;

    private PosteriorSampling(ModelPlan model, PriorSpec prior, Sampling options) {
        this.model = model;
        this.options = options;
        if (model.constraints().size == 0) {
            throw new BadInputException("the constraints fix every parameter, so there is nothing to sample");
        }
        refuseUnsuited(prior, model.problem().parameterization(), options);
        posterior = PosteriorDensity.of(model, prior);
        mode = new Mode(model, posterior);
        ofData = model.problem().warnings();
    }

    /** Samples a model, whose equations may share coefficients. */
    public static Posterior sample(ModelSpec spec, @Nullable SharedSpec shared, PriorSpec prior, Sampling options) {
        return sample(
                spec,
                spec.rows(),
                (passes, packing, inspector) -> PackedData.open(
                        spec, options.kernel(), options.threads(), options.memory(), passes, packing, inspector),
                shared,
                prior,
                options);
    }

    /** Packs the rows for about so many passes, as in {@link PackedData#open}. */
    public interface Rows {
        PackedData open(double passes, Packing packing, Consumer<Dataset> inspector);
    }

    /** The same for so many rows that are packed in another way. */
    public static Posterior sample(
            ModelSpec spec, long count, Rows source, @Nullable SharedSpec shared, PriorSpec prior, Sampling options) {
        // Data augmentation needs a constant σ, so het() takes the likelihood even where that is simulated.
        boolean exact = spec.limitedEquations() <= ExactBoxes.LIMIT || spec.isHeteroskedastic();
        Sampler asked = options.sampler();
        boolean gibbs = asked == Sampler.GIBBS || (asked == Sampler.AUTO && !exact);
        if (!gibbs && !exact) {
            throw new BadInputException("sampler " + asked + " needs an exact likelihood, and so at most "
                    + ExactBoxes.LIMIT + " censored or discrete equations; use gibbs");
        }

        boolean format1 = options.checkpoints().filter(Checkpoint::isFormat1).isPresent();
        boolean byRow = !exact && !format1 && Packing.allowsByRow(spec) && count < ROWS_PER_PATTERN * patterns(spec);
        return withRows(
                spec,
                digest -> source.open(CostModel.passes(options), new Packing(byRow, gibbs), digest),
                options,
                (data, rows) -> {
                    ModelPlan model = ModelPlan.of(
                            data,
                            shared,
                            exact ? Fitting.defaults() : Fitting.defaults().simulations(COARSE_LATTICE));
                    return new PosteriorSampling(model, prior, options).run(prior, rows, gibbs, exact, format1);
                });
    }

    /** Packs the rows, with their digest if there are checkpoints, and runs a sampler on them. */
    static Posterior withRows(
            ModelSpec spec,
            Function<Consumer<Dataset>, PackedData> source,
            Sampling options,
            BiFunction<PackedData, Digest, Posterior> sampler) {
        if (spec.samplingWeights() || spec.clusters() != null) {
            throw new BadInputException(
                    "a posterior takes frequency weights, but neither sampling weights nor clusters");
        }

        Digest rows = new Digest();
        try (PackedData data = source.apply(options.checkpoints().isPresent() ? rows::add : _ -> {})) {
            if (!data.dataset.weights().whole()) {
                throw new BadInputException("frequency weights count rows, so for sampling they must be whole numbers");
            }
            return sampler.apply(data, rows);
        } catch (SingularMatrixException singular) {
            throw new NoPosteriorException(
                    "a chain reached a singular covariance: the posterior piles up at a boundary,"
                            + " as it does when one response is a function of the regressors or of other responses");
        }
    }

    /** A guess at the patterns of cells, made before any row is read. */
    private static double patterns(ModelSpec spec) {
        double count = 1;
        for (EquationSpec equation : spec.equations()) {
            Response response = equation.response();
            int cells = response.reportsCuts() ? USUAL_LEVELS : response.isLinear() ? 1 : 2;
            count *= cells + (equation.condition() instanceof ConstantColumn ? 0 : 1);
        }
        return count;
    }

    /** A checkpoint of format 1 was written by a sampler that never changed to Gibbs for its cost. */
    private Posterior run(PriorSpec prior, Digest rows, boolean gibbs, boolean exact, boolean format1) {
        refuseSampler(gibbs);
        Transition transition;
        Function<ChainState, double[]> starts;
        if (exact) {
            if (model.data().dataset.needsLattice()) {
                mode.warnings.add(
                        Warnings.of(
                                Warning.Code.APPROXIMATION,
                                "with het() and over " + ExactBoxes.LIMIT
                                        + " censored or discrete responses in a row, the draws are from the posterior of a simulated likelihood"));
            }
            mode.consultLikelihood();
            LaplaceMixture modes = mode.approximate();
            boolean weighs = options.sampler() == Sampler.AUTO && !format1;
            DoublePredicate beaten = weighs ? new GibbsCost(model, modes)::beats : _ -> gibbs;
            transition = CollapsedSamplers.choose(options.sampler(), model, posterior, modes, beaten)
                    .orElseGet(() -> gibbs(modes.main().mode(), 0));
            // The modes take turns, so that chains which cannot cross between them disagree.
            starts = chain -> dispersed(modes.components.get(chain.index % modes.components.size()), chain.startKey());
        } else {
            mode.consultSimulatedLikelihood();
            transition = gibbs(mode.theta(), APPROACH_SWEEPS);
            starts = _ -> mode.theta();
        }
        return new ChainRunner(transition, model, options, prior, rows, mode.warnings).sample(starts, ofData);
    }

    private Transition gibbs(double[] anchor, int approachSweeps) {
        // No number of sweeps crosses the plateau that separation leaves.
        boolean tunes = options.sampler() == Sampler.AUTO
                && mode.warnings.stream().noneMatch(warning -> warning.code() == Warning.Code.PRIOR_MATTERS);
        SweepSchedule schedule = tunes ? SweepSchedule.tuned(model, options) : SweepSchedule.fixed(1);
        return new GibbsTransition(model, posterior, options, schedule, anchor, approachSweeps);
    }

    private void refuseSampler(boolean gibbs) {
        if (gibbs && model.regression().isEmpty()) {
            throw new BadInputException(
                    "sampler gibbs does not apply to this model; these do: auto, hamiltonian, independence");
        }
        if (options.sampler() == Sampler.SUBSAMPLED && !SubsampledTransition.applies(model)) {
            throw new BadInputException(
                    "sampler subsampled needs rows on one machine, each with at most one censored or"
                            + " discrete response, and no truncation, duration, choice, het() or constraint; use auto or independence");
        }
    }

    /**
     * An overdispersed start. Its distance from the mode is halved until the log posterior has fallen by at most twice what
     * the Laplace approximation predicts at the full distance.
     */
    private double[] dispersed(LaplaceMixture.Component component, long key) {
        double[] noise = new RandomStream(key).normals(component.mode().length);
        double floor = component.logDensity() - OVERDISPERSION * OVERDISPERSION * Vectors.dot(noise, noise);
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            double[] start = component.at(Math.scalb(OVERDISPERSION, -halving), noise);
            if (posterior.logLikelihoods(List.of(start))[0] >= floor) {
                return start;
            }
        }
        return component.mode();
    }

    /** Refuses priors on parameters that the model lacks, and more draws than the heap can hold. */
    static void refuseUnsuited(PriorSpec prior, Parameterization names, Sampling options) {
        refuseUnknown(prior.normals().keySet(), names, ParameterId.Range.REAL, "normal", "coefficients and cut points");
        refuseUnknown(
                prior.halfCauchyScales().keySet(),
                names,
                ParameterId.Range.POSITIVE,
                "half-Cauchy",
                "standard deviations");
        HeapLimit.requireDraws(
                options.chains(), options.draws(), names.entries().size());
    }

    private static void refuseUnknown(
            Set<String> stated, Parameterization names, ParameterId.Range range, String family, String kind) {
        List<String> known = names.entries().stream()
                .filter(entry -> entry.range() == range)
                .map(Parameterization.Entry::name)
                .toList();
        for (String name : stated) {
            if (!name.equals(PriorSpec.EVERY) && !known.contains(name)) {
                throw new BadInputException("there is a " + family + " prior for " + name + ", which is not among the "
                        + kind + " of this model" + (known.isEmpty() ? "" : ": " + String.join(", ", known)));
            }
        }
    }
}
