package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.Fitting;
import io.ogive.Warning;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Latent equations on one scale that share coefficients, as a linear restriction of those in which each has its own. */
public final class SharedProblem implements Problem {
    private final PackedProblem inner;
    private final SharedSpec spec;
    private final SharedBasis basis;
    private final ConstraintMap restriction;
    private final SharedParameters parameters;

    private SharedProblem(PackedProblem inner, SharedSpec spec, SharedBasis basis) {
        this.inner = inner;
        this.spec = spec;
        this.basis = basis;
        restriction = new ConstraintMap(basis.span, inner.data.layout.coefficients);
        parameters = new SharedParameters(inner, basis, restriction);
    }

    /** The data are those of the specification's model. */
    public static SharedProblem of(PackedData data, SharedSpec spec, Fitting options) {
        SharedBasis basis = new SharedBasis(data, spec.coefficients());
        return new SharedProblem(PackedProblem.of(data, options), spec, basis);
    }

    /** The problem in which each equation has its own coefficients: a {@link LatentSystem}, unless there is only one. */
    public PackedProblem inner() {
        return inner;
    }

    /** The map from this problem's θ to the inner one's. */
    public ConstraintMap restriction() {
        return restriction;
    }

    @Override
    public CompleteData completeData() {
        return new SharedRegression((LatentRegression) inner.completeData(), restriction);
    }

    @Override
    public Likelihood likelihood() {
        return new SharedLikelihood(Objects.requireNonNull(inner.likelihood()), restriction);
    }

    @Override
    public Parameterization parameterization() {
        return parameters;
    }

    @Override
    public double[] start() {
        return restriction.restricted(inner.start());
    }

    @Override
    public double[] startAt(double[] values) {
        return parameters.internal(values);
    }

    @Override
    public Optional<IntegrationNoise> integrationNoise(double[] theta) {
        return inner.integrationNoise(restriction.full(theta))
                .map(noise -> new IntegrationNoise(noise.logLikelihood(), restriction.restricted(noise.score())));
    }

    @Override
    public Optional<Matrix> simulatedLouisInformation(double[] theta) {
        return inner.simulatedLouisInformation(restriction.full(theta)).map(restriction::restricted);
    }

    @Override
    public SampleDesign sampleDesign() {
        return inner.sampleDesign();
    }

    @Override
    public List<EquationSummary> equations() {
        return List.of(spec.summary());
    }

    /** A column that one equation drops may matter in another, so the equations' own drops are not reported. */
    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(spec.warnings());
        basis.dropped.forEach(id -> warnings.add(Warnings.collinear(id)));
        warnings.addAll(inner.weightWarnings());
        return warnings;
    }

    @Override
    public Backend backend() {
        return inner.backend();
    }

    @Override
    public int[] correlationPositions() {
        return positions(inner.correlationPositions());
    }

    @Override
    public List<int[]> directionsToSearch() {
        return inner.directionsToSearch().stream().map(this::positions).toList();
    }

    @Override
    public SharedProblem forSearching() {
        return inner.forSearching() instanceof PackedProblem scout && !scout.equals(inner)
                ? new SharedProblem(scout, spec, basis)
                : this;
    }

    private int[] positions(int[] full) {
        return Arrays.stream(full).map(restriction::position).toArray();
    }
}
