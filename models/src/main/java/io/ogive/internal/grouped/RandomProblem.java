package io.ogive.internal.grouped;

import io.ogive.EquationSummary;
import io.ogive.Fitting;
import io.ogive.LevelEffects;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.fit.Search;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A model with normal random effects, which quadrature or Laplace's approximation integrates out. */
public final class RandomProblem implements Problem {
    private static final int START_STEPS = 4;

    /** The pooled model's correlations may run to ±1 for want of the effects, so their start is no further out than this atanh. */
    private static final double STRONG = 1;

    public final RandomDesign design;
    public final PackedProblem pooled;
    private final GroupParts parts;
    private final RandomParameters parameters;
    private @Nullable IntegratedLikelihood likelihood;
    private @Nullable Search pooledFit;

    public RandomProblem(RandomDesign design, PackedProblem pooled) {
        this(design, pooled, GroupParts.of(new GroupPart(design)));
    }

    /** The same where the design stands for the rows of some parts. */
    public RandomProblem(RandomDesign design, PackedProblem pooled, GroupParts parts) {
        design.refuseUnidentified();
        if (!design.data().isLocal() && Hierarchy.of(design).isEmpty()) {
            throw new BadInputException(
                    "a table in partitions takes up to " + Hierarchy.MOST_DIMENSIONS + " random effects a row");
        }
        this.parts = parts;
        this.design = design;
        this.pooled = pooled;
        parameters = new RandomParameters(design, pooled.parameterization());
    }

    @Override
    public @Nullable CompleteData completeData() {
        return null;
    }

    @Override
    public Likelihood likelihood() {
        return integrated();
    }

    private IntegratedLikelihood integrated() {
        if (likelihood == null) {
            likelihood = Hierarchy.of(design)
                    .<IntegratedLikelihood>map(hierarchy -> new QuadratureLikelihood(design, pooled, hierarchy, parts))
                    .orElseGet(() -> new LaplaceLikelihood(design, pooled));
        }
        return likelihood;
    }

    @Override
    public RandomParameters parameterization() {
        return parameters;
    }

    @Override
    public Optional<Parameterization> derived() {
        return Optional.of(new IntraclassCorrelations(design, parameters));
    }

    private Search pooledFit() {
        if (pooledFit == null) {
            pooledFit = new Search(pooled, Fitting.defaults());
        }
        return pooledFit;
    }

    @Override
    public double[] start() {
        if (design.data().layout.equations == 1) {
            return RandomStart.from(
                    design,
                    parts,
                    pooled,
                    Quadratic.approach(
                            pooled.likelihood(), pooled.roughMaximum().orElseGet(pooled::start), START_STEPS));
        }
        double[] theta = pooledFit().stop.theta().clone();
        for (int p : pooled.correlationPositions()) {
            theta[p] = Math.clamp(theta[p], -STRONG, STRONG);
        }
        return RandomStart.from(design, parts, pooled, theta);
    }

    @Override
    public double[] startAt(double[] values) {
        double[] own = pooled.startAt(design.pooled(values));
        if (!pooled.isFeasible(own)) {
            return Arrays.copyOf(own, design.size());
        }
        double[] theta = RandomStart.from(design, parts, pooled, own);
        System.arraycopy(own, 0, theta, 0, own.length);
        parameters.setInternal(values, theta);
        return theta;
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta) && pooled.isFeasible(design.pooled(theta));
    }

    @Override
    public double[] towardInterior(double[] theta, double margin) {
        double[] moved = theta.clone();
        double[] own = pooled.towardInterior(design.pooled(theta), margin);
        System.arraycopy(own, 0, moved, 0, own.length);
        return moved;
    }

    @Override
    public boolean suits(Method method) {
        return method == Method.AUTO;
    }

    @Override
    public Optional<Verdict> flaw(double[] theta) {
        return unbounded().or(() -> parameters.singular(theta));
    }

    /** There is nothing to search for where a variance has no finite maximum. */
    @Override
    public Map<Method, Route> ownRoutes() {
        return unbounded().isEmpty()
                ? Map.of()
                : Map.of(Method.AUTO, (start, _, path) -> {
                    double height = integrated().evaluate(start, Curvature.NONE).logLikelihood;
                    path.visit(height, Double.NaN);
                    return new Stop(Stop.Reason.EDGE, start, height);
                });
    }

    /** Where no level has two outcomes of a binary response, its likelihood rises with the variance of their intercepts. */
    public Optional<Verdict> unbounded() {
        for (RandomFactor factor : design.factors()) {
            for (int c = 0; c < factor.size(); c++) {
                RandomFactor.Component component = factor.components.get(c);
                if (component.z() == null
                        && design.data().design(component.equation()).response().isBinary()
                        && factor.grouping.isOneSided(component.equation())) {
                    return Optional.of(new Verdict(
                            Status.BOUNDARY,
                            "no interior maximum: " + component.id().equation() + " never varies within a level of "
                                    + factor.grouping.name + ", so the likelihood keeps rising with "
                                    + parameters.names().get(parameters.sdEntry(factor, c)),
                            IntStream.range(0, design.size()).boxed().toList()));
                }
            }
        }
        return Optional.empty();
    }

    /** Coefficients that predict some rows perfectly do so whatever the effects. */
    @Override
    public Optional<Verdict> separation() {
        return Optional.of(pooledFit().verdict).filter(verdict -> verdict.status() == Status.SEPARATION);
    }

    @Override
    public Optional<IntegrationNoise> integrationNoise(double[] theta) {
        return integrated().error(theta);
    }

    @Override
    public Optional<String> integration() {
        return Optional.of(integrated().description());
    }

    @Override
    public List<LevelEffects> levelEffects(double[] theta) {
        return integrated().effects(theta);
    }

    @Override
    public SampleDesign sampleDesign() {
        SampleDesign rows = pooled.sampleDesign();
        return likelihood == null
                ? rows
                : new SampleDesign(
                        rows.observations(), rows.samplingWeights(), rows.clusters(), likelihood.independent());
    }

    @Override
    public List<EquationSummary> equations() {
        return pooled.equations();
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(pooled.warnings());
        warnings.addAll(design.warnings());
        if (likelihood != null) {
            warnings.addAll(likelihood.warnings());
        }
        return warnings;
    }

    @Override
    public Backend backend() {
        return pooled.backend();
    }
}
