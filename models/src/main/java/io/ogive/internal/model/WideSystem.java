package io.ogive.internal.model;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.data.Packing;
import io.ogive.internal.inference.Approximation;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.ResidualProductsPass;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A latent normal system whose rows have too many censored or discrete responses for an exact likelihood. */
public final class WideSystem extends PackedProblem {
    /** The start's correlations have no smaller eigenvalue. */
    private static final double START_MARGIN = 0.03;

    private final Layout layout;
    private final Fitting options;
    private @Nullable LatentRegression regression;
    private final PropagatedLikelihood likelihood;
    private @Nullable HeldFit separateFits;
    private double @Nullable [] start;
    private @Nullable List<Exclusions.Dependence> dependences;

    WideSystem(PackedData data, Fitting options) {
        super(data, true);
        this.options = options;
        layout = data.layout;
        likelihood = new PropagatedLikelihood(data);
    }

    /** Rows that are packed by row, or a choice among many. */
    static boolean suits(PackedData data, Fitting options) {
        return data.dataset.isByRow()
                || (data.design(0).response().sharesScale()
                        && data.dataset.needsLattice()
                        && Packing.propagates(options));
    }

    private boolean isChoice() {
        return !data.dataset.isByRow();
    }

    @Override
    public Likelihood likelihoodOn(PackedData view) {
        return view.equals(data) ? likelihood : new PropagatedLikelihood(view);
    }

    /** EM would take many of the same passes that a quasi-Newton search does. */
    @Override
    public @Nullable CompleteData completeData() {
        return null;
    }

    /** It serves Gibbs sweeps alone. */
    @Override
    public LatentRegression emSteps() {
        if (regression == null) {
            regression = new LatentRegression(data);
        }
        return regression;
    }

    @Override
    Optional<LatentRegression> regression() {
        return Optional.of(emSteps());
    }

    @Override
    public CompleteData completeDataOn(PackedData view) {
        return new LatentRegression(view);
    }

    @Override
    public double[] start() {
        if (start == null) {
            start = isChoice()
                    ? layout.covarianceMap.with(
                            nullModel(), Matrix.filled(layout.equations, 0.5).plusDiagonal(0.5))
                    : correlated(fitApart().stop().theta());
        }
        return start.clone();
    }

    /** With no slopes all cases have the same probabilities, which the intercepts can fit under any covariance. */
    @Override
    public int[] heldAtFirst() {
        return Vectors.range(isChoice() ? layout.size - layout.covarianceMap.size : layout.size, layout.size);
    }

    private HeldFit fitApart() {
        if (separateFits == null) {
            separateFits = fitHeld(new MarginalLikelihood(data), nullModel());
        }
        return separateFits;
    }

    /**
     * To the first order, two generalised residuals' covariance is the errors' times each residual's variance. That overshoots
     * where the correlations are strong, so they are shrunk until they are positive definite.
     */
    private double[] correlated(double[] independent) {
        if (fitApart().verdict().status() != Status.OK) {
            return independent;
        }
        Matrix products = new ResidualProductsPass(new MarginalLikelihood(data).model(independent)).run(data.runner);
        double[] scales = products.diagonal();
        Arrays.setAll(scales, j -> Math.sqrt(data.dataset.weight()) / (scales[j] * layout.sd(independent, j)));
        Matrix correlation = Matrix.identity(layout.equations);
        for (Correlations.Pair pair : layout.covarianceMap.correlations.pairs()) {
            int i = pair.first();
            int j = pair.second();
            correlation.setSymmetric(i, j, Math.clamp(scales[i] * products.get(i, j) * scales[j], -1, 1));
        }
        if (!correlation.isFinite()) {
            return independent;
        }
        while (Cholesky.of(correlation.plusDiagonal(-START_MARGIN)) == null) {
            correlation = correlation.times(1 - START_MARGIN).plusDiagonal(START_MARGIN);
        }
        double[] theta = independent.clone();
        double[] z = layout.covarianceMap.correlations.parameters(correlation);
        System.arraycopy(z, 0, theta, theta.length - z.length, z.length);
        return theta;
    }

    /** As in {@link LatentSystem#separation}. */
    @Override
    public Optional<Verdict> separation() {
        int first = layout.size - correlationPositions().length;
        return isChoice() ? Optional.empty() : fitApart().separation(position -> position >= first);
    }

    /** A search would only follow separated coefficients out, at the cost of a Hessian for each step. */
    @Override
    public Map<Method, Route> ownRoutes() {
        return separation().isEmpty()
                ? Map.of()
                : Map.of(options.method(), (_, _, path) -> {
                    Stop stop = fitApart().stop();
                    path.visit(stop.logLikelihood(), Double.NaN);
                    return stop;
                });
    }

    @Override
    public Optional<Verdict> flaw(double[] theta) {
        return separation();
    }

    @Override
    public Optional<double[]> independentMaximum() {
        return isChoice() || fitApart().verdict().status() != Status.OK
                ? Optional.empty()
                : Optional.of(fitApart().stop().theta().clone());
    }

    @Override
    public Optional<Approximation> approximation() {
        return Optional.of(new PropagationCheck(data, likelihood, options));
    }

    private List<Exclusions.Dependence> dependences() {
        if (dependences == null) {
            dependences = Exclusions.find(data);
        }
        return dependences;
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(super.warnings());
        warnings.addAll(Exclusions.warnings(data, dependences()));
        return warnings;
    }

    @Override
    public int[] correlationPositions() {
        return Vectors.range(
                layout.size - layout.covarianceMap.correlations.pairs().size(), layout.size);
    }

    /** Several maxima come of selection and of treatment. The correlations of the first such equation with its outcomes move together. */
    @Override
    public List<int[]> directionsToSearch() {
        if (isChoice() || dependences().isEmpty()) {
            return List.of();
        }
        int leader = dependences().getFirst().first();
        List<Correlations.Pair> pairs = layout.covarianceMap.correlations.pairs();
        return List.of(dependences().stream()
                .filter(found -> found.first() == leader)
                .mapToInt(found -> layout.size
                        - pairs.size()
                        + pairs.indexOf(new Correlations.Pair(
                                Math.min(leader, found.outcome()), Math.max(leader, found.outcome()))))
                .toArray());
    }
}
