package io.ogive.workflow.internal.store;

import io.ogive.Alias;
import io.ogive.EquationSummary;
import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Iteration;
import io.ogive.LevelEffects;
import io.ogive.Method;
import io.ogive.MissingInformation;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.report.JsonReport;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A fit that was read from a model file. It is immutable, and checked whole when it is made. */
sealed class RestoredFit implements Fit permits RestoredMixtureFit {
    private final Status status;
    private final @Nullable String problem;
    private final List<Parameter> parameters;
    private final List<Parameter> derived;
    private final double[][] covariance;
    private final double @Nullable [][] covarianceRoot;
    private final double logLikelihood;
    private final double logLikelihoodError;
    private final double observations;
    private final boolean converged;
    private final Method method;
    private final Errors errors;
    private final List<Integer> clusterCounts;
    private final List<EquationSummary> equations;
    private final List<Iteration> history;
    private final List<Warning> warnings;
    private final List<String> constraints;
    private final int freeParameters;
    private final Map<String, Alias> aliases;
    private final List<LevelEffects> levelEffects;
    private final @Nullable String integration;
    private final Backend backend;
    private final @Nullable MissingInformation missingInformation;

    RestoredFit(JsonValue json) {
        JsonValue model = json.get("model");
        status = json.get("status").choice(Status.values());
        problem = json.textOrNull("problem");
        parameters = parameters(json.get("parameters"), status == Status.OK);
        derived = parameters(json.get("derived"), false);
        covariance = square(json.get("vcov"), parameters.size());
        requireVariances(json);
        aliases = model.has("aliases")
                ? aliases(
                        model.get("aliases"),
                        parameters.stream().map(Parameter::name).collect(Collectors.toSet()))
                : Map.of();
        covarianceRoot = model.has("vcovRoot") ? square(model.get("vcovRoot"), parameters.size()) : null;
        logLikelihood = json.get("logLik").number();
        logLikelihoodError = json.has("logLikError") ? json.get("logLikError").number() : 0;
        levelEffects = SavedLevels.effects(model);
        integration = json.textOrNull("integration");
        observations = json.get("n").number();
        converged = json.get("converged").truth();
        method = json.get("method").choice(Method.values());
        errors = json.get("errors").choice(Errors.values());
        clusterCounts = json.has("clusters") ? counts(json.get("clusters")) : List.of();
        equations = equations(json);
        history = json.get("history").elements().stream()
                .map(point -> new Iteration(
                        (int) point.get("number").number(),
                        point.get("step").text(),
                        point.get(JsonReport.historyKey(method)).number(),
                        point.get("criterion").number(),
                        Double.NaN))
                .toList();
        // Release 0.1.0 kept the fit's warnings only among those of reading the data.
        warnings = (model.has("warnings") ? model : json)
                .get("warnings").elements().stream().map(RestoredFit::warning).toList();
        constraints = json.has("constraints") ? json.get("constraints").texts() : List.of();
        // Format 1 knew no constraint but that a mixture's shares sum to 1.
        freeParameters = json.has("freeParameters")
                ? (int) json.get("freeParameters").number()
                : parameters.size()
                        - (json.has("classes") && json.get("classes").count() > 1 ? 1 : 0);
        backend = backend(json.get("backend"));
        missingInformation = json.has("missingInformation") ? missingInformation(json.get("missingInformation")) : null;
    }

    static List<EquationSummary> equations(JsonValue json) {
        return json.get("equations").elements().stream()
                .map(equation -> new EquationSummary(
                        equation.get("name").text(),
                        equation.get("kind").text(),
                        (long) equation.get("rows").number(),
                        equation.get("counts").counts()))
                .toList();
    }

    static Backend backend(JsonValue machine) {
        return new Backend(
                machine.get("kernel").choice(Kernel.values()),
                machine.get("lanes").count(),
                machine.get("blas").text());
    }

    /** A fit that failed may have stopped where the information is indefinite, and then gave no standard error. */
    private void requireVariances(JsonValue json) {
        for (int p = 0; p < parameters.size(); p++) {
            Parameter parameter = parameters.get(p);
            if (covariance[p][p] < 0 && (status == Status.OK || !Double.isNaN(parameter.standardError()))) {
                throw json.refusal("it is damaged: " + parameter.name() + " has a negative variance");
            }
        }
    }

    static Map<String, Alias> aliases(JsonValue json, Set<String> names) {
        Map<String, Alias> aliases = new LinkedHashMap<>();
        for (String dropped : json.keys()) {
            Map<String, Double> weights = new LinkedHashMap<>();
            JsonValue alias = json.get(dropped);
            for (String name : alias.get("weights").keys()) {
                double weight = alias.get("weights").get(name).number();
                if (!names.contains(name) || !Double.isFinite(weight)) {
                    throw json.refusal(
                            "it is damaged: the alias of " + dropped + " cannot have " + weight + " of " + name);
                }
                weights.put(name, weight);
            }
            double constant = alias.get("constant").number();
            double spread = alias.get("spread").number();
            if (!Double.isFinite(constant + spread)) {
                throw json.refusal("it is damaged: the alias of " + dropped + " lacks its constant or spread");
            }
            aliases.put(dropped, new Alias(weights, constant, spread));
        }
        return Collections.unmodifiableMap(aliases);
    }

    /** Format 1 has only the text. A code from a later release reads as {@code OTHER}. */
    static Warning warning(JsonValue json) {
        if (json.isText()) {
            boolean anotherMaximum = json.text().contains("the likelihood has another maximum");
            return new Warning(
                    anotherMaximum ? Warning.Code.ANOTHER_MAXIMUM : Warning.Code.OTHER, List.of(), json.text());
        }
        String name = json.get("code").text();
        Warning.Code code = Arrays.stream(Warning.Code.values())
                .filter(known -> EnumNames.of(known).equals(name))
                .findFirst()
                .orElse(Warning.Code.OTHER);
        return new Warning(
                code, json.get("parameters").texts(), json.get("message").text());
    }

    private static List<Parameter> parameters(JsonValue list, boolean finite) {
        Map<String, Parameter> parameters = new LinkedHashMap<>();
        for (JsonValue entry : list.elements()) {
            Parameter parameter = new Parameter(
                    entry.get("name").text(),
                    entry.get("estimate").number(),
                    entry.get("se").number(),
                    entry.get("lower").number(),
                    entry.get("upper").number(),
                    entry.get("z").number());
            if (parameters.put(parameter.name(), parameter) != null) {
                throw list.refusal("it has " + parameter.name() + " twice");
            }
            if (parameter.standardError() < 0) {
                throw list.refusal("it is damaged: " + parameter.name() + " has a negative standard error");
            }
            if (finite && !Double.isFinite(parameter.estimate())) {
                throw entry.get("estimate").mismatch("a finite number");
            }
        }
        return List.copyOf(parameters.values());
    }

    static double[][] square(JsonValue matrix, int size) {
        double[][] rows = matrix.elements().stream().map(JsonValue::numbers).toArray(double[][]::new);
        if (rows.length != size || Arrays.stream(rows).anyMatch(row -> row.length != size)) {
            throw matrix.mismatch("square, with a row for each of the " + size + " parameters");
        }
        return rows;
    }

    private static MissingInformation missingInformation(JsonValue json) {
        JsonValue byName = json.get("fractions");
        Map<String, Double> fractions = new LinkedHashMap<>();
        byName.keys().forEach(name -> fractions.put(name, byName.get(name).number()));
        return new MissingInformation(
                Collections.unmodifiableMap(fractions),
                json.get("largestFraction").number(),
                json.get("asymmetry").number());
    }

    static double[][] copy(double[][] matrix) {
        return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public List<Parameter> derived() {
        return derived;
    }

    @Override
    public double[][] covariance() {
        return copy(covariance);
    }

    @Override
    public Optional<double[][]> covarianceRoot() {
        return Optional.ofNullable(covarianceRoot).map(RestoredFit::copy);
    }

    @Override
    public double logLikelihood() {
        return logLikelihood;
    }

    @Override
    public double logLikelihoodError() {
        return logLikelihoodError;
    }

    @Override
    public double observations() {
        return observations;
    }

    @Override
    public Status status() {
        return status;
    }

    @Override
    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    @Override
    public boolean converged() {
        return converged;
    }

    @Override
    public Method method() {
        return method;
    }

    @Override
    public Errors errors() {
        return errors;
    }

    @Override
    public int clusters() {
        return clusterCounts.stream().min(Integer::compare).orElse(0);
    }

    @Override
    public List<Integer> clusterCounts() {
        return clusterCounts;
    }

    private static List<Integer> counts(JsonValue clusters) {
        int first = clusters.get("count").count();
        return clusters.has("second")
                ? List.of(first, clusters.get("second").get("count").count())
                : List.of(first);
    }

    @Override
    public List<EquationSummary> equations() {
        return equations;
    }

    @Override
    public List<Iteration> history() {
        return history;
    }

    @Override
    public List<String> warnings() {
        return warnings.stream().map(Warning::message).toList();
    }

    @Override
    public List<Warning> codedWarnings() {
        return warnings;
    }

    @Override
    public List<String> constraints() {
        return constraints;
    }

    @Override
    public int freeParameters() {
        return freeParameters;
    }

    @Override
    public Map<String, Alias> aliases() {
        return aliases;
    }

    @Override
    public List<LevelEffects> levelEffects() {
        return levelEffects;
    }

    @Override
    public Optional<String> integration() {
        return Optional.ofNullable(integration);
    }

    @Override
    public Backend backend() {
        return backend;
    }

    @Override
    public Optional<MissingInformation> missingInformation() {
        return Optional.ofNullable(missingInformation);
    }
}
