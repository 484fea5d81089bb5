package io.ogive;

import io.ogive.internal.data.EquationSpec;
import java.util.Map;

/**
 * A latent variable y* = x'β + e, and the rule by which it is seen. The estimators, such as {@link Tobit} and
 * {@link Probit}, are its kinds. Immutable: each method returns a changed copy.
 */
public class Equation implements Estimator {
    final EquationSpec spec;

    Equation(EquationSpec spec) {
        this.spec = spec;
    }

    /** The name that starts its parameters' names; {@code y} by default. */
    public final Equation named(String name) {
        return new Equation(spec.withName(name));
    }

    /** Applies the equation only where a column is not zero. In other rows its columns may hold anything. */
    public final Equation where(Column condition) {
        return new Equation(spec.withCondition(condition));
    }

    /** Short for {@code Model.of(this).classes(count)}. */
    public final Mixture classes(int count) {
        return Model.of(this).classes(count);
    }

    /** Short for {@code Model.of(this).constrain(restrictions)}. */
    public final Model constrain(String... restrictions) {
        return Model.of(this).constrain(restrictions);
    }

    /** Short for {@code Model.of(this).fit()}. */
    @Override
    public final Fit fit() {
        return Model.of(this).fit();
    }

    /** Short for {@code Model.of(this).fit(options)}. */
    @Override
    public final Fit fit(Fitting options) {
        return Model.of(this).fit(options);
    }

    /** Short for {@code Model.of(this).predict(result)}. */
    public final Predictions predict(Result result) {
        return Model.of(this).predict(result);
    }

    /** Short for {@code Model.of(this).predict(parameters)}. */
    public final Predictions predict(Map<String, Double> parameters) {
        return Model.of(this).predict(parameters);
    }

    /** Short for {@code Model.of(this).sample()}. */
    public final Posterior sample() {
        return Model.of(this).sample();
    }

    /** Short for {@code Model.of(this).sample(options)}. */
    public final Posterior sample(Sampling options) {
        return Model.of(this).sample(options);
    }
}
