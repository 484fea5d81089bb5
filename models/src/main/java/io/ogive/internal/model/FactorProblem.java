package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.FactorMap;
import io.ogive.internal.covariance.Loadings;
import io.ogive.internal.data.Design;
import io.ogive.internal.inference.Approximation;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.RestrictionParser;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A system whose errors have the covariance ΛΛ' + D, as a problem on the points θ(φ) of the same system without factors. */
final class FactorProblem implements Problem {
    private static final int RESTARTS = 4;

    private final Problem inner;
    private final List<String> equations;
    private final FactorMap map;
    private final FactorParameters names;
    private final Matrix axes;
    private final double[] start;

    /** The last coordinates of the inner problem must be each pair's atanh ρ. */
    FactorProblem(Problem inner, PackedData data, int factors) {
        this.inner = inner;
        equations = data.dataset.designs().stream().map(Design::name).toList();
        List<Correlations.Pair> pairs = data.layout.covarianceMap.correlations.pairs();
        double[] theta = inner.start();
        axes = principalAxes(theta, pairs, factors);
        map = new FactorMap(theta.length - pairs.size(), equations.size(), pairs, Loadings.anchors(axes, 1));
        double[] units = data.dataset.designs().stream()
                .mapToDouble(Design::responseUnit)
                .toArray();
        names = new FactorParameters(inner.parameterization(), map, equations, units);
        start = map.free(theta, axes);
    }

    /** Refuses more free loadings than correlations, which is Ledermann's bound where all pairs meet. */
    static void requireIdentifiable(int equations, int correlations, int factors) {
        int most = 0;
        while (most < equations - 1 && (most + 1) * equations - (most + 1) * most / 2 <= correlations) {
            most++;
        }
        if (factors > most) {
            throw new BadInputException(
                    equations < 3
                            ? "factors need a system of three or more equations, but this has " + equations
                            : "the " + correlations + " correlations of " + equations + " equations identify "
                                    + (most == 0
                                            ? "no factor"
                                            : "at most " + most + (most == 1 ? " factor" : " factors"))
                                    + ", not " + factors);
        }
    }

    /** Refuses a constraint on a correlation or a loading, which is not linear in φ. */
    static void requireLinear(PackedData data, int factors) {
        Parameterization unrestricted = new LatentParameters(data);
        List<ParameterId> ids = new ArrayList<>(unrestricted.ids());
        ids.addAll(unrestricted.aliases().keySet());
        for (Design design : data.dataset.designs()) {
            for (int k = 1; k <= factors; k++) {
                ids.add(new ParameterId.Loading(design.name(), k));
            }
        }
        for (String text : data.spec.constraints()) {
            for (double[] row : RestrictionParser.parse(text, ids)) {
                for (int p = 0; p < ids.size(); p++) {
                    if (row[p] != 0
                            && (ids.get(p) instanceof ParameterId.Rho || ids.get(p) instanceof ParameterId.Loading)) {
                        throw new BadInputException(
                                "with factors, only coefficients, cut points and sigmas can be" + " constrained, but '"
                                        + text + "' has " + ids.get(p).name());
                    }
                }
            }
        }
    }

    /** Independence has no principal axes, so from there each correlation first takes a Newton step of its own. */
    private Matrix principalAxes(double[] theta, List<Correlations.Pair> pairs, int factors) {
        int first = theta.length - pairs.size();
        double[] rho =
                Arrays.stream(theta, first, theta.length).map(StrictMath::tanh).toArray();
        if (Vectors.maxAbs(rho) == 0) {
            Evaluation at = Objects.requireNonNull(inner.likelihood()).evaluate(theta, Curvature.OBSERVED);
            for (int p = 0; p < rho.length && at.isFinite(); p++) {
                rho[p] = Math.clamp(
                        at.score[first + p] / Math.abs(at.information().get(first + p, first + p)), -1, 1);
            }
        }
        return Loadings.principalAxes(equations.size(), factors, pairs, Vectors.zeroForNaN(rho));
    }

    @Override
    public @Nullable CompleteData completeData() {
        return null;
    }

    @Override
    public Likelihood likelihood() {
        return new FactorLikelihood(Objects.requireNonNull(inner.likelihood()), map);
    }

    @Override
    public Parameterization parameterization() {
        return names;
    }

    @Override
    public double[] start() {
        return start.clone();
    }

    /** A Heywood case is often a local maximum, at which the weakest factor stands for one equation. These start it elsewhere. */
    @Override
    public List<double[]> restarts() {
        Random random = new Random(RESTARTS);
        List<double[]> starts = new ArrayList<>();
        while (starts.size() < RESTARTS) {
            Matrix loadings = axes.times(0.8);
            loadings.setColumn(
                    map.factors - 1, random.doubles(map.equations, -0.5, 0.5).toArray());
            starts.add(map.free(start, loadings));
        }
        return starts;
    }

    /** The given loadings if there are all of them, and otherwise the principal axes of the given correlations. */
    @Override
    public double[] startAt(double[] values) {
        double[] theta = inner.startAt(
                Arrays.copyOf(values, inner.parameterization().entries().size()));
        double[] known = values.clone();
        double[] others = inner.parameterization().values(theta);
        System.arraycopy(others, 0, known, 0, others.length);
        Matrix given = names.standardised(known);
        return map.free(theta, given.isFinite() ? given : principalAxes(theta, map.pairs, map.factors));
    }

    @Override
    public boolean isFeasible(double[] free) {
        return Vectors.isFinite(free) && inner.isFeasible(map.full(free));
    }

    @Override
    public Optional<Verdict> flaw(double[] free) {
        int[] heywood = names.heywoodCases(free);
        if (heywood.length == 0) {
            return inner.flaw(map.full(free)).map(this::withLoadings);
        }
        return separation()
                .or(() -> Optional.of(new Verdict(
                        Status.BOUNDARY,
                        "no interior maximum: the unique variance of "
                                + Arrays.stream(heywood)
                                        .mapToObj(equations::get)
                                        .collect(Collectors.joining(", "))
                                + " tends to its boundary at zero (a Heywood case); try "
                                + (map.factors > 1 ? "fewer factors, or " : "") + "free correlations",
                        names.loadingsOf(heywood))));
    }

    @Override
    public Optional<Verdict> separation() {
        return inner.separation().map(this::withLoadings);
    }

    /** Where the correlations mean nothing, nor do the loadings. */
    private Verdict withLoadings(Verdict verdict) {
        List<Integer> involved = new ArrayList<>(verdict.involved());
        involved.addAll(names.loadingsOf(Vectors.range(0, map.equations)));
        return new Verdict(verdict.status(), verdict.message(), involved);
    }

    @Override
    public boolean mayHaveCurvedRidge() {
        return true;
    }

    @Override
    public boolean isPairwise() {
        return inner.isPairwise();
    }

    @Override
    public boolean isSimulated() {
        return inner.isSimulated();
    }

    @Override
    public Optional<IntegrationNoise> integrationNoise(double[] free) {
        return inner.integrationNoise(map.full(free))
                .map(noise -> new IntegrationNoise(
                        noise.logLikelihood(), map.jacobian(free).transpose().sandwich(noise.score())));
    }

    @Override
    public Optional<Approximation> approximation() {
        return inner.approximation()
                .map(full -> full.under(map::full, free -> map.jacobian(free).transpose()::times));
    }

    @Override
    public SampleDesign sampleDesign() {
        return inner.sampleDesign();
    }

    @Override
    public List<EquationSummary> equations() {
        return inner.equations();
    }

    @Override
    public List<Warning> warnings() {
        return inner.warnings();
    }

    @Override
    public List<String> constraints() {
        return inner.constraints();
    }

    @Override
    public Backend backend() {
        return inner.backend();
    }
}
