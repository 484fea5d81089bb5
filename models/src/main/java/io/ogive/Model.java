package io.ogive;

import io.ogive.internal.absorbed.AbsorbedEstimation;
import io.ogive.internal.absorbed.DummyEstimation;
import io.ogive.internal.data.ClusterColumns;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.SystemRules;
import io.ogive.internal.fit.Estimation;
import io.ogive.internal.grouped.GroupedEstimation;
import io.ogive.internal.mixture.MixtureSpec;
import io.ogive.internal.predict.Estimates;
import io.ogive.internal.predict.Forecast;
import io.ogive.internal.runtime.Call;
import io.ogive.internal.sampling.GroupedSampling;
import io.ogive.internal.sampling.PosteriorSampling;
import io.ogive.internal.shard.SpecAccess;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.Map;

/**
 * One or more equations, with what belongs to their rows as a whole. Immutable: each method returns a changed copy.
 *
 * <p>Data that cannot be used throw a {@link BadInputException}. A fit that cannot be trusted is returned, and says so
 * in {@link Fit#status}. Off-heap memory is freed when a call ends or fails.
 *
 * {@snippet :
 * Model model = Model.of(Probit.of(d, z).named("d"), Tobit.of(y, x).lower(0)).clusters(village);
 * Fit fit = model.fit();
 * Column mean = model.predict(fit).columns().get("mean(y)");
 * }
 */
public final class Model implements Estimator {
    static {
        SpecAccess.register(model -> model.spec, prior -> prior.spec);
    }

    final ModelSpec spec;

    Model(ModelSpec spec) {
        this.spec = spec;
    }

    /**
     * One equation, or a system whose errors are jointly normal with a free covariance. A response's column may be a
     * regressor in any other equation, unless that makes a cycle.
     */
    public static Model of(Equation... equations) {
        return of(List.of(equations));
    }

    public static Model of(List<? extends Equation> equations) {
        List<EquationSpec> specs =
                equations.stream().map(equation -> equation.spec).toList();
        SystemRules.check(specs);
        return new Model(new ModelSpec(specs, null, false, null, new Interruptible(new RowSource() {})));
    }

    /** Counts each row as many times as its weight. A row of weight zero is left out. */
    public Model frequencyWeights(Column weights) {
        return new Model(spec.withRows(weights, false, spec.clusters(), spec.source()));
    }

    /** Weights each row by the inverse of its probability of being sampled. Standard errors are then robust. */
    public Model samplingWeights(Column weights) {
        return new Model(spec.withRows(weights, true, spec.clusters(), spec.source()));
    }

    /** Clusters the standard errors: rows with one value may be dependent. */
    public Model clusters(Column clusters) {
        return new Model(spec.withRows(
                spec.weights(), spec.samplingWeights(), new ClusterColumns(clusters, null), spec.source()));
    }

    /** Clusters them two ways: rows that share a value in either column may be dependent (Cameron, Gelbach and Miller 2011). */
    public Model clusters(Column first, Column second) {
        return new Model(spec.withRows(
                spec.weights(), spec.samplingWeights(), new ClusterColumns(first, second), spec.source()));
    }

    /** Says where the rows come from. */
    public Model source(RowSource source) {
        return new Model(
                spec.withRows(spec.weights(), spec.samplingWeights(), spec.clusters(), new Interruptible(source)));
    }

    /**
     * Estimates the model under restrictions, which add to any earlier ones and are written as for {@link Hypotheses#wald}: any
     * linear ones on coefficients and cut points, such as {@code d~age = 2*y~age}, and a σ or ρ that is fixed or equal to another of
     * its kind. Every parameter is still reported, and a fixed one has no standard error. They are read when the model is fitted.
     */
    public Model constrain(String... restrictions) {
        return new Model(spec.constrained(List.of(restrictions)));
    }

    /** A finite mixture of so many classes, each of which follows this model with parameters of its own. */
    public Mixture classes(int count) {
        if (!isPlain()) {
            throw new BadInputException("a mixture takes "
                    + (spec.isHeteroskedastic()
                            ? "no het(), since its classes have variances of their own"
                            : spec.isGrouped() ? "no random or absorbed effects" : "no constraints"));
        }
        return new Mixture(MixtureSpec.of(spec, count));
    }

    private boolean isPlain() {
        return !spec.isHeteroskedastic()
                && !spec.isGrouped()
                && spec.constraints().isEmpty();
    }

    @Override
    public Fit fit(Fitting options) {
        return options.method() == Method.SEQUENTIAL && isPlain()
                ? classes(1).fit(options)
                : Call.of(options).run(() -> maximize(options));
    }

    private Fit maximize(Fitting options) {
        if (spec.absorbs()) {
            return AbsorbedEstimation.fit(spec, options);
        }
        if (spec.isGrouped()) {
            return GroupedEstimation.fit(spec, options);
        }
        return DummyEstimation.suits(spec, options)
                ? DummyEstimation.fit(spec, options)
                : Estimation.fit(spec, null, options);
    }

    /** Draws from the posterior with the default options. */
    public Posterior sample() {
        return sample(Sampling.defaults());
    }

    /**
     * Draws from the posterior.
     *
     * @throws NoPosteriorException if the prior and the data give none, as under separation
     */
    public Posterior sample(Sampling options) {
        return Call.of(options)
                .run(() -> spec.isGrouped()
                        ? GroupedSampling.sample(spec, options.prior().spec, options)
                        : PosteriorSampling.sample(
                                options.prior().spec.suit(spec), null, options.prior().spec, options));
    }

    /** What the model says of its rows at a result's estimates, which may come from other rows. Groups are {@link Group#KNOWN}. */
    public Predictions predict(Result result) {
        return predict(Estimates.of(result));
    }

    /** The same with a choice of whose random or absorbed effects each row has. */
    public Predictions predict(Result result, Group group) {
        return predict(Estimates.of(result, group));
    }

    /**
     * The same at values by name. A coefficient that is absent was dropped as collinear, and counts as zero. Random
     * effects are those of the {@link Group#AVERAGE}.
     *
     * @throws BadInputException if a name is not the model's, or a value that it needs is absent or out of bounds
     */
    public Predictions predict(Map<String, Double> parameters) {
        return predict(Estimates.of(parameters));
    }

    private Predictions predict(Estimates estimates) {
        return new Predictions(Forecast.of(spec, 1, estimates), estimates);
    }

    /** Rows are released after each chunk, which is the time to notice an interrupt, whatever the columns are. */
    private record Interruptible(RowSource source) implements RowSource {
        @Override
        public String locate(long row) {
            return source.locate(row);
        }

        @Override
        public void release(long rows) {
            Call.stopIfInterrupted();
            source.release(rows);
        }
    }
}
