package io.ogive.cli;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Marginal;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Sampling;
import io.ogive.Status;
import io.ogive.kernel.Backend;
import java.io.IOException;

/** Results for programs to read. The keys are listed in docs/command-line.md. */
final class JsonReport {
    private JsonReport() {}

    static void fit(Job<Fit> job, Console console) throws IOException {
        Fit fit = job.result();
        try (Json json = new Json(console.out())) {
            observations(json, fit);
            json.put("converged", fit.converged())
                    .put("iterations", fit.iterations())
                    .put("logLik", fit.logLikelihood())
                    .put("status", Names.of(fit.status()))
                    .put("problem", fit.problem().orElse(null))
                    .put("method", Names.of(fit.method()))
                    .array("parameters");
            for (Parameter parameter : fit.parameters()) {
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
            shared(json.end(), job, console);
        }
    }

    static void posterior(Job<Posterior> job, Sampling options, Console console) throws IOException {
        try (Json json = new Json(console.out())) {
            observations(json, job.result());
            // A sampler has no stopping rule to miss. Whether its chains agree is in rhat and the warnings.
            json.put("converged", true)
                    .put("iterations", (long) options.warmup() + options.draws())
                    .put("logLik", Double.NaN)
                    .put("status", Names.of(Status.OK))
                    .put("problem", (String) null)
                    .put("sampler", Names.of(options.sampler()))
                    .put("prior", Names.of(options.prior()))
                    .put("chains", options.chains())
                    .put("draws", options.draws())
                    .put("warmup", options.warmup())
                    .put("seed", options.seed())
                    .array("parameters");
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

    private static void observations(Json json, Result result) throws IOException {
        double n = result.observations();
        if (Numbers.isWhole(n)) {
            json.put("n", (long) n);
        } else {
            json.put("n", n);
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
