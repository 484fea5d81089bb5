package io.ogive.workflow.internal.store;

import io.ogive.Alias;
import io.ogive.EquationSummary;
import io.ogive.LevelEffects;
import io.ogive.Marginal;
import io.ogive.Posterior;
import io.ogive.Sampler;
import io.ogive.Warning;
import io.ogive.kernel.Backend;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.run.SamplerSettings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A posterior that was read from a file. It is immutable, and checked whole when it is made. */
final class RestoredPosterior implements Posterior {
    private final List<Marginal> parameters;
    private final Map<String, double[][]> draws = new LinkedHashMap<>();
    private final double[][] covariance;
    private final Sampler sampler;
    private final int skippedWarmup;
    private final double observations;
    private final List<EquationSummary> equations;
    private final List<Warning> warnings;
    private final List<String> constraints;
    private final int freeParameters;
    private final Map<String, Alias> aliases;
    private final List<LevelEffects> levelEffects;
    private final Backend backend;

    RestoredPosterior(JsonValue json, SamplerSettings settings) {
        JsonValue model = json.get("model");
        parameters = json.get("parameters").elements().stream()
                .map(RestoredPosterior::marginal)
                .toList();
        for (Marginal parameter : parameters) {
            if (draws.put(parameter.name(), chains(json.get("posterior").get(parameter.name()), settings)) != null) {
                throw json.refusal("it has " + parameter.name() + " twice");
            }
        }
        covariance = RestoredFit.square(json.get("vcov"), parameters.size());
        sampler = json.get("sampler").choice(Sampler.values());
        skippedWarmup = (int) json.get("warmupSkipped").whole();
        observations = json.get("n").number();
        equations = RestoredFit.equations(json);
        warnings = model.get("warnings").elements().stream()
                .map(RestoredFit::warning)
                .toList();
        constraints = json.get("constraints").texts();
        freeParameters = (int) json.get("freeParameters").whole();
        aliases = RestoredFit.aliases(model.get("aliases"), draws.keySet());
        levelEffects = SavedLevels.effects(model);
        backend = RestoredFit.backend(json.get("backend"));
    }

    private static Marginal marginal(JsonValue json) {
        return new Marginal(
                json.get("name").text(),
                json.get("estimate").number(),
                json.get("se").number(),
                json.get("lower").number(),
                json.get("median").number(),
                json.get("upper").number(),
                json.get("rhat").number(),
                json.get("ess").number(),
                json.get("essTail").number(),
                json.get("mcse").number());
    }

    private static double[][] chains(JsonValue json, SamplerSettings settings) {
        double[][] chains = json.elements().stream().map(JsonValue::numbers).toArray(double[][]::new);
        if (chains.length != settings.chains()
                || Arrays.stream(chains)
                        .anyMatch(chain -> chain.length != settings.draws()
                                || !Arrays.stream(chain).allMatch(Double::isFinite))) {
            throw json.mismatch(Numbers.count(settings.chains(), "chain") + " of "
                    + Numbers.count(settings.draws(), "finite draw"));
        }
        return chains;
    }

    @Override
    public double[][] draws(String name) {
        return RestoredFit.copy(Objects.requireNonNull(draws.get(parameter(name).name())));
    }

    @Override
    public double[][] covariance() {
        return RestoredFit.copy(covariance);
    }

    @Override
    public List<String> warnings() {
        return warnings.stream().map(Warning::message).toList();
    }

    @Override
    public List<Marginal> parameters() {
        return parameters;
    }

    @Override
    public Sampler sampler() {
        return sampler;
    }

    @Override
    public int skippedWarmup() {
        return skippedWarmup;
    }

    @Override
    public double observations() {
        return observations;
    }

    @Override
    public List<EquationSummary> equations() {
        return equations;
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
    public Backend backend() {
        return backend;
    }
}
