package io.ogive.cli;

import io.ogive.EquationSummary;
import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Iteration;
import io.ogive.Method;
import io.ogive.MissingInformation;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;
import java.util.List;
import java.util.Optional;

/** A saved fit as the library's tests take it. They need no history, derived values or missing information. */
record RestoredFit(SavedFit saved) implements Fit {
    @Override
    public List<Parameter> parameters() {
        return saved.parameters();
    }

    @Override
    public double[][] covariance() {
        return saved.vcov();
    }

    @Override
    public Optional<double[][]> covarianceRoot() {
        return saved.vcovRoot();
    }

    @Override
    public double logLikelihood() {
        return saved.logLikelihood();
    }

    @Override
    public double logLikelihoodError() {
        return saved.json().has("logLikError") ? saved.json().get("logLikError").number() : 0;
    }

    @Override
    public double observations() {
        return saved.observations();
    }

    @Override
    public Status status() {
        return saved.status();
    }

    @Override
    public Optional<String> problem() {
        return Optional.ofNullable(saved.problem());
    }

    @Override
    public boolean converged() {
        return saved.json().get("converged").truth();
    }

    @Override
    public Method method() {
        return saved.method();
    }

    @Override
    public Errors errors() {
        return saved.errors();
    }

    @Override
    public int clusters() {
        return saved.json().has("clusters")
                ? saved.json().get("clusters").get("count").count()
                : 0;
    }

    @Override
    public List<EquationSummary> equations() {
        return saved.equations();
    }

    @Override
    public List<String> warnings() {
        return saved.warnings();
    }

    @Override
    public Backend backend() {
        JsonValue backend = saved.json().get("backend");
        return new Backend(
                backend.get("kernel").choice(Kernel.values()),
                backend.get("lanes").count(),
                backend.get("blas").text());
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
