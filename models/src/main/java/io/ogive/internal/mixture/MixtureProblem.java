package io.ogive.internal.mixture;

import io.ogive.EquationSummary;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.fit.MultiStart;
import io.ogive.internal.fit.Search;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.EstimatingEquations;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Some classes of one {@link Component}, as a problem for the shared algorithms and standard errors. */
final class MixtureProblem implements Problem {
    /** The log of a σ, over the response's standard deviation, below which a class may be collapsing. */
    private static final double NARROW = -5;

    /** The fall in that log σ, in each EM step, that counts as collapse. */
    private static final double SHRINKING = 0.1;

    final Component component;
    final MixtureLayout layout;

    private final MixtureParameters names;
    private final MixtureLikelihood likelihood;

    MixtureProblem(Component component, int classes) {
        this.component = component;
        Component.Parameters ofClass = component.parameters();
        layout = new MixtureLayout(classes, ofClass.names().entries().size() - ofClass.common(), ofClass.common());
        names = new MixtureParameters(ofClass.names(), layout);
        likelihood = new MixtureLikelihood(this);
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta) && layout.ofClasses(theta).stream().allMatch(component::isFeasible);
    }

    /** The E-step's pass. */
    private double[] memberships(double[] theta, Imputation imputation, MembershipPass.Sink sink) {
        return component
                .units()
                .runner()
                .run(new MembershipPass(
                        layout.ofClasses(theta).stream()
                                .map(own -> component.density(own, false))
                                .toList(),
                        layout.logShares(theta),
                        imputation,
                        sink));
    }

    /** The sums of an exact E-step; empty outside the parameter space and on its boundary. */
    Optional<double[]> exactMemberships(double[] theta, MembershipPass.Sink sink) {
        try {
            return isFeasible(theta) ? Optional.of(memberships(theta, Imputation.EXACT, sink)) : Optional.empty();
        } catch (SingularMatrixException singular) {
            return Optional.empty();
        }
    }

    /** From the sums of an exact E-step, which cost less than the scores. */
    double logLikelihood(double[] sums) {
        return MembershipPass.logLikelihood(sums) + component.units().logJacobian();
    }

    Component.Responsibilities responsibilities(double[] theta, Imputation imputation) {
        return component.responsibilities(layout.classes(), sink -> memberships(theta, imputation, sink));
    }

    /** A copy of θ with the shares of an E-step (Kamionka 2021, equation 2). */
    double[] withShares(double[] theta, Component.Responsibilities responsibilities) {
        return layout.withShares(
                theta,
                IntStream.range(0, layout.classes())
                        .mapToDouble(k -> MembershipPass.weight(responsibilities.sums(), k))
                        .toArray());
    }

    @Override
    public CompleteData completeData() {
        return new MixtureEm(this);
    }

    @Override
    public MixtureLikelihood likelihood() {
        return likelihood;
    }

    @Override
    public MixtureParameters parameterization() {
        return names;
    }

    @Override
    public Optional<EstimatingEquations> sequential() {
        return Optional.of(new SequentialEquations(this));
    }

    /** With draws that stay the same, the drawn classes jump from step to step and may have no fixed point. */
    @Override
    public boolean suits(Method method) {
        return method != Method.SIMEM;
    }

    @Override
    public Map<Method, Route> ownRoutes() {
        return likelihood.hasAnalyticHessian()
                ? Map.of()
                : Map.of(
                        Method.AUTO,
                        (start, _, path) -> MultiStart.ascend(this, start, Search.EM_STEPS, path, _ -> false));
    }

    @Override
    public double[] start() {
        return new StartingValues(this, 0).get(0);
    }

    @Override
    public double[] startAt(double[] values) {
        double[] theta = new double[layout.size()];
        for (int k = 0; k < layout.classes(); k++) {
            theta = layout.withClass(theta, k, component.startAt(layout.ofClass(values, k)));
        }
        if (layout.ofClasses(theta).stream().map(Arrays::toString).distinct().count() < layout.classes()) {
            throw new BadInputException("the start makes two classes equal, and no step could part them;"
                    + " give each its own values, or give no start");
        }
        double[] shares = Arrays.stream(values, layout.firstOdds(), values.length)
                .map(share -> Double.isNaN(share) ? 1.0 / layout.classes() : share)
                .toArray();
        return layout.withShares(theta, shares);
    }

    @Override
    public Optional<Verdict> flaw(double[] theta) {
        if (layout.classes() == 1 || !isFeasible(theta)) {
            return Optional.empty();
        }
        return degeneracy(theta)
                .or(() -> Optional.of(Verdict.ridge(names, theta, likelihood))
                        .filter(verdict -> verdict.status() != Status.OK)
                        .map(verdict -> new Verdict(
                                verdict.status(),
                                verdict.message() + "; the data cannot tell " + layout.classes() + " classes apart",
                                verdict.involved())));
    }

    /** Reports a class with no variance or too few rows, where the likelihood is unbounded or its maximum spurious. */
    Optional<Verdict> degeneracy(double[] theta) {
        List<Integer> all = IntStream.range(0, names.entries().size()).boxed().toList();
        String advice = "; the data may not carry " + layout.classes() + " classes, so try fewer, or more starts";
        for (int entry : names.atEdge(collapsed(theta))) {
            if (names.entries().get(entry).range() == ParameterId.Range.POSITIVE) {
                String message =
                        "a degenerate class: " + names.entries().get(entry).name() + " is at its boundary";
                return Optional.of(new Verdict(Status.BOUNDARY, message + advice, all));
            }
        }
        try {
            List<Component.Weighted> classes =
                    responsibilities(theta, Imputation.EXACT).classes();
            int[] order = names.order(theta);
            return IntStream.range(0, order.length)
                    .boxed()
                    .flatMap(rank -> classes.get(order[rank]).shortage().stream()
                            .map(shortage -> "a degenerate class: that of " + new ParameterId.Share(rank + 1).name()
                                    + " has " + shortage))
                    .findFirst()
                    .map(message -> new Verdict(Status.BOUNDARY, message + advice, all));
        } catch (SingularMatrixException singular) {
            // A correlation of ±1, which the verdict on the search names.
            return Optional.empty();
        }
    }

    /**
     * Follows EM while it shrinks a small σ. It shows in a few steps whether σ goes to zero, where Newton's method is
     * slow.
     */
    private double[] collapsed(double[] theta) {
        CompleteData steps = completeData();
        double[] point = theta;
        double above = NARROW;
        try {
            while (leastLogSd(point) < above && names.atEdge(point).isEmpty()) {
                above = leastLogSd(point) - SHRINKING;
                double[] next = steps.maximize(steps.expect(point, Imputation.EXACT), point);
                point = isFeasible(next) ? next : point;
            }
        } catch (SingularMatrixException singular) {
            return point;
        }
        return point;
    }

    private double leastLogSd(double[] theta) {
        return IntStream.range(0, layout.firstOdds())
                .filter(p -> names.entries().get(p).range() == ParameterId.Range.POSITIVE)
                .mapToDouble(p -> theta[p])
                .min()
                .orElse(0);
    }

    @Override
    public Optional<IntegrationNoise> integrationNoise(double[] theta) {
        return component
                .reintegrated()
                .map(copies ->
                        IntegrationNoise.over(repeat -> new MixtureProblem(copies.apply(repeat), layout.classes())
                                .completeData()
                                .expect(theta, Imputation.EXACT)));
    }

    @Override
    public SampleDesign sampleDesign() {
        return component.units().design();
    }

    @Override
    public List<EquationSummary> equations() {
        return component.withoutClasses().map(Problem::equations).orElse(List.of());
    }

    @Override
    public List<Warning> warnings() {
        return component.withoutClasses().map(Problem::warnings).orElse(List.of());
    }

    @Override
    public Backend backend() {
        return component.units().backend();
    }
}
