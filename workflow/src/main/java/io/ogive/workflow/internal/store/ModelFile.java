package io.ogive.workflow.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.Alias;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Result;
import io.ogive.Warning;
import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.Responses;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.format.WholeFile;
import io.ogive.workflow.internal.report.JsonReport;
import io.ogive.workflow.internal.run.Analysis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The JSON of a saved fit: the report of the fit, and under {@code model} what new data need. See docs/predictions.md. */
public final class ModelFile {
    private static final int FORMAT = 2;

    private ModelFile() {}

    public static String json(SavedFit saved) {
        return JsonWriter.of(FORMAT, json -> {
            JsonReport.fit(json, saved.analysis(), true);
            openModel(json, saved.analysis(), saved.collinear());
            Optional<double[][]> root = saved.fit().covarianceRoot();
            if (root.isPresent()) {
                json.put("vcovRoot", root.get());
            }
            json.end();
        });
    }

    /** Writes what a fit and a posterior both keep under {@code model}, and leaves that object open. */
    static void openModel(JsonWriter json, Analysis<?> analysis, List<String> collinear) throws IOException {
        writeSchema(json.object("model"), Objects.requireNonNull(analysis.schema()));
        json.put("collinear", collinear);
        writeAliases(json.object("aliases"), analysis.result().aliases());
        SavedLevels.write(json, analysis);
        json.array("warnings");
        for (Warning warning : analysis.result().codedWarnings()) {
            json.element()
                    .put("code", EnumNames.of(warning.code()))
                    .put("parameters", warning.parameters())
                    .put("message", warning.message())
                    .end();
        }
        json.end();
    }

    private static void writeAliases(JsonWriter json, Map<String, Alias> aliases) throws IOException {
        for (Map.Entry<String, Alias> alias : new TreeMap<>(aliases).entrySet()) {
            json.object(alias.getKey())
                    .put("constant", alias.getValue().constant())
                    .put("spread", alias.getValue().spread())
                    .object("weights");
            for (Map.Entry<String, Double> weight : alias.getValue().weights().entrySet()) {
                json.put(weight.getKey(), weight.getValue().doubleValue());
            }
            json.end();
            json.end();
        }
        json.end();
    }

    /** Replaces a file of either kind at once. */
    public static void write(Path file, String json) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new IOException("cannot write the model to " + file + ": it is not an ordinary file");
        }
        byte[] bytes = json.getBytes(UTF_8);
        // A rename would replace a link, and not the file that it leads to.
        WholeFile.write(Files.exists(file) ? file.toRealPath() : file, out -> out.write(bytes));
    }

    public static SavedFit read(Path file) {
        return read(JsonValue.read(file, "cannot use " + file + " as a model file"), "the fit in " + file);
    }

    /** Reads what a Spark model holds, in this format or in that of release 0.1.0. */
    public static SavedFit parse(String text) {
        String preface = "cannot use the saved model";
        JsonValue json = JsonValue.parse(text, preface);
        refusePosterior(json);
        requireKnownFormat(json);
        return read(
                SparkFormat1.matches(json) ? JsonValue.parse(SparkFormat1.migrate(json), preface) : json, "the fit");
    }

    static SavedFit read(JsonValue json, String title) {
        refusePosterior(json);
        requireKnownFormat(json);
        if (!json.has("model") || !json.has("format")) {
            throw json.refusal("it does not describe a model; write one with fit --save or sample --save");
        }
        Fit fit = json.has("classes") ? new RestoredMixtureFit(json) : new RestoredFit(json);
        RowDesign design = new RowDesign(
                json.has("weights") ? json.get("weights").get("column").text() : null,
                json.get("pseudoLikelihood").truth(),
                json.has("clusters") ? json.get("clusters").get("column").text() : null,
                json.textOrNull("panel"),
                false,
                "keep".equals(json.textOrNull("missingResponses")),
                fit.clusterCounts().size() == 2
                        ? json.get("clusters").get("second").get("column").text()
                        : null);
        SavedFit saved = new SavedFit(title, analysis(json, fit, design));
        requireEveryCoefficient(saved.analysis(), saved.classes(), json);
        SavedLevels.requireEveryEffect(fit, json);
        return saved;
    }

    static <R extends Result> Analysis<R> analysis(JsonValue json, R result, RowDesign design) {
        ModelSchema schema = schema(json.get("model"));
        return new Analysis<>(
                result,
                design,
                schema,
                // The saved problem already names any separated levels.
                new Analysis.Labels(
                        Responses.transformed(schema.texts()), List.of(), SavedLevels.labels(json.get("model"))),
                null,
                new Analysis.Rows(
                        (long) json.get("rowsRead").number(),
                        json.get("dropped").counts(),
                        json.has("incompleteRows") ? json.get("incompleteRows").whole() : 0),
                json.get("warnings").texts(),
                new Analysis.Execution(
                        json.has("seed")
                                ? json.get("seed").whole()
                                : Fitting.defaults().seed(),
                        json.get("backend").get("threads").count(),
                        json.get("seconds").get("read").number(),
                        json.get("seconds").get("fit").number(),
                        json.has("biasCorrected") && json.get("biasCorrected").truth()));
    }

    /** One that was lost would otherwise count as zero, as a collinear one does. */
    static void requireEveryCoefficient(Analysis<?> analysis, int classes, JsonValue json) {
        Set<String> known = new HashSet<>(analysis.result().names());
        known.addAll(json.get("model").get("collinear").texts());
        for (ModelSchema.Part equation :
                Objects.requireNonNull(analysis.schema()).equations()) {
            for (ParameterId id : ParameterNames.read(equation.coefficients(), List.of(equation.name()))) {
                for (int type = 1; type <= Math.max(1, classes); type++) {
                    if (!known.contains(id.name())
                            && !known.contains(id.inClass(type).name())) {
                        throw json.refusal("it is damaged: it has no estimate of " + id.name());
                    }
                }
            }
        }
    }

    private static void refusePosterior(JsonValue json) {
        if (PosteriorFile.matches(json)) {
            throw json.refusal("it holds a posterior from sample --save, but this needs a fit from fit --save");
        }
    }

    private static void requireKnownFormat(JsonValue json) {
        if (json.has("format") && json.get("format").count() > FORMAT) {
            throw json.refusal("it has format version " + json.get("format").count() + ", and this Ogive reads up to "
                    + FORMAT + "; use a newer Ogive, or fit the model again");
        }
    }

    static void writeSchema(JsonWriter json, ModelSchema schema) throws IOException {
        json.array("equations");
        for (ModelSchema.Part equation : schema.equations()) {
            json.element()
                    .put("name", equation.name())
                    .put("text", equation.text())
                    .object("factors");
            for (Map.Entry<String, List<String>> factor : equation.factors().entrySet()) {
                json.put(factor.getKey(), factor.getValue());
            }
            json.end().put("levels", equation.levels()).put("coefficients", equation.coefficients());
            if (!equation.constants().isEmpty()) {
                json.object("constants");
                for (Map.Entry<String, List<Double>> call : equation.constants().entrySet()) {
                    json.put(call.getKey(), new double[][] {
                        call.getValue().stream()
                                .mapToDouble(Double::doubleValue)
                                .toArray()
                    });
                }
                json.end();
            }
            json.end();
        }
        json.end().put("sample", schema.sample());
        if (schema.binary() != null) {
            json.put("binary", schema.binary());
        }
    }

    static ModelSchema schema(JsonValue model) {
        List<ModelSchema.Part> parts = new ArrayList<>();
        for (JsonValue equation : model.get("equations").elements()) {
            Map<String, List<String>> factors = new LinkedHashMap<>();
            for (String variable : equation.get("factors").keys()) {
                factors.put(variable, equation.get("factors").get(variable).texts());
            }
            parts.add(new ModelSchema.Part(
                    equation.get("name").text(),
                    equation.get("text").text(),
                    factors,
                    equation.get("levels").texts(),
                    equation.get("coefficients").texts(),
                    constants(equation)));
        }
        if (parts.isEmpty()) {
            throw model.get("equations").mismatch("a list of at least one equation");
        }
        return new ModelSchema(
                parts,
                model.get("sample").text(),
                model.has("binary") ? model.get("binary").texts() : null);
    }

    private static Map<String, List<Double>> constants(JsonValue equation) {
        Map<String, List<Double>> constants = new LinkedHashMap<>();
        for (String call : equation.has("constants") ? equation.get("constants").keys() : List.<String>of()) {
            constants.put(
                    call,
                    equation.get("constants").get(call).elements().stream()
                            .flatMap(row -> row.elements().stream())
                            .map(JsonValue::number)
                            .toList());
        }
        return constants;
    }

    /** The estimates by name, from a model file or the JSON report of a fit. Takes what every refusal starts with. */
    public static Map<String, Double> estimates(Path file, String preface) {
        JsonValue json = JsonValue.read(file, preface);
        refusePosterior(json);
        requireKnownFormat(json);
        if (!json.has("parameters") || json.get("parameters").elements().isEmpty()) {
            throw json.refusal("it has no parameters");
        }
        Map<String, Double> estimates = new LinkedHashMap<>();
        for (JsonValue parameter : json.get("parameters").elements()) {
            String name = parameter.get("name").text();
            double estimate = parameter.get("estimate").number();
            if (!Double.isFinite(estimate)) {
                throw json.refusal(name + " has no finite estimate");
            }
            if (estimates.put(name, estimate) != null) {
                throw json.refusal("it has " + name + " twice");
            }
        }
        return estimates;
    }
}
