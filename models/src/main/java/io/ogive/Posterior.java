package io.ogive;

import java.util.List;

/** Draws from a posterior, and their summaries. Chains that mix poorly are named in {@link #warnings}. */
public interface Posterior extends Result {

    List<Marginal> parameters();

    /** The moves that made the draws; never {@link Sampler#AUTO}. */
    Sampler sampler();

    /** The iterations of each chain's warm-up that {@link Sampler#AUTO} left out, since its sampler did not need them. */
    default int skippedWarmup() {
        return 0;
    }

    /** The draws of one parameter after the warm-up, as {@code draws[chain][draw]}. */
    double[][] draws(String name);

    /** The parameter with a name, or a {@link io.ogive.kernel.BadInputException} that lists the names. */
    default Marginal parameter(String name) {
        return parameters().get(OptionChecks.indexOf(name, names()));
    }

    @Override
    default List<String> names() {
        return parameters().stream().map(Marginal::name).toList();
    }

    @Override
    default double[] coefficients() {
        return parameters().stream().mapToDouble(Marginal::mean).toArray();
    }

    @Override
    default double[] standardErrors() {
        return parameters().stream().mapToDouble(Marginal::sd).toArray();
    }
}
