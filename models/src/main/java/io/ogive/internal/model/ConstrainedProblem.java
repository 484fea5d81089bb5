package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.LevelEffects;
import io.ogive.Method;
import io.ogive.Warning;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.inference.Approximation;
import io.ogive.internal.inference.ConstrainedParameters;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.MappedParameters;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.ConstrainedLikelihood;
import io.ogive.internal.optimize.ConstrainedSteps;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.plan.ConstraintMap;
import io.ogive.internal.plan.Constraints;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A problem on the points θ = Tφ + c of another: equations that share coefficients, or any under a user's constraints. */
public final class ConstrainedProblem implements Problem {
    /** The margins, in turn, by which a start is kept from a level of no width and from singular correlations. */
    private static final double[] MARGINS = {0.1, 1e-2, 1e-3, 1e-5};

    private static final int PROJECTIONS = 500;

    private final Problem inner;
    private final ConstraintMap map;
    private final Parameterization names;
    private final Report report;

    /** From reported values to the free coordinates. */
    private final UnaryOperator<double[]> fromValues;

    /** Null for shared coefficients, which any start and any common scale suit. */
    private final @Nullable Constraints constraints;

    private record Report(List<EquationSummary> equations, Supplier<List<Warning>> warnings) {}

    private ConstrainedProblem(
            Problem inner,
            ConstraintMap map,
            Parameterization names,
            Report report,
            UnaryOperator<double[]> fromValues,
            @Nullable Constraints constraints) {
        this.inner = inner;
        this.map = map;
        this.names = names;
        this.report = report;
        this.fromValues = fromValues;
        this.constraints = constraints;
    }

    /** A column that one equation drops may matter in another, so the equations' own drops are not reported. */
    static ConstrainedProblem sharing(PackedProblem inner, SharedSpec spec) {
        SharedBasis basis = new SharedBasis(inner.data, spec.coefficients());
        SharedParameters names = new SharedParameters(inner, basis);
        List<Warning> warnings = new ArrayList<>(spec.warnings());
        names.aliases().keySet().forEach(id -> warnings.add(Warnings.collinear(id)));
        warnings.addAll(inner.weightWarnings());
        return new ConstrainedProblem(
                inner, names.map, names, new Report(List.of(spec.summary()), () -> warnings), names::internal, null);
    }

    static ConstrainedProblem under(Problem inner, Constraints constraints) {
        ConstrainedParameters names = new ConstrainedParameters(inner.parameterization(), constraints);
        return new ConstrainedProblem(
                inner,
                names.map,
                names,
                new Report(inner.equations(), inner::warnings),
                values -> names.map.free(inner.startAt(values)),
                constraints);
    }

    /** A problem with grouped effects under any constraints that a user wrote, which may be on coefficients, cut points and σ. */
    public static Problem under(Problem inner, List<String> texts) {
        if (texts.isEmpty()) {
            return inner;
        }
        Constraints constraints = read(texts, inner.parameterization());
        for (ParameterId id : constraints.used()) {
            if (inner.parameterization().isFixed(inner.parameterization().ids().indexOf(id))) {
                throw new BadInputException("with absorbed effects, " + id.name() + " is 0, and cannot be constrained");
            }
            boolean single = id instanceof ParameterId.Rho
                    && inner.parameterization().ids().stream()
                                    .filter(ParameterId.Rho.class::isInstance)
                                    .count()
                            == 1;
            if (id.range() != ParameterId.Range.REAL && !(id instanceof ParameterId.Sigma) && !single) {
                throw new BadInputException("with grouped effects, " + id.name() + " cannot be constrained"
                        + (id instanceof ParameterId.Rho
                                ? ""
                                : "; leave an effect out of the formula, or write || for uncorrelated ones"));
            }
        }
        return under(inner, constraints);
    }

    static Constraints read(List<String> texts, Parameterization names) {
        Constraints constraints = new Constraints(
                texts,
                names.ids(),
                names.entries().stream()
                        .mapToDouble(Parameterization.Entry::unit)
                        .toArray(),
                List.copyOf(names.aliases().keySet()));
        for (Map.Entry<ParameterId, double[]> alias : names.aliases().entrySet()) {
            constraints.requireEstimable(
                    alias.getKey(), alias.getValue(), names.jacobian(new double[alias.getValue().length]));
        }
        return constraints;
    }

    /** From this problem's θ to the inner one's. */
    public ConstraintMap map() {
        return map;
    }

    @Override
    public @Nullable CompleteData completeData() {
        CompleteData steps = inner.completeData();
        return steps == null ? null : new ConstrainedSteps(steps, map, constraints == null);
    }

    @Override
    public Likelihood likelihood() {
        return new ConstrainedLikelihood(Objects.requireNonNull(inner.likelihood()), map);
    }

    @Override
    public Parameterization parameterization() {
        return names;
    }

    @Override
    public double[] start() {
        return inside(map.free(inner.start()));
    }

    @Override
    public double[] startAt(double[] values) {
        return inside(fromValues.apply(values));
    }

    /** A point of the parameter space near another, by projections onto that space and onto the constraints in turn. */
    private double[] inside(double[] start) {
        if (constraints == null || isFeasible(start) || !Vectors.isFinite(start)) {
            return start;
        }
        double[] point = start;
        for (double margin : MARGINS) {
            for (int round = 0; round < PROJECTIONS; round++) {
                point = towardInterior(point, margin);
            }
            if (isFeasible(point)) {
                return point;
            }
        }
        throw constraints.unsatisfiable(names.values(point));
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return inner.isFeasible(map.full(theta));
    }

    @Override
    public double[] towardInterior(double[] theta, double margin) {
        return map.free(inner.towardInterior(map.full(theta), margin));
    }

    @Override
    public boolean suits(Method method) {
        return inner.suits(method);
    }

    @Override
    public boolean mayHaveCurvedRidge() {
        return inner.mayHaveCurvedRidge();
    }

    @Override
    public boolean isPairwise() {
        return inner.isPairwise();
    }

    @Override
    public Optional<Verdict> flaw(double[] theta) {
        return inner.flaw(map.full(theta));
    }

    @Override
    public boolean isSimulated() {
        return inner.isSimulated();
    }

    @Override
    public Optional<IntegrationNoise> integrationNoise(double[] theta) {
        return inner.integrationNoise(map.full(theta))
                .map(noise -> new IntegrationNoise(noise.logLikelihood(), map.free(noise.score())));
    }

    @Override
    public Optional<Approximation> approximation() {
        return inner.approximation().map(full -> full.under(map::full, _ -> map::free));
    }

    @Override
    public Optional<Matrix> simulatedLouisInformation(double[] theta) {
        // Its complete-data information leaves out a term that vanishes only at a maximum without constraints.
        return constraints == null
                ? inner.simulatedLouisInformation(map.full(theta)).map(map::free)
                : Optional.empty();
    }

    @Override
    public Optional<String> integration() {
        return inner.integration();
    }

    @Override
    public int absorbed() {
        return inner.absorbed();
    }

    @Override
    public List<LevelEffects> levelEffects(double[] theta) {
        return inner.levelEffects(map.full(theta));
    }

    @Override
    public Optional<Parameterization> derived() {
        return inner.derived().map(more -> new MappedParameters(more, map));
    }

    @Override
    public SampleDesign sampleDesign() {
        return inner.sampleDesign();
    }

    @Override
    public List<EquationSummary> equations() {
        return report.equations;
    }

    @Override
    public List<Warning> warnings() {
        return report.warnings.get();
    }

    @Override
    public List<String> constraints() {
        return constraints == null ? List.of() : constraints.texts;
    }

    @Override
    public Backend backend() {
        return inner.backend();
    }

    @Override
    public int[] correlationPositions() {
        return map.coordinatesOf(inner.correlationPositions());
    }

    @Override
    public int[] heldAtFirst() {
        return map.coordinatesOf(inner.heldAtFirst());
    }

    @Override
    public List<int[]> directionsToSearch() {
        List<int[]> directions = new ArrayList<>();
        for (int[] positions : inner.directionsToSearch()) {
            int[] free = map.coordinatesOf(positions);
            if (free.length > 0 && directions.stream().noneMatch(known -> Arrays.equals(known, free))) {
                directions.add(free);
            }
        }
        return directions;
    }

    @Override
    public Problem forSearching() {
        Problem fewer = inner.forSearching();
        return fewer.equals(inner) ? this : new ConstrainedProblem(fewer, map, names, report, fromValues, constraints);
    }
}
