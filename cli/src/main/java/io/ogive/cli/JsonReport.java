package io.ogive.cli;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Iteration;
import io.ogive.Marginal;
import io.ogive.MissingInformation;
import io.ogive.MixtureFit;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Sampling;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import io.ogive.kernel.Backend;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Results for programs to read. The keys are listed in docs/command-line.md. */
final class JsonReport {
    private JsonReport() {}

    static void fit(Job<Fit> job, @Nullable Comparison comparison, Fitting options, boolean trace, Console console)
            throws IOException {
        try (Json json = new Json(console.out())) {
            fit(json, job, comparison, options, trace, console);
        }
    }

    static void fit(
            Json json, Job<Fit> job, @Nullable Comparison comparison, Fitting options, boolean trace, Console console)
            throws IOException {
        Fit fit = job.result();
        count(json, "n", fit.observations());
        json.put("converged", fit.converged())
                .put("iterations", fit.iterations())
                .put("logLik", fit.logLikelihood())
                .put("logLikError", Double.isNaN(fit.logLikelihood()) ? Double.NaN : fit.logLikelihoodError())
                .put("status", Names.of(fit.status()))
                .put("problem", fit.problem().orElse(null))
                .put("pseudoLikelihood", job.design().sampling())
                .put("method", Names.of(fit.method()));
        if (fit instanceof MixtureFit mixture) {
            mixture(json, mixture);
            json.put("panel", job.design().panel());
        }
        if (comparison != null) {
            comparison.writeTo(json);
        }
        inference(json, fit, job.design(), options);
        parameters(json, "parameters", fit.parameters());
        parameters(json, "derived", fit.derived());
        if (trace) {
            history(json, fit);
        }
        shared(json, job, console);
    }

    static void mixture(Json json, MixtureFit fit) throws IOException {
        json.put("classes", fit.classes());
        count(json, "units", fit.units());
        json.put("aic", fit.aic())
                .put("bic", fit.bic())
                .put("entropy", fit.entropy())
                .put("starts", fit.starts())
                .put("startsAtBest", fit.startsAtBest());
    }

    private static void inference(Json json, Fit fit, RowDesign design, Fitting options) throws IOException {
        boolean simulated = FitNotes.simulates(fit.method());
        json.put("errors", Names.of(fit.errors())).put("simulationNoise", simulated);
        if (simulated || fit.logLikelihoodError() > 0 || fit instanceof MixtureFit) {
            json.put("seed", options.seed());
        }
        if (design.clusters() != null) {
            json.object("clusters")
                    .put("column", design.clusters())
                    .put("count", fit.clusters())
                    .end();
        }
        weights(json, design);
        if (fit.missingInformation().isPresent()) {
            MissingInformation missing = fit.missingInformation().orElseThrow();
            json.object("missingInformation").object("fractions");
            for (Map.Entry<String, Double> fraction : missing.fractions().entrySet()) {
                json.put(fraction.getKey(), fraction.getValue().doubleValue());
            }
            json.end()
                    .put("largestFraction", missing.largestFraction())
                    .put("asymmetry", missing.asymmetry())
                    .end();
        }
    }

    private static void weights(Json json, RowDesign design) throws IOException {
        if (design.weights() != null) {
            json.object("weights")
                    .put("column", design.weights())
                    .put("kind", design.sampling() ? "sampling" : "frequency")
                    .end();
        }
    }

    private static void parameters(Json json, String key, List<Parameter> parameters) throws IOException {
        json.array(key);
        for (Parameter parameter : parameters) {
            json.element()
                    .put("name", parameter.name())
                    .put("estimate", parameter.estimate())
                    .put("se", parameter.standardError())
                    .put("z", parameter.z())
                    .put("p", parameter.pValue())
                    .put("lower", parameter.lower())
                    .put("upper", parameter.upper())
                    .end();
        }
        json.end();
    }

    private static void history(Json json, Fit fit) throws IOException {
        json.array("history");
        for (Iteration iteration : fit.history()) {
            json.element()
                    .put("number", iteration.number())
                    .put("step", iteration.step())
                    .put("logLik", iteration.logLikelihood())
                    .put("criterion", iteration.criterion())
                    .end();
        }
        json.end();
    }

    static void posterior(Job<Posterior> job, Sampling options, Console console) throws IOException {
        try (Json json = new Json(console.out())) {
            count(json, "n", job.result().observations());
            // A sampler has no stopping rule to miss. Whether its chains agree is in rhat and the warnings.
            json.put("converged", true)
                    .put("iterations", (long) options.warmup() - job.result().skippedWarmup() + options.draws())
                    .put("logLik", Double.NaN)
                    .put("status", Names.of(Status.OK))
                    .put("problem", (String) null)
                    .put("sampler", Names.of(job.result().sampler()))
                    .put("precision", Names.of(options.precision()))
                    .put("prior", options.prior().toString())
                    .put("chains", options.chains())
                    .put("draws", options.draws())
                    .put("warmup", options.warmup())
                    .put("warmupSkipped", job.result().skippedWarmup())
                    .put("seed", options.seed());
            weights(json, job.design());
            json.array("parameters");
            for (Marginal marginal : job.result().parameters()) {
                json.element()
                        .put("name", marginal.name())
                        .put("estimate", marginal.mean())
                        .put("se", marginal.sd())
                        .put("lower", marginal.lower())
                        .put("median", marginal.median())
                        .put("upper", marginal.upper())
                        .put("ess", marginal.bulkEffectiveSize())
                        .put("essTail", marginal.tailEffectiveSize())
                        .put("rhat", marginal.rhat())
                        .put("mcse", marginal.monteCarloError())
                        .end();
            }
            shared(json.end(), job, console);
        }
    }

    /** The keys that close the output of every command. */
    static void ending(Json json, Console console, Backend backend, int threads) throws IOException {
        json.put("warnings", console.warnings())
                .object("backend")
                .put("kernel", Names.of(backend.kernel()))
                .put("lanes", backend.lanes())
                .put("blas", backend.blas())
                .put("threads", threads)
                .end();
    }

    /** A sum of weights may have a fraction. */
    private static void count(Json json, String key, double n) throws IOException {
        if (Numbers.isWhole(n)) {
            json.put(key, (long) n);
        } else {
            json.put(key, n);
        }
    }

    private static void shared(Json json, Job<?> job, Console console) throws IOException {
        Result result = job.result();
        json.put("vcov", result.covariance()).array("equations");
        for (EquationSummary equation : result.equations()) {
            json.element()
                    .put("name", equation.name())
                    .put("kind", equation.kind())
                    .put("rows", equation.rows())
                    .put("counts", equation.counts())
                    .end();
        }
        json.end().put("rowsRead", job.rowsRead()).put("dropped", job.dropped());
        json.object("seconds")
                .put("read", job.readSeconds())
                .put("fit", job.fitSeconds())
                .end();
        ending(json, console, result.backend(), job.threads());
    }
}
