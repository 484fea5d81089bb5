package io.ogive.internal.model;

import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.covariance.PairwiseCorrelations;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.SystemRules;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.HeldLikelihood;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.pass.AbsencePass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.plan.CausalOrder;
import io.ogive.internal.plan.DependentErrors;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A system that is fitted by its {@link PairwiseLikelihood}. */
final class PairwiseProblem extends PackedProblem {
    private static final int START_STEPS = 12;

    /** The probability of a warning where every absence is unrelated to every error. */
    private static final double FALSE_ALARM = 1e-3;

    private final PairwiseCorrelations correlations;
    private final double[] independent;

    /** The data must be packed by row, and have these correlations. */
    PairwiseProblem(PackedData data, PairwiseCorrelations correlations) {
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
        independent = Quadratic.approach(uncorrelated(), nullModel(), START_STEPS);
    }

    private Likelihood uncorrelated() {
        return new HeldLikelihood(likelihood(), this::isCorrelation);
    }

    private boolean isCorrelation(int position) {
        return position >= data.layout.size - correlations.pairs().size();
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
        throw new IllegalStateException("pairs have no E-step");
    }

    @Override
    public CompleteData completeDataOn(PackedData view) {
        return emSteps();
    }

    /** Each equation is identified by itself, and then each correlation by its own pair. */
    @Override
    public boolean mayHaveCurvedRidge() {
        return false;
    }

    @Override
    public double[] start() {
        return independent.clone();
    }

    @Override
    public Optional<Verdict> separation() {
        return fitHeld(uncorrelated(), independent).separation(this::isCorrelation);
    }

    /** Nothing ties the pairs' correlations together, so they may fit no joint distribution. */
    @Override
    public Optional<Verdict> flaw(double[] theta) {
        if (!parameterization().atEdge(theta).isEmpty()
                || Vectors.isFinite(correlations.marginal().partials(data.layout.correlations(theta)))) {
            return Optional.empty();
        }
        String blame = DependentErrors.blame(DependentErrors.among(
                parameterization().ids(), parameterization().values(theta)));
        return separation()
                .or(() -> Optional.of(new Verdict(
                        Status.BOUNDARY,
                        "the pairwise estimate of the correlation matrix is indefinite" + blame
                                + "; no joint distribution has it, so try factors or the method auto",
                        List.of())));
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
        Predictor predictor = new Predictor(data.dataset, data.layout, independent);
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
