package io.ogive;

import io.ogive.internal.data.ChoiceEquations;
import io.ogive.internal.data.ChoiceSpec;
import io.ogive.internal.data.ClusterColumns;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.family.BinaryResponse;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.predict.Estimates;
import io.ogive.internal.predict.Forecast;
import io.ogive.internal.runtime.Call;
import io.ogive.internal.sampling.PosteriorSampling;
import io.ogive.internal.shard.SpecAccess;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Multinomial probit: a case chooses the alternative j whose utility x_j'β + z'γ_j + e_j is largest, with jointly normal
 * errors. Utilities are measured from the first alternative's, and the first such difference has variance 1. Immutable:
 * each method returns a changed copy.
 *
 * <p>The data have one row for each case and alternative on offer, in any order. Choice sets may differ by case.
 *
 * {@snippet :
 * Fit fit = MultinomialProbit.of(chosen, traveller, mode, List.of("air", "bus", "car", "train"))
 *         .generic(Regressors.intercept().with("cost", cost))
 *         .byCase(Regressors.intercept().with("income", income))
 *         .fit();
 * }
 */
public final class MultinomialProbit implements Estimator {
    static {
        SpecAccess.register(choice -> choice.spec);
    }

    private final ChoiceSpec spec;

    private MultinomialProbit(ChoiceSpec spec) {
        this.spec = spec;
    }

    /**
     * A model named {@code choice}, with an intercept for each alternative but the base.
     *
     * @param chosen 1 in the row of each case's choice, and 0 in its others
     * @param caseId one value for all the rows of a case
     * @param alternative the index of each row's alternative among the names, counted from 0
     * @param names the alternatives; the first that is ever on offer is the base
     */
    public static MultinomialProbit of(Column chosen, Column caseId, Column alternative, List<String> names) {
        if (Set.copyOf(names).size() < names.size()) {
            throw new BadInputException("two alternatives have the same name, among " + String.join(", ", names));
        }
        Regressors intercept = Regressors.intercept();
        return new MultinomialProbit(new ChoiceSpec(
                new ChoiceSpec.Rows(chosen, caseId, alternative, List.copyOf(names)),
                terms(intercept.withoutIntercept(), chosen),
                terms(intercept, chosen),
                "choice",
                Column.constant(1),
                null,
                false,
                null,
                new RowSource() {},
                List.of()));
    }

    /** Regressors that differ by alternative, each with one coefficient. Their intercept is ignored. */
    public MultinomialProbit generic(Regressors x) {
        return new MultinomialProbit(spec.withTerms(
                terms(x.withoutIntercept(), spec.rows().chosen()), spec.byCase(), spec.name(), spec.condition()));
    }

    /** Regressors that describe a case, each with a coefficient for every alternative but the base. */
    public MultinomialProbit byCase(Regressors z) {
        EquationSpec terms = terms(z, spec.rows().chosen());
        if (terms.offset() != null) {
            throw new BadInputException(
                    "an offset that belongs to a case cancels between its alternatives; put it with the generic"
                            + " regressors");
        }
        return new MultinomialProbit(spec.withTerms(spec.generic(), terms, spec.name(), spec.condition()));
    }

    /** The name that starts its parameters' names. */
    public MultinomialProbit named(String name) {
        return new MultinomialProbit(spec.withTerms(spec.generic(), spec.byCase(), name, spec.condition()));
    }

    /** Uses only the rows where a column is not zero. Leaving out some of a case's rows narrows its choice set. */
    public MultinomialProbit where(Column condition) {
        return new MultinomialProbit(spec.withTerms(spec.generic(), spec.byCase(), spec.name(), condition));
    }

    /** Counts each case as many times as its weight. A case of weight zero is left out. */
    public MultinomialProbit frequencyWeights(Column weights) {
        return new MultinomialProbit(spec.withRows(weights, false, spec.clusters(), spec.source()));
    }

    /** Weights each case by the inverse of its probability of being sampled. Standard errors are then robust. */
    public MultinomialProbit samplingWeights(Column weights) {
        return new MultinomialProbit(spec.withRows(weights, true, spec.clusters(), spec.source()));
    }

    /** Clusters the standard errors: cases with one value may be dependent. */
    public MultinomialProbit clusters(Column clusters) {
        return new MultinomialProbit(spec.withRows(
                spec.weights(), spec.samplingWeights(), new ClusterColumns(clusters, null), spec.source()));
    }

    /** Clusters them two ways: cases that share a value in either column may be dependent (Cameron, Gelbach and Miller 2011). */
    public MultinomialProbit clusters(Column first, Column second) {
        return new MultinomialProbit(spec.withRows(
                spec.weights(), spec.samplingWeights(), new ClusterColumns(first, second), spec.source()));
    }

    /** Says where the rows come from. */
    public MultinomialProbit source(RowSource source) {
        return new MultinomialProbit(spec.withRows(spec.weights(), spec.samplingWeights(), spec.clusters(), source));
    }

    /** Estimates the model under restrictions, as {@link Model#constrain} does. */
    public MultinomialProbit constrain(String... restrictions) {
        return new MultinomialProbit(spec.constrained(List.of(restrictions)));
    }

    @Override
    public Fit fit(Fitting options) {
        return Call.of(options).run(() -> {
            SharedSpec shared = equations();
            return Estimation.fit(shared.model(), shared, options);
        });
    }

    /** Draws from the posterior with the default options. */
    public Posterior sample() {
        return sample(Sampling.defaults());
    }

    /**
     * Draws from the posterior.
     *
     * @throws NoPosteriorException if the prior and the data give none
     */
    public Posterior sample(Sampling options) {
        SharedSpec shared = equations();
        return Call.of(options)
                .run(() -> PosteriorSampling.sample(shared.model(), shared, options.prior().spec, options));
    }

    /** What the model says of its rows at a result's estimates, which may come from other rows. */
    public Predictions predict(Result result) {
        return predict(Estimates.of(result));
    }

    /**
     * The same at values by name. A coefficient that is absent was dropped as collinear, and counts as zero.
     *
     * @throws BadInputException if a name is not the model's, or a value that it needs is absent or out of bounds
     */
    public Predictions predict(Map<String, Double> parameters) {
        return predict(Estimates.of(parameters));
    }

    private Predictions predict(Estimates estimates) {
        return new Predictions(Forecast.of(spec, estimates), estimates);
    }

    /** Reads the rows, and turns them into an equation for each alternative but the base. */
    SharedSpec equations() {
        return ChoiceEquations.of(spec);
    }

    private static EquationSpec terms(Regressors regressors, Column chosen) {
        EquationSpec terms = regressors.explain(new BinaryResponse(chosen));
        if (terms.isHeteroskedastic()) {
            throw new BadInputException(
                    "het() does not apply to a multinomial probit, whose utilities have a covariance of their own");
        }
        return terms;
    }
}
