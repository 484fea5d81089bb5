package io.ogive.internal.model;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.covariance.PairwiseCorrelations;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.SystemRules;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.AbsencePass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.plan.CausalOrder;
import io.ogive.internal.plan.DependentErrors;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A system that is fitted by its {@link PairwiseLikelihood}. */
final class PairwiseProblem extends PackedProblem {
    /** The probability of a warning where every absence is unrelated to every error. */
    private static final double FALSE_ALARM = 1e-3;

    private final PairwiseCorrelations correlations;

    /** The same system under its full likelihood, whose fit of each equation by itself serves here too. */
    private final WideSystem full;

    /** The data must be packed by row, and have these correlations. */
    PairwiseProblem(PackedData data, PairwiseCorrelations correlations, Fitting options) {
        super(data);
        this.correlations = correlations;
        SystemRules.causalOrder(data.spec.equations(), (_, _) -> false).requireNoUses();
        List<Exclusions.Dependence> dependences = Exclusions.find(data);
        if (!dependences.isEmpty()) {
            Exclusions.Dependence found = dependences.getFirst();
            throw CausalOrder.refusePairs(
                    "the rows or regressors of " + data.design(found.outcome()).name() + " depend on the response of "
                            + data.design(found.first()).name());
        }
        full = new WideSystem(data, options);
    }

    @Override
    public boolean isPairwise() {
        return true;
    }

    @Override
    public Likelihood likelihoodOn(PackedData view) {
        return new PairwiseLikelihood(view);
    }

    @Override
    public @Nullable CompleteData completeData() {
        return null;
    }

    @Override
    public CompleteData emSteps() {
        return full.emSteps();
    }

    @Override
    public CompleteData completeDataOn(PackedData view) {
        return full.completeDataOn(view);
    }

    /** Each equation is identified by itself, and then each correlation by its own pair. */
    @Override
    public boolean mayHaveCurvedRidge() {
        return false;
    }

    @Override
    public double[] start() {
        return full.start();
    }

    @Override
    public Optional<Verdict> separation() {
        return full.separation();
    }

    @Override
    public Map<Method, Route> ownRoutes() {
        return full.ownRoutes();
    }

    @Override
    public Optional<Verdict> flaw(double[] theta) {
        return separation().or(() -> indefinite(theta));
    }

    /** Nothing ties the pairs' correlations together, so they may fit no joint distribution. */
    private Optional<Verdict> indefinite(double[] theta) {
        double[] partials = correlations.marginal().partials(data.layout.correlations(theta));
        if (Vectors.maxAbs(partials) <= LatentParameters.EDGE
                || !parameterization().atEdge(theta).isEmpty()) {
            return Optional.empty();
        }
        String blame = DependentErrors.blame(DependentErrors.among(
                parameterization().ids(), parameterization().values(theta)));
        return Optional.of(new Verdict(
                Status.BOUNDARY,
                "the pairwise correlations are not positive definite" + blame + "; try factors or the method auto",
                List.of()));
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(super.warnings());
        List<String> related = relatedAbsences();
        if (!related.isEmpty()) {
            warnings.add(Warnings.of(
                    Warning.Code.INFORMATIVE_ABSENCE,
                    "which rows have " + Warnings.list(related) + " depends on other equations' errors, so pairwise"
                            + " estimates are biased; the method auto allows for a dependence on observed responses"));
        }
        return warnings;
    }

    /**
     * A pair leaves out the other responses, so it needs its rows to be unrelated to those, as the full likelihood does not. Two
     * equations have no others.
     */
    private List<String> relatedAbsences() {
        int equations = data.layout.equations;
        int[] incomplete = IntStream.range(0, equations)
                .filter(j -> equations > 2 && data.dataset.weight(j) < (1 - 1e-9) * data.dataset.weight())
                .toArray();
        Predictor predictor = new Predictor(data.dataset, data.layout, full.start());
        // Bonferroni's bound, for two-sided tests.
        double critical = -Gauss.quantile(FALSE_ALARM / (2.0 * Math.max(1, incomplete.length) * (equations - 1)));
        return IntStream.of(incomplete)
                .filter(j -> Vectors.maxAbs(
                                new AbsencePass(predictor, j, data.spec.samplingWeights()).statistics(data.runner))
                        > critical)
                .mapToObj(data::design)
                .map(Design::name)
                .toList();
    }
}
