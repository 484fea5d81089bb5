package io.ogive.workflow.internal.posterior;

import io.ogive.Alias;
import io.ogive.EquationSummary;
import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Iteration;
import io.ogive.LevelEffects;
import io.ogive.Method;
import io.ogive.MissingInformation;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Status;
import io.ogive.kernel.Backend;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** One draw in the place of a fit's estimates, for what evaluates a model. It has no errors, and is never reported. */
final class DrawAsFit implements Fit {
    private final Posterior posterior;
    private final List<Parameter> parameters;

    DrawAsFit(Posterior posterior, List<String> names, double[] values) {
        this.posterior = posterior;
        parameters = IntStream.range(0, values.length)
                .mapToObj(p -> new Parameter(names.get(p), values[p], Double.NaN, Double.NaN, Double.NaN, Double.NaN))
                .toList();
    }

    @Override
    public double[][] covariance() {
        double[][] unknown = new double[parameters.size()][];
        Arrays.setAll(unknown, _ -> standardErrors());
        return unknown;
    }

    @Override
    public List<Parameter> parameters() {
        return parameters;
    }

    @Override
    public int freeParameters() {
        return posterior.freeParameters();
    }

    @Override
    public double observations() {
        return posterior.observations();
    }

    @Override
    public List<EquationSummary> equations() {
        return posterior.equations();
    }

    @Override
    public List<String> constraints() {
        return posterior.constraints();
    }

    @Override
    public Map<String, Alias> aliases() {
        return posterior.aliases();
    }

    @Override
    public List<LevelEffects> levelEffects() {
        return posterior.levelEffects();
    }

    @Override
    public Backend backend() {
        return posterior.backend();
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public double logLikelihood() {
        return Double.NaN;
    }

    @Override
    public double logLikelihoodError() {
        return Double.NaN;
    }

    @Override
    public Status status() {
        return Status.OK;
    }

    @Override
    public Optional<String> problem() {
        return Optional.empty();
    }

    @Override
    public boolean converged() {
        return true;
    }

    @Override
    public Method method() {
        return Method.AUTO;
    }

    @Override
    public Errors errors() {
        return Errors.OIM;
    }

    @Override
    public int clusters() {
        return 0;
    }

    @Override
    public Optional<MissingInformation> missingInformation() {
        return Optional.empty();
    }

    @Override
    public List<Parameter> derived() {
        return List.of();
    }

    @Override
    public List<Iteration> history() {
        return List.of();
    }
}
