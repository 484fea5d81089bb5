package io.ogive.internal.sampling;

import io.ogive.Fitting;
import io.ogive.NoPosteriorException;
import io.ogive.Posterior;
import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.Warning;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packing;
import io.ogive.internal.grouped.EffectSums;
import io.ogive.internal.grouped.RandomFactor;
import io.ogive.internal.grouped.RandomProblem;
import io.ogive.internal.grouped.RandomSource;
import io.ogive.internal.grouped.SweepRows;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.Warnings;
import io.ogive.internal.runtime.Call;
import io.ogive.internal.runtime.CostModel;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.LongFunction;

/** Posterior sampling with random effects, from end to end. */
public final class GroupedSampling {
    /** Floats hold a response to 6e-8 of its standard deviation, which must be small beside the σ within the levels. */
    private static final double LEAST_FLOAT_SD = 0.01;

    private static final int PILOT_SWEEPS = 30;

    /** Each chain's start is this far from the others in the log of each standard deviation. */
    private static final double DISPERSION = 0.5;

    final RandomProblem problem;
    final List<EffectsPrior> terms = new ArrayList<>();

    private final PackedData data;
    private final ModelPlan pooled;
    private final PosteriorDensity density;
    private final Sampling options;

    GroupedSampling(RandomSource source, PackedData data, PriorSpec prior, Sampling options) {
        this(
                new RandomProblem(
                        source.on(data, EffectsPrior.isDefault(prior, data.spec)),
                        PackedProblem.of(data, Fitting.defaults())),
                prior,
                options);
    }

    private GroupedSampling(RandomProblem problem, PriorSpec prior, Sampling options) {
        this.problem = problem;
        this.options = options;
        data = problem.design.data();
        pooled = ModelPlan.of(problem.pooled, problem.pooled);
        PosteriorSampling.refuseUnsuited(prior, problem.parameterization(), options);
        density = PosteriorDensity.of(pooled, prior);
        for (RandomFactor factor : problem.design.factors()) {
            factor.terms.forEach(term -> terms.add(new EffectsPrior(prior, data, factor, term)));
        }
    }

    public static Posterior sample(ModelSpec spec, PriorSpec prior, Sampling options) {
        refuseUnsupported(spec, options, Sampler.GIBBS);
        RandomSource source = new RandomSource(spec);
        return PosteriorSampling.withRows(
                spec,
                digest -> PackedData.open(
                        spec,
                        options.kernel(),
                        options.threads(),
                        options.memory(),
                        CostModel.passes(options),
                        Packing.BY_PATTERN,
                        digest),
                options,
                (data, rows) -> new GroupedSampling(source, data, prior, options).run(prior, rows));
    }

    /**
     * For rows on other machines, where a sweep would take several jobs: the independence sampler on the likelihood by quadrature.
     *
     * @param problems gives the problem of packed rows, whose slopes it may be told to centre
     */
    public static Posterior sampleIntegrated(
            ModelSpec spec,
            PosteriorSampling.Rows source,
            BiFunction<PackedData, Boolean, RandomProblem> problems,
            PriorSpec prior,
            Sampling options) {
        refuseUnsupported(spec, options, Sampler.INDEPENDENCE);
        return PosteriorSampling.withRows(
                spec,
                digest -> source.open(CostModel.passes(options), Packing.BY_PATTERN, digest),
                options,
                (data, rows) -> new GroupedSampling(
                                problems.apply(data, EffectsPrior.isDefault(prior, spec)), prior, options)
                        .runIntegrated(prior, rows));
    }

    private Posterior runIntegrated(PriorSpec prior, Digest digest) {
        IntegratedPosterior posterior = new IntegratedPosterior(problem, density, terms);
        LaplaceMixture.Component centre = posterior.approximation();
        Transition transition = new IndependenceTransition(
                posterior::logDensities, new LaplaceMixture(List.of(centre)), problem.levelEffects(centre.mode()));
        return new ChainRunner(
                        transition, ModelPlan.of(problem, problem.pooled), options, prior, digest, new ArrayList<>())
                .sample(_ -> centre.mode(), problem.warnings());
    }

    private static void refuseUnsupported(ModelSpec spec, Sampling options, Sampler offered) {
        if (spec.equations().stream()
                .anyMatch(equation -> !equation.groups().absorbed().isEmpty())) {
            throw new BadInputException(
                    "absorbed effects have no prior, and so no posterior; write (1 | g) for random effects, or use fit");
        }
        if (spec.isHeteroskedastic() || !spec.constraints().isEmpty()) {
            throw new BadInputException("with random effects, sample takes no "
                    + (spec.isHeteroskedastic() ? "het()" : "constraints") + "; fit does");
        }
        if (options.sampler() != Sampler.AUTO && options.sampler() != offered) {
            throw new BadInputException("sampler " + options.sampler()
                    + " does not apply to these random effects; these do: auto, " + offered);
        }
    }

    private Posterior run(PriorSpec prior, Digest digest) {
        Mode mode = new Mode(pooled, density);
        problem.separation().ifPresent(mode::heed);
        double[] start = problem.start();
        SweepRows rows = rows(start);
        refuseImproper(rows);
        problem.unbounded()
                .ifPresent(verdict -> mode.warnings.add(Warnings.of(
                        Warning.Code.PRIOR_MATTERS,
                        "the prior matters here, because of the likelihood alone: " + verdict.message())));
        boolean tunes = options.sampler() == Sampler.AUTO && mode.warnings.isEmpty();
        GroupedTransition transition =
                transition(rows, tunes ? SweepSchedule.tuned(pooled, options) : SweepSchedule.fixed(1));
        ModelPlan model = ModelPlan.of(problem, problem.pooled);
        if (options.checkpoints().isPresent()) {
            digest.add(Long.toHexString(problem.design.checksum()));
        }
        return new ChainRunner(transition, model, options, prior, digest, mode.warnings)
                .sample(chain -> dispersed(start, chain.startKey()), problem.warnings());
    }

    GroupedTransition transition(SweepRows rows, SweepSchedule schedule) {
        return new GroupedTransition(rows, density, terms, schedule, options);
    }

    /** In floats, unless a short pilot chain finds some σ too small for them. */
    private SweepRows rows(double[] start) {
        SweepRows rows =
                new SweepRows(problem.design, options.precision() == Precision.AUTO && SweepRows.suitsFloats(data));
        if (!rows.floats || pooled.freeSds().length == 0) {
            return rows;
        }
        LongFunction<double[]> pilot = chain(rows, start);
        double[] theta = start;
        for (int number = 0; number < PILOT_SWEEPS; number++) {
            Call.stopIfInterrupted();
            theta = pilot.apply(number);
        }
        double[] end = theta;
        return Arrays.stream(pooled.freeSds()).allMatch(j -> data.layout.sd(end, j) > LEAST_FLOAT_SD)
                ? rows
                : new SweepRows(problem.design, false);
    }

    /** One chain under the default prior, for benchmarks. */
    public static LongFunction<double[]> sweeper(RandomSource source, PackedData data) {
        GroupedSampling sampling = new GroupedSampling(source, data, PriorSpec.of(true), Sampling.defaults());
        double[] start = sampling.problem.start();
        return sampling.chain(sampling.rows(start), start);
    }

    /** Each call makes the sweep of some number, and returns the pooled part of θ. */
    private LongFunction<double[]> chain(SweepRows rows, double[] start) {
        GroupedState state = GroupedState.of(rows, terms);
        state.setTheta(start, terms);
        GroupedSweep sweep = new GroupedSweep(rows, density, terms);
        return number -> {
            sweep.run(state, Counters.key(0, number), Move.DRAW);
            return state.pooled();
        };
    }

    /**
     * As a standard deviation grows, each level with rows on both sides divides the density by it, and each flat coefficient that the
     * effects can stand in for widens the density by it (Gelman 2006).
     */
    private void refuseImproper(SweepRows rows) {
        for (EffectsPrior term : terms) {
            int[] own = rows.effectsOf(term.factor, term.term);
            for (int a = 0; a < own.length; a++) {
                EffectSums effect = rows.effects.get(own[a]);
                double levels = term.factor.grouping.named() * (1 - effect.oneSidedShare());
                if (!term.isProper(a) && Math.rint(levels) < effect.absorbed() + 2) {
                    String name = problem.parameterization()
                            .names()
                            .get(problem.parameterization().sdEntry(term.factor, effect.component));
                    throw new NoPosteriorException("the flat prior gives no posterior: " + term.factor.grouping.name
                            + " has too few levels whose responses vary, so nothing bounds " + name);
                }
            }
        }
    }

    private double[] dispersed(double[] start, long key) {
        RandomStream random = new RandomStream(Counters.key(key, -1));
        double[] theta = start.clone();
        for (int p = data.layout.size; p < theta.length; p++) {
            theta[p] *= StrictMath.exp(DISPERSION * random.normal());
        }
        return theta;
    }
}
