package io.ogive.internal.fit;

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
import io.ogive.internal.inference.DeltaMethod;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.Warnable;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The immutable result of a fit. */
public record FitResult(
        List<Parameter> parameters,
        Matrix covarianceMatrix,
        DeltaMethod factors,
        List<Parameter> derived,
        double logLikelihood,
        double logLikelihoodError,
        double observations,
        boolean converged,
        Verdict verdict,
        Method method,
        Errors errors,
        List<Integer> clusterCounts,
        Optional<MissingInformation> missingInformation,
        List<Iteration> history,
        List<EquationSummary> equations,
        List<Warning> codedWarnings,
        Backend backend,
        int freeParameters,
        List<String> constraints,
        Map<String, Alias> aliases,
        Optional<String> integration,
        List<LevelEffects> levelEffects)
        implements Fit, Warnable {

    @Override
    public Fit withWarnings(List<Warning> more) {
        return new FitResult(
                parameters,
                covarianceMatrix,
                factors,
                derived,
                logLikelihood,
                logLikelihoodError,
                observations,
                converged,
                verdict,
                method,
                errors,
                clusterCounts,
                missingInformation,
                history,
                equations,
                Stream.concat(codedWarnings.stream(), more.stream()).toList(),
                backend,
                freeParameters,
                constraints,
                aliases,
                integration,
                levelEffects);
    }

    @Override
    public int clusters() {
        return clusterCounts.stream().min(Integer::compare).orElse(0);
    }

    @Override
    public double[][] covariance() {
        return covarianceMatrix.toRows();
    }

    @Override
    public Optional<double[][]> covarianceRoot() {
        return verdict.status() == Status.OK || verdict.status() == Status.SEPARATION
                ? factors.root()
                : Optional.empty();
    }

    @Override
    public Status status() {
        return verdict.status();
    }

    @Override
    public Optional<String> problem() {
        return verdict.status() == Status.OK ? Optional.empty() : Optional.of(verdict.message());
    }

    @Override
    public List<String> warnings() {
        return Warnings.messages(codedWarnings);
    }
}
