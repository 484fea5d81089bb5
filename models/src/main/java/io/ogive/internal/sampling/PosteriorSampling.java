package io.ogive.internal.sampling;

import io.ogive.Fitting;
import io.ogive.Marginal;
import io.ogive.NoPosteriorException;
import io.ogive.Posterior;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.internal.algorithm.Curvature;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.LatentRegression;
import io.ogive.internal.model.PackedData;
import io.ogive.internal.model.Problem;
import io.ogive.internal.model.Sampled;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.ExactBoxes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.LongFunction;

/** Posterior sampling from end to end: pick the moves, start the chains around the mode, run and summarise them. */
public final class PosteriorSampling {
    /** Chains start this many times as spread as the posterior, so that R-hat can see poor mixing. */
    private static final double OVERDISPERSION = 2;

    /** Where the likelihood needs a lattice it only checks for separation, and a coarse one will do. */
    private static final int COARSE_LATTICE = 32;

    /** Such a chain finds the posterior by itself, in this many sweeps before its warm-up. */
    private static final int APPROACH_SWEEPS = 60;

    private static final int MOST_HALVINGS = 30;

    private final Sampled model;
    private final Sampling options;
    private final Sampler sampler;
    private final PosteriorDensity posterior;
    private final Mode mode;

    private PosteriorSampling(Sampled model, PriorSpec prior, Sampling options, Sampler sampler) {
        this.model = model;
        this.options = options;
        this.sampler = sampler;
        refuseUnknownNames(prior, model.problem().parameterization());
        posterior = new PosteriorDensity(
                Objects.requireNonNull(model.problem().likelihood()),
                new LinearPrior(prior, model),
                new CovariancePrior(prior, model));
        mode = new Mode(model, posterior);
    }

    /** Samples the model that a function makes of the packed rows. */
    public static Posterior sample(
            ModelSpec spec, BiFunction<PackedData, Fitting, Sampled> models, PriorSpec prior, Sampling options) {
        return sample(
                spec,
                (passes, repeatRows) -> PackedData.open(
                        spec, options.kernel(), options.threads(), options.memory(), passes, repeatRows),
                models,
                prior,
                options);
    }

    /** Packs the rows for about so many passes, as in {@link PackedData#open}. */
    public interface Packing {
        PackedData open(double passes, boolean repeatRows);
    }

    /** The same for rows that are packed in another way. */
    public static Posterior sample(
            ModelSpec spec,
            Packing packing,
            BiFunction<PackedData, Fitting, Sampled> models,
            PriorSpec prior,
            Sampling options) {
        if (spec.samplingWeights() || spec.clusters() != null) {
            throw new BadInputException(
                    "a posterior takes frequency weights, but neither sampling weights nor clusters");
        }
        boolean exact = spec.limitedEquations() <= ExactBoxes.LIMIT;
        if (options.sampler() == Sampler.HAMILTONIAN && !exact) {
            throw new BadInputException("sampler hamiltonian needs an exact likelihood, and so at most "
                    + ExactBoxes.LIMIT + " equations that hide their values; use gibbs");
        }
        Sampler best = exact ? Sampler.HAMILTONIAN : Sampler.GIBBS;
        Sampler sampler = options.sampler() == Sampler.AUTO ? best : options.sampler();
        double sweeps = options.chains() * ((double) options.warmup() + options.draws());
        try (PackedData data = packing.open(sweeps, sampler == Sampler.GIBBS)) {
            if (!data.dataset.weights().whole()) {
                throw new BadInputException("frequency weights count rows, so for sampling they must be whole numbers");
            }
            Sampled model = models.apply(data, Fitting.defaults().simulations(COARSE_LATTICE));
            return new PosteriorSampling(model, prior, options, sampler).run(prior, exact);
        } catch (SingularMatrixException singular) {
            throw new NoPosteriorException(
                    "a chain reached a singular covariance: the posterior piles up at a boundary,"
                            + " as it does when one response is a function of the regressors or of other responses");
        }
    }

    private Posterior run(PriorSpec prior, boolean exact) {
        if (sampler == Sampler.GIBBS
                && (model.regression() == null || model.data().design(0).isTruncated())) {
            throw new BadInputException("sampler gibbs does not apply to this model; these do: auto, hamiltonian");
        }

        Transition transition;
        LongFunction<double[]> starts;
        if (exact) {
            mode.consultLikelihood();
            Matrix information = mode.climb();
            fixStatistics();
            transition =
                    sampler == Sampler.GIBBS ? gibbs() : new CollapsedTransition(posterior, mode.theta(), information);
            starts = key -> begun(transition, dispersed(Cholesky.require(information), key), key);
        } else {
            mode.consultSimulatedLikelihood();
            fixStatistics();
            GibbsTransition gibbs = gibbs();
            transition = gibbs;
            starts = key -> gibbs.approach(begun(gibbs, mode.theta(), key), APPROACH_SWEEPS, key);
        }
        Checkpoint checkpoint = options.checkpoints()
                .map(store -> new Checkpoint(store, Fingerprint.of(model, prior, options, sampler), options.warmup()))
                .orElse(null);
        return summarize(
                new ChainRunner(transition, model.problem().parameterization(), options, checkpoint).run(starts));
    }

    /** A resumed run must round as the first one did, whatever points each has visited. */
    private void fixStatistics() {
        LatentRegression regression = model.regression();
        if (regression != null) {
            regression.anchorAt(model.expanded(mode.theta()));
        }
    }

    private GibbsTransition gibbs() {
        return new GibbsTransition(
                model, Objects.requireNonNull(model.regression()), posterior.linear(), posterior.covariance());
    }

    private static double[] begun(Transition transition, double[] theta, long key) {
        transition.start(theta, key);
        return theta;
    }

    /** A start is drawn in until the posterior there is no lower than twice what its approximation promises. */
    private double[] dispersed(Cholesky information, long key) {
        double[] noise = new RandomStream(key).normals(mode.theta().length);
        double[] offset = Vectors.times(OVERDISPERSION, information.solveFactor(noise));
        double floor = posterior.evaluate(mode.theta(), Curvature.NONE).logLikelihood
                - OVERDISPERSION * OVERDISPERSION * Vectors.dot(noise, noise);
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            double[] start = Vectors.plus(mode.theta(), Math.scalb(1.0, -halving), offset);
            if (posterior.evaluate(start, Curvature.NONE).logLikelihood >= floor) {
                return start;
            }
        }
        return mode.theta();
    }

    private static void refuseUnknownNames(PriorSpec prior, Parameterization names) {
        refuseUnknown(
                prior.normals().keySet(), names, Parameterization.Range.REAL, "normal", "coefficients and cut points");
        refuseUnknown(
                prior.halfCauchyScales().keySet(),
                names,
                Parameterization.Range.POSITIVE,
                "half-Cauchy",
                "standard deviations");
    }

    private static void refuseUnknown(
            Set<String> stated, Parameterization names, Parameterization.Range range, String family, String kind) {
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

    private Posterior summarize(double[][][] draws) {
        Problem problem = model.problem();
        List<Marginal> marginals = new ArrayList<>();
        for (int p = 0; p < draws.length; p++) {
            marginals.add(Diagnostics.summarize(
                    problem.parameterization().entries().get(p).name(), draws[p]));
        }
        List<String> warnings = new ArrayList<>(problem.warnings());
        warnings.addAll(mode.warnings);
        warnings.addAll(Diagnostics.warnings(marginals, options.chains()));
        return new PosteriorResult(
                List.copyOf(marginals),
                draws,
                sampler,
                problem.sampleDesign().observations(),
                List.copyOf(problem.equations()),
                List.copyOf(warnings),
                problem.backend());
    }
}
