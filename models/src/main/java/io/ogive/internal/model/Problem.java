package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.Fitting;
import io.ogive.LevelEffects;
import io.ogive.Method;
import io.ogive.Warning;
import io.ogive.internal.inference.Approximation;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.EstimatingEquations;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Stop;
import io.ogive.kernel.Backend;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A model with its data, as the algorithms and the standard errors see it. */
public interface Problem {

    /** A search that only some models have. */
    interface Route {
        Stop run(double[] start, Fitting options, Path path);
    }

    /** Null for a model that has no E-step. */
    @Nullable
    CompleteData completeData();

    /** Null for a model that offers only its EM steps. */
    @Nullable
    Likelihood likelihood();

    Parameterization parameterization();

    /** Functions of the parameters to report beside them. */
    default Optional<Parameterization> derived() {
        return Optional.empty();
    }

    /** Where to start when the user does not say. */
    double[] start();

    /** More starts, to try if the first leads to a boundary. */
    default List<double[]> restarts() {
        return List.of();
    }

    /** The parameters that say nothing at {@link #start}, and so are held until the others have been fitted. */
    default int[] heldAtFirst() {
        return new int[0];
    }

    /** A point near the maximum, where a subsample gives one for less than a pass over all rows. */
    default Optional<double[]> roughMaximum() {
        return Optional.empty();
    }

    /** The θ of reported values, one for each entry, where NaN asks for zero coefficients and an identity covariance. */
    double[] startAt(double[] values);

    /** Whether a point lies in the parameter space. */
    default boolean isFeasible(double[] theta) {
        CompleteData steps = completeData();
        return steps == null || steps.isFeasible(theta);
    }

    /** A step from a point toward those that lie some margin inside the parameter space. */
    default double[] towardInterior(double[] theta, double margin) {
        return theta;
    }

    /** The user's constraints, as written. */
    default List<String> constraints() {
        return List.of();
    }

    /** The methods that belong to this kind of model, beside the general ones or instead of them. */
    default Map<Method, Route> ownRoutes() {
        return Map.of();
    }

    /** Whether a method suits this model, where the model has all that the method needs. */
    default boolean suits(Method method) {
        return true;
    }

    /** What the sequential estimator solves, for a model that has factors. */
    default Optional<EstimatingEquations> sequential() {
        return Optional.empty();
    }

    /** Whether its likelihood is only a sum over pairs of equations. */
    default boolean isPairwise() {
        return false;
    }

    /** A reason of the model's own why a point is no answer, whatever the likelihood does there. */
    default Optional<Verdict> flaw(double[] theta) {
        return Optional.empty();
    }

    /** Whether parameters that the data do not identify may lie on a curve, which the Hessian need not show. */
    default boolean mayHaveCurvedRidge() {
        return false;
    }

    /** The problem as equations with parameters of their own and a constant σ, if it is that. */
    default Optional<PackedProblem> plain() {
        return Optional.empty();
    }

    /** Separation, for a model that has a surer way to find it than the end of a failed search. */
    default Optional<Verdict> separation() {
        return Optional.empty();
    }

    /** The maximum with a system's correlations held at zero, if it has one. */
    default Optional<double[]> independentMaximum() {
        return Optional.empty();
    }

    /** The positions in θ of the correlations' parameters, in which several local maxima may differ. */
    default int[] correlationPositions() {
        return new int[0];
    }

    /** Sets of those positions to move away from zero together, each giving starts of its own. */
    default List<int[]> directionsToSearch() {
        return List.of();
    }

    /** The same problem on few enough rows to search; itself if it has few. */
    default Problem forSearching() {
        return this;
    }

    /** The error of the likelihood at a point, if it is simulated. */
    default Optional<IntegrationNoise> integrationNoise(double[] theta) {
        return Optional.empty();
    }

    /** Present if the likelihood is approximate, in a way that more rows do not cure. */
    default Optional<Approximation> approximation() {
        return Optional.empty();
    }

    /** Whether the likelihood is simulated or approximate, and so too costly to profile. */
    default boolean isSimulated() {
        return false;
    }

    /**
     * Louis's (1982) information by simulation. It is empty where the observed information comes from the moments of the
     * E-step, since his identity then gives the same matrix.
     */
    default Optional<Matrix> simulatedLouisInformation(double[] theta) {
        return Optional.empty();
    }

    /** How the likelihood integrates random effects out, in words, if there are any. */
    default Optional<String> integration() {
        return Optional.empty();
    }

    /** The number of free effects that its likelihood is a profile over. */
    default int absorbed() {
        return 0;
    }

    /** The effects of the factors' levels at a point. */
    default List<LevelEffects> levelEffects(double[] theta) {
        return List.of();
    }

    SampleDesign sampleDesign();

    default List<EquationSummary> equations() {
        return List.of();
    }

    default List<Warning> warnings() {
        return List.of();
    }

    Backend backend();
}
