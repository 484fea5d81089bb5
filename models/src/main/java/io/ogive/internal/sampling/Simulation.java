package io.ogive.internal.sampling;

import io.ogive.Fitting;
import io.ogive.Marginal;
import io.ogive.NoPosteriorException;
import io.ogive.Posterior;
import io.ogive.Sampling;
import io.ogive.Status;
import io.ogive.internal.algorithm.Curvature;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Response;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.LatentProblem;
import io.ogive.internal.model.PackedData;
import io.ogive.internal.model.Search;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.Counters;
import java.util.ArrayList;
import java.util.List;

/** Posterior sampling from end to end: find the mode, run the chains from around it, and summarise them. */
public final class Simulation {
    /** Chains start this many times as spread as the posterior, so that R-hat can see poor mixing. */
    private static final double OVERDISPERSION = 2;

    private static final int START = -1;

    private Simulation() {}

    public static Posterior sample(ModelSpec spec, Sampling options) {
        refuseUnsupported(spec);
        double sweeps = options.chains() * ((double) options.warmup() + options.draws());
        try (PackedData data = PackedData.open(spec, options.kernel(), options.threads(), sweeps)) {
            LatentProblem problem = new LatentProblem(data);
            double[] mode = mode(problem);
            Cholesky information = Cholesky.require(
                    problem.likelihood().evaluate(mode, Curvature.OBSERVED).information());
            GibbsSweep sweep = new GibbsSweep(problem, mode);
            Parameterization names = problem.parameterization();
            double[][][] draws = new double[mode.length][options.chains()][options.draws()];
            for (int chain = 0; chain < options.chains(); chain++) {
                long key = Counters.key(options.seed(), chain);
                double[] noise = new RandomStream(Counters.key(key, START)).normals(mode.length);
                double[] theta = Vectors.plus(mode, OVERDISPERSION, information.solveFactor(noise));
                for (int draw = -options.warmup(); draw < options.draws(); draw++) {
                    theta = sweep.next(theta, Counters.key(key, (long) draw + options.warmup()));
                    if (draw >= 0) {
                        double[] values = names.values(theta);
                        for (int p = 0; p < values.length; p++) {
                            draws[p][chain][draw] = values[p];
                        }
                    }
                }
            }
            return summarize(problem, draws);
        }
    }

    private static void refuseUnsupported(ModelSpec spec) {
        if (spec.equations().size() > 1) {
            throw new BadInputException("sampling takes one equation, not a system");
        }
        String kind = spec.equations().getFirst().response().kind();
        if (!List.of("linear", "tobit", "probit").contains(kind)) {
            throw new BadInputException("sampling covers linear, tobit and probit equations, and this one is " + kind);
        }
        if (spec.weights() != null || spec.clusters() != null) {
            throw new BadInputException("sampling takes neither weights nor clusters");
        }
    }

    /** Under a flat prior the posterior exists only where the likelihood has a maximum, and falls away from it. */
    private static double[] mode(LatentProblem problem) {
        Search search = new Search(problem, Fitting.defaults());
        if (search.verdict.status() != Status.OK) {
            throw new NoPosteriorException("the flat prior gives no posterior: " + search.verdict.message());
        }
        Design design = problem.data.design(0);
        // As σ and β grow together, each value seen divides the density by σ and each coefficient widens it by σ.
        if (design.response().scale() == Response.Scale.MEASURED && design.points() <= design.columns()) {
            throw new NoPosteriorException("the flat prior gives no posterior: " + design.name() + " has "
                    + design.points() + " uncensored rows, and needs more than its " + design.columns()
                    + " coefficients to bound sigma(" + design.name() + ")");
        }
        return search.stop.theta();
    }

    private static Posterior summarize(LatentProblem problem, double[][][] draws) {
        List<Marginal> marginals = new ArrayList<>();
        for (int p = 0; p < draws.length; p++) {
            marginals.add(Diagnostics.summarize(
                    problem.parameterization().entries().get(p).name(), draws[p]));
        }
        List<String> warnings = new ArrayList<>(problem.warnings());
        Design design = problem.data.design(0);
        if (design.response().scale() == Response.Scale.MEASURED && design.points() <= design.columns() + 2) {
            warnings.add(design.name() + " has so few uncensored rows that the posterior has no finite variance;"
                    + " read its quantiles, not its means and standard deviations");
        }
        warnings.addAll(Diagnostics.warnings(marginals, draws[0].length));
        return new PosteriorResult(
                List.copyOf(marginals),
                draws,
                problem.data.observations(),
                List.copyOf(problem.equations()),
                List.copyOf(warnings),
                problem.backend());
    }
}
