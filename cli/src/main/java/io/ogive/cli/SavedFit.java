package io.ogive.cli;

import io.ogive.EquationSummary;
import io.ogive.Errors;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.input.Blueprint;
import io.ogive.input.RowDesign;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A fit read back from the file that {@link ModelFile} wrote. What is undefined is NaN.
 *
 * @param covariance by rows, in the order of the parameters
 * @param blueprint the equations' text and levels, and the fingerprint of the sample
 * @param collinear the coefficients that were dropped, which count as zero
 * @param classes 0 unless it is a mixture, whose parameters' names end in their class
 * @param json the whole file, for the other keys of {@code fit --json}
 */
record SavedFit(
        Path file,
        List<Parameter> parameters,
        List<List<Double>> covariance,
        double logLikelihood,
        double observations,
        Status status,
        @Nullable String problem,
        Method method,
        Errors errors,
        List<EquationSummary> equations,
        Blueprint blueprint,
        List<String> collinear,
        RowDesign design,
        int classes,
        JsonValue json) {

    static final Command.Operand OPERAND = new Command.Operand("MODEL", "A file from fit --save.", false);

    static SavedFit read(Path file) {
        JsonValue json = JsonValue.read(file, "cannot use " + file + " as a model file");
        requireKnownFormat(json);
        if (!json.has("model") || !json.has("format")) {
            throw json.refusal("it does not describe a model; write one with fit --save");
        }
        JsonValue model = json.get("model");
        Status status = json.get("status").choice(Status.values());
        List<Parameter> parameters = parameters(json.get("parameters"), status);
        SavedFit fit = new SavedFit(
                file,
                parameters,
                covariance(json.get("vcov"), parameters.size()),
                json.get("logLik").number(),
                json.get("n").number(),
                status,
                json.textOrNull("problem"),
                json.get("method").choice(Method.values()),
                json.get("errors").choice(Errors.values()),
                json.get("equations").elements().stream().map(SavedFit::summary).toList(),
                blueprint(model),
                model.get("collinear").texts(),
                design(json),
                json.has("classes") ? json.get("classes").count() : 0,
                json);
        fit.requireEveryCoefficient();
        return fit;
    }

    /** One that was lost would otherwise count as zero, as a collinear one does. */
    private void requireEveryCoefficient() {
        Set<String> known = new HashSet<>(names());
        known.addAll(collinear);
        for (Blueprint.Part equation : blueprint.equations()) {
            for (String name : equation.coefficients()) {
                for (int type = 1; type <= Math.max(1, classes); type++) {
                    if (!known.contains(name) && !known.contains(name + "[" + type + "]")) {
                        throw json.refusal("it is damaged: it has no estimate of " + name);
                    }
                }
            }
        }
    }

    static void requireKnownFormat(JsonValue json) {
        if (json.has("format") && json.get("format").count() > Json.FORMAT) {
            throw json.refusal("it has format version " + json.get("format").count() + ", and this Ogive reads up to "
                    + Json.FORMAT + "; use a newer Ogive, or fit the model again");
        }
    }

    private static List<Parameter> parameters(JsonValue list, Status status) {
        List<Parameter> parameters = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (JsonValue entry : list.elements()) {
            Parameter parameter = new Parameter(
                    entry.get("name").text(),
                    entry.get("estimate").number(),
                    entry.get("se").number(),
                    entry.get("lower").number(),
                    entry.get("upper").number(),
                    entry.get("z").number());
            if (!names.add(parameter.name())) {
                throw list.refusal("it has " + parameter.name() + " twice");
            }
            if (status == Status.OK && !Double.isFinite(parameter.estimate())) {
                throw entry.get("estimate").mismatch("a finite number");
            }
            parameters.add(parameter);
        }
        return List.copyOf(parameters);
    }

    private static List<List<Double>> covariance(JsonValue matrix, int size) {
        List<List<Double>> rows = matrix.elements().stream()
                .map(row -> row.elements().stream().map(JsonValue::number).toList())
                .toList();
        if (rows.size() != size || rows.stream().anyMatch(row -> row.size() != size)) {
            throw matrix.mismatch("square, with a row for each of the " + size + " parameters");
        }
        return rows;
    }

    private static EquationSummary summary(JsonValue equation) {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (String key : equation.get("counts").keys()) {
            counts.put(key, (long) equation.get("counts").get(key).number());
        }
        long rows = (long) equation.get("rows").number();
        return new EquationSummary(
                equation.get("name").text(), equation.get("kind").text(), rows, counts);
    }

    private static Blueprint blueprint(JsonValue model) {
        List<Blueprint.Part> parts = new ArrayList<>();
        for (JsonValue equation : model.get("equations").elements()) {
            Map<String, List<String>> factors = new LinkedHashMap<>();
            for (String variable : equation.get("factors").keys()) {
                factors.put(variable, equation.get("factors").get(variable).texts());
            }
            parts.add(new Blueprint.Part(
                    equation.get("name").text(),
                    equation.get("text").text(),
                    factors,
                    equation.get("levels").texts(),
                    equation.get("coefficients").texts()));
        }
        if (parts.isEmpty()) {
            throw model.get("equations").mismatch("a list of at least one equation");
        }
        return new Blueprint(parts, model.get("sample").text());
    }

    private static RowDesign design(JsonValue json) {
        return new RowDesign(
                json.has("weights") ? json.get("weights").get("column").text() : null,
                json.get("pseudoLikelihood").truth(),
                json.has("clusters") ? json.get("clusters").get("column").text() : null,
                json.textOrNull("panel"),
                false);
    }

    List<String> names() {
        return parameters.stream().map(Parameter::name).toList();
    }

    /** By name, in the order of the parameters. */
    Map<String, Double> estimates() {
        Map<String, Double> estimates = new LinkedHashMap<>();
        parameters.forEach(parameter -> estimates.put(parameter.name(), parameter.estimate()));
        return estimates;
    }

    double[][] vcov() {
        return toArray(covariance);
    }

    /** Empty for an untrustworthy fit, and in the files of release 0.1.0. */
    Optional<double[][]> vcovRoot() {
        JsonValue model = json.get("model");
        return model.has("vcovRoot")
                ? Optional.of(toArray(covariance(model.get("vcovRoot"), parameters.size())))
                : Optional.empty();
    }

    /** The fit's own. The files of release 0.1.0 have them only among those of reading the data. */
    List<String> warnings() {
        return (json.get("model").has("warnings") ? json.get("model") : json)
                .get("warnings")
                .texts();
    }

    private static double[][] toArray(List<List<Double>> matrix) {
        return matrix.stream()
                .map(row -> row.stream().mapToDouble(Double::doubleValue).toArray())
                .toArray(double[][]::new);
    }

    /** Why it cannot be trusted, if its status is not OK. */
    String trouble() {
        return problem == null ? Names.of(status) : problem;
    }

    /** Repeats the fit's warnings, says if it cannot be trusted, and gives the status with which a command that used it ends. */
    Exit verdict(Console console) {
        console.warn(warnings().stream()
                .map(warning -> "the fit in " + file + " warned: " + warning)
                .toList());
        if (status == Status.OK) {
            return Exit.DONE;
        }
        console.warn(List.of("the fit in " + file + " cannot be trusted, nor what is computed from it: " + trouble()));
        return Exit.UNTRUSTWORTHY;
    }
}
