package io.ogive.internal.absorbed;

import io.ogive.EquationSummary;
import io.ogive.Errors;
import io.ogive.Fitting;
import io.ogive.LevelEffects;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One equation with a fixed effect for each level of some factors, which its likelihood profiles out. */
final class AbsorbedProblem implements Problem {
    /** The bias is about 1/T of an estimate, for T rows a level. Below the first T it matters always, and below the second if levels are more. */
    private static final double SHORT = 10;

    private static final double LONG = 100;

    final Indicators indicators;
    final WithinBasis basis;
    final ProfileLikelihood likelihood;
    final ProfileScores scores;

    private final PackedProblem pooled;
    private final CommonParameters parameters;
    private final int rank;
    private final Fitting options;
    private final InformativeRows informative;
    private final List<Warning> screening;

    AbsorbedProblem(Indicators indicators, Fitting options, InformativeRows informative) {
        this.indicators = indicators;
        this.options = options;
        this.informative = informative;
        screening = informative.warning().stream().toList();
        pooled = PackedProblem.of(indicators.rows.data, Fitting.defaults());
        rank = Components.rank(indicators);
        basis = new WithinBasis(indicators);
        parameters = new CommonParameters(pooled, basis);
        scores = new ProfileScores(indicators, rank);
        likelihood = new ProfileLikelihood(indicators, basis, pooled, scores);
    }

    @Override
    public @Nullable CompleteData completeData() {
        return null;
    }

    @Override
    public Likelihood likelihood() {
        return likelihood;
    }

    @Override
    public Parameterization parameterization() {
        return parameters;
    }

    @Override
    public int absorbed() {
        return rank;
    }

    @Override
    public double[] start() {
        return likelihood.approach();
    }

    @Override
    public double[] startAt(double[] values) {
        return basis.coordinates(pooled.startAt(parameters.widened(values)));
    }

    @Override
    public boolean isFeasible(double[] phi) {
        return pooled.isFeasible(basis.map.full(phi));
    }

    @Override
    public double[] towardInterior(double[] phi, double margin) {
        return basis.coordinates(pooled.towardInterior(basis.map.full(phi), margin));
    }

    @Override
    public boolean suits(Method method) {
        return method == Method.AUTO || method == Method.NEWTON;
    }

    @Override
    public Optional<Verdict> flaw(double[] phi) {
        ProfileLikelihood.Point point = likelihood.at(phi).orElse(null);
        if (point == null || !parameters.atEdge(phi).isEmpty()) {
            return Optional.empty();
        }
        Optional<Verdict> separated = separatedFactors();
        if (separated.isPresent()) {
            return separated;
        }
        return point.settled()
                ? Optional.empty()
                : Optional.of(new Verdict(
                        Status.NOT_CONVERGED,
                        "no convergence: the effects of " + factorNames() + " did not settle",
                        List.of()));
    }

    /** Two factors whose effects together have no finite maximum. Those of one alone have been dropped with their rows. */
    private Optional<Verdict> separatedFactors() {
        List<Grouping> factors = indicators.factors;
        for (int f = 1; f < factors.size(); f++) {
            for (int g = 0; g < f; g++) {
                if (!pooled.data.design(0).response().isLinear()
                        && indicators.components(g, f).separate()) {
                    return Optional.of(new Verdict(
                            Status.SEPARATION,
                            "separation: the effects of " + factors.get(g).name + " and " + factors.get(f).name
                                    + " together predict some rows perfectly, so the likelihood has no finite maximum"
                                    + " and keeps rising with their size",
                            List.of()));
                }
            }
        }
        return Optional.empty();
    }

    private String factorNames() {
        return indicators.factors.stream().map(factor -> factor.name).collect(Collectors.joining(" and "));
    }

    @Override
    public List<LevelEffects> levelEffects(double[] phi) {
        ModelSpec spec = pooled.data.spec;
        boolean observed = options.errors().orElse(Errors.OIM) == Errors.OIM
                && spec.clusters() == null
                && !spec.samplingWeights()
                && spec.constraints().isEmpty();
        return likelihood
                .at(phi)
                .map(point -> new EstimatedEffects(indicators, basis, parameters, point, phi).list(observed))
                .map(informative::withDropped)
                .orElse(List.of());
    }

    @Override
    public SampleDesign sampleDesign() {
        return pooled.sampleDesign();
    }

    @Override
    public List<EquationSummary> equations() {
        return pooled.equations();
    }

    @Override
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(screening);
        warnings.addAll(pooled.warnings());
        for (ParameterId id : parameters.spanned) {
            warnings.add(Warnings.of(
                    Warning.Code.COLLINEAR,
                    id.name() + " is collinear with the absorbed effects of " + factorNames() + ", and was dropped",
                    id));
        }
        incidentalParameters().ifPresent(warnings::add);
        return warnings;
    }

    private Optional<Warning> incidentalParameters() {
        Grouping finest = Collections.max(indicators.factors, Comparator.comparingInt(Grouping::size));
        double length = pooled.data.observations() / finest.size();
        if (options.correctBias()
                || pooled.data.design(0).response().isLinear()
                || length >= Math.clamp(finest.size(), SHORT, LONG)) {
            return Optional.empty();
        }
        boolean correctable =
                indicators.factors.size() <= AbsorbedEstimation.MOST_CORRECTED && !pooled.data.spec.samplingWeights();
        return Optional.of(Warnings.of(
                Warning.Code.INCIDENTAL_PARAMETERS,
                String.format(
                        Locale.ROOT,
                        "the levels of %s have only %.1f rows on average, so estimating their effects biases the other"
                                + " estimates (the incidental-parameter problem)%s",
                        finest.name,
                        length,
                        correctable ? "; --correct-bias removes most of that" : "")));
    }

    @Override
    public Backend backend() {
        return pooled.backend();
    }
}
