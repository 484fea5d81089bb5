package io.ogive.internal.mixture;

import io.ogive.Alias;
import io.ogive.ClassProbabilities;
import io.ogive.EquationSummary;
import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Iteration;
import io.ogive.Method;
import io.ogive.MissingInformation;
import io.ogive.MixtureFit;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.kernel.Backend;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The immutable result of a mixture: an ordinary fit, and what classes add to it. */
record MixtureResult(
        Fit fit,
        int classes,
        double units,
        double aic,
        double bic,
        double entropy,
        int starts,
        int startsAtBest,
        Optional<ClassProbabilities> probabilities)
        implements MixtureFit {
    @Override
    public List<Parameter> parameters() {
        return fit.parameters();
    }

    @Override
    public double logLikelihood() {
        return fit.logLikelihood();
    }

    @Override
    public double logLikelihoodError() {
        return fit.logLikelihoodError();
    }

    @Override
    public Status status() {
        return fit.status();
    }

    @Override
    public Optional<String> problem() {
        return fit.problem();
    }

    @Override
    public boolean converged() {
        return fit.converged();
    }

    @Override
    public Method method() {
        return fit.method();
    }

    @Override
    public Errors errors() {
        return fit.errors();
    }

    @Override
    public int clusters() {
        return fit.clusters();
    }

    @Override
    public List<Integer> clusterCounts() {
        return fit.clusterCounts();
    }

    @Override
    public Optional<MissingInformation> missingInformation() {
        return fit.missingInformation();
    }

    @Override
    public List<Parameter> derived() {
        return fit.derived();
    }

    @Override
    public List<Iteration> history() {
        return fit.history();
    }

    @Override
    public double[][] covariance() {
        return fit.covariance();
    }

    @Override
    public Optional<double[][]> covarianceRoot() {
        return fit.covarianceRoot();
    }

    @Override
    public double observations() {
        return fit.observations();
    }

    @Override
    public List<EquationSummary> equations() {
        return fit.equations();
    }

    @Override
    public List<String> warnings() {
        return fit.warnings();
    }

    @Override
    public List<Warning> codedWarnings() {
        return fit.codedWarnings();
    }

    @Override
    public int freeParameters() {
        return fit.freeParameters();
    }

    @Override
    public Map<String, Alias> aliases() {
        return fit.aliases();
    }

    @Override
    public Backend backend() {
        return fit.backend();
    }
}
