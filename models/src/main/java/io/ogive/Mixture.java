package io.ogive;

import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.mixture.MixtureSpec;
import io.ogive.internal.mixture.Mixtures;
import io.ogive.internal.predict.Estimates;
import io.ogive.internal.predict.Forecast;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.Map;

/**
 * A finite mixture: each unit belongs to one of a few unseen classes, and has the likelihood Σₖ pₖ f(y | θₖ) (Kamionka
 * 2021). Immutable: each method returns a changed copy.
 *
 * {@snippet :
 * MixtureFit fit = Tobit.of(y, x).lower(0).classes(3).panel(person).fit();
 * }
 *
 * <p>The likelihood has many maxima, so several seeded starts are tried, unless {@link Fitting#start} gives one. A class
 * with too few rows for its parameters, or with no variance, is never the answer.
 */
public final class Mixture implements Estimator {
    private final MixtureSpec spec;

    Mixture(MixtureSpec spec) {
        this.spec = spec;
    }

    /** Puts all rows that have one value in one class. Weights must be equal within such a unit, and clusters too. */
    public Mixture panel(Column units) {
        return new Mixture(spec.withPanel(units));
    }

    /** Gives all classes one variance, or in a system one covariance: the switching regression of Kiefer (1980). */
    public Mixture commonVariance() {
        return new Mixture(spec.withCommonVariance());
    }

    /** The number of starts; by default ten for each class after the first. */
    public Mixture starts(int count) {
        return new Mixture(spec.withStarts(OptionChecks.atLeast(1, "the number of starts", count)));
    }

    /** Keeps {@link MixtureFit#probabilities}, which take a number for each unit and class. */
    public Mixture keepProbabilities() {
        return new Mixture(spec.withProbabilities());
    }

    @Override
    public MixtureFit fit() {
        return fit(Fitting.defaults());
    }

    /**
     * Fits the mixture.
     *
     * @throws BadInputException if the data are too few for so many classes
     */
    @Override
    public MixtureFit fit(Fitting options) {
        return fitUpTo(spec.classes(), options).getFirst();
    }

    /** Fits this many classes, and each number up to {@code most}. The list ends where the data can carry no more. */
    public List<MixtureFit> fitUpTo(int most, Fitting options) {
        OptionChecks.atLeast(spec.classes(), "the most classes", most);
        return Call.of(options).run(() -> Mixtures.fit(spec, most, options));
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
        ModelSpec equations = spec.equations();
        if (equations == null) {
            throw new BadInputException("a ClassModel has no equations to predict from");
        }
        return new Predictions(Forecast.of(equations, spec.classes(), estimates), estimates);
    }
}
