package io.ogive.workflow.internal.report;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Iteration;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.MissingInformation;
import io.ogive.MixtureFit;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import io.ogive.kernel.Backend;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.ClassComparison;
import io.ogive.workflow.internal.run.FirstStage;
import io.ogive.workflow.internal.run.SamplerSettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Results for programs to read. The keys are listed in docs/command-line.md. */
public final class JsonReport {
    private JsonReport() {}

    public static String fit(Analysis<Fit> analysis, boolean trace) {
        // The launcher's archive of classes lacks this one, and a lambda would take milliseconds to link.
        return JsonWriter.of(new JsonWriter.Content() {
            @Override
            public void writeTo(JsonWriter json) throws IOException {
                fit(json, analysis, trace);
            }
        });
    }

    public static void fit(JsonWriter json, Analysis<Fit> analysis, boolean trace) throws IOException {
        Fit fit = analysis.result();
        count(json, "n", fit.observations());
        json.put("converged", fit.converged())
                .put("iterations", fit.iterations())
                .put("logLik", fit.logLikelihood())
                .put("logLikError", Double.isNaN(fit.logLikelihood()) ? Double.NaN : fit.logLikelihoodError())
                .put("status", EnumNames.of(fit.status()))
                .put("problem", analysis.problem().orElse(null))
                .put("pseudoLikelihood", analysis.design().sampling())
                .put("method", EnumNames.of(fit.method()));
        if (analysis.execution().correctsBias()) {
            json.put("biasCorrected", true);
        }
        if (fit.integration().isPresent()) {
            json.put("integration", fit.integration().orElseThrow());
        }
        if (fit instanceof MixtureFit mixture) {
            mixture(json, mixture);
            json.put("panel", analysis.design().panel());
        } else {
            InformationCriteria criteria = InformationCriteria.of(analysis);
            json.put("aic", criteria.aic()).put("bic", criteria.bic());
        }
        firstStages(json, analysis.firstStages());
        if (analysis.comparison() != null) {
            comparison(json, analysis.comparison());
        }
        inference(json, fit, analysis.design(), analysis.execution().seed());
        parameters(json, "parameters", fit.parameters());
        parameters(json, "derived", fit.derived());
        if (trace) {
            history(json, fit);
        }
        shared(json, analysis);
    }

    private static void firstStages(JsonWriter json, List<FirstStage> stages) throws IOException {
        if (stages.isEmpty()) {
            return;
        }
        json.array("firstStages");
        for (FirstStage stage : stages) {
            json.element()
                    .put("equation", stage.first())
                    .put("outcome", stage.outcome())
                    .put("instruments", stage.instruments())
                    .put("f", stage.f())
                    .put("df", stage.test().degreesOfFreedom())
                    .put("weak", stage.isWeak())
                    .end();
        }
        json.end();
    }

    private static void mixture(JsonWriter json, MixtureFit fit) throws IOException {
        json.put("classes", fit.classes());
        count(json, "units", fit.units());
        json.put("aic", fit.aic())
                .put("bic", fit.bic())
                .put("entropy", fit.entropy())
                .put("starts", fit.starts())
                .put("startsAtBest", fit.startsAtBest());
    }

    private static void inference(JsonWriter json, Fit fit, RowDesign design, long seed) throws IOException {
        boolean simulated = FitNotes.simulates(fit.method());
        json.put("errors", EnumNames.of(fit.errors())).put("simulationNoise", simulated);
        if (simulated || (fit.logLikelihoodError() > 0 && fit.integration().isEmpty()) || fit instanceof MixtureFit) {
            json.put("seed", seed);
        }
        if (design.clusters() != null) {
            json.object("clusters")
                    .put("column", design.clusters())
                    .put("count", fit.clusterCounts().getFirst());
            if (design.secondClusters() != null) {
                json.object("second")
                        .put("column", design.secondClusters())
                        .put("count", fit.clusterCounts().getLast())
                        .end();
            }
            json.end();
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

    private static void weights(JsonWriter json, RowDesign design) throws IOException {
        if (design.weights() != null) {
            json.object("weights")
                    .put("column", design.weights())
                    .put("kind", design.sampling() ? "sampling" : "frequency")
                    .end();
        }
    }

    private static void parameters(JsonWriter json, String key, List<Parameter> parameters) throws IOException {
        json.array(key);
        for (Parameter parameter : parameters) {
            estimate(json.element().put("name", parameter.name()), parameter).end();
        }
        json.end();
    }

    /** The numbers of an estimate, in the open object. */
    public static JsonWriter estimate(JsonWriter json, Parameter parameter) throws IOException {
        return json.put("estimate", parameter.estimate())
                .put("se", parameter.standardError())
                .put("z", parameter.z())
                .put("p", parameter.pValue())
                .put("lower", parameter.lower())
                .put("upper", parameter.upper());
    }

    /** The key of what the iterations raise. */
    public static String historyKey(Method method) {
        return method == Method.PAIRWISE ? "objective" : "logLik";
    }

    private static void history(JsonWriter json, Fit fit) throws IOException {
        json.array("history");
        for (Iteration iteration : fit.history()) {
            json.element()
                    .put("number", iteration.number())
                    .put("step", iteration.step())
                    .put(historyKey(fit.method()), iteration.logLikelihood())
                    .put("criterion", iteration.criterion())
                    .end();
        }
        json.end();
    }

    public static String posterior(Analysis<Posterior> analysis, SamplerSettings options) {
        return JsonWriter.of(json -> posterior(json, analysis, options));
    }

    public static void posterior(JsonWriter json, Analysis<Posterior> analysis, SamplerSettings options)
            throws IOException {
        count(json, "n", analysis.result().observations());
        // A sampler has no stopping rule to miss. Whether its chains agree is in rhat and the warnings.
        json.put("converged", true)
                .put("iterations", (long) options.warmup() - analysis.result().skippedWarmup() + options.draws())
                .put("logLik", Double.NaN)
                .put("status", EnumNames.of(Status.OK))
                .put("problem", (String) null)
                .put("sampler", EnumNames.of(analysis.result().sampler()))
                .put("precision", EnumNames.of(options.precision()))
                .put("prior", options.prior())
                .put("chains", options.chains())
                .put("draws", options.draws())
                .put("warmup", options.warmup())
                .put("warmupSkipped", analysis.result().skippedWarmup())
                .put("seed", options.seed());
        weights(json, analysis.design());
        json.array("parameters");
        for (Marginal marginal : analysis.result().parameters()) {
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
        shared(json.end(), analysis);
    }

    /** The keys that close the output of every command. */
    public static void ending(JsonWriter json, List<String> warnings, Backend backend, int threads) throws IOException {
        json.put("warnings", warnings)
                .object("backend")
                .put("kernel", EnumNames.of(backend.kernel()))
                .put("lanes", backend.lanes())
                .put("blas", backend.blas())
                .put("threads", threads)
                .end();
    }

    /** A sum of weights may have a fraction. */
    private static void count(JsonWriter json, String key, double n) throws IOException {
        if (Numbers.isWhole(n)) {
            json.put(key, (long) n);
        } else {
            json.put(key, n);
        }
    }

    private static void shared(JsonWriter json, Analysis<?> analysis) throws IOException {
        Result result = analysis.result();
        json.put("constraints", result.constraints()).put("freeParameters", result.freeParameters());
        GroupNotes.write(json, result);
        json.put("vcov", result.covariance()).array("equations");
        for (EquationSummary equation : result.equations()) {
            json.element()
                    .put("name", equation.name())
                    .put("kind", equation.kind())
                    .put("rows", equation.rows())
                    .put("counts", equation.counts())
                    .end();
        }
        json.end()
                .put("rowsRead", analysis.rows().read())
                .put("dropped", analysis.rows().dropped())
                .put("missingResponses", analysis.design().keepsIncomplete() ? "keep" : "drop")
                .put("incompleteRows", analysis.rows().incomplete());
        json.object("seconds")
                .put("read", analysis.execution().readSeconds())
                .put("fit", analysis.execution().fitSeconds())
                .end();
        ending(json, analysis.warnings(), result.backend(), analysis.execution().threads());
    }

    private static void comparison(JsonWriter json, ClassComparison comparison) throws IOException {
        json.array("comparison");
        for (MixtureFit fit : comparison.fits()) {
            json.element().put("parameters", fit.freeParameters()).put("logLik", fit.logLikelihood());
            mixture(json, fit);
            json.put("status", EnumNames.of(fit.status()))
                    .put("problem", fit.problem().orElse(null))
                    .end();
        }
        json.end();
    }
}
