package io.ogive;

import java.util.List;
import java.util.Optional;

/** Maximum likelihood estimates. Look at {@link #status} before you use them. */
public interface Fit extends Result {

    List<Parameter> parameters();

    double logLikelihood();

    /**
     * The standard error of a simulated log-likelihood, which a row with over three censored values needs, or the error of the
     * quadrature over random effects; else 0.
     */
    double logLikelihoodError();

    /** How random effects were integrated out, such as by quadrature on so many nodes; empty if there are none. */
    default Optional<String> integration() {
        return Optional.empty();
    }

    Status status();

    /** Why the estimates cannot be trusted, with the parameters involved; empty when the status is OK. */
    Optional<String> problem();

    /** Whether the method met its own stopping rule. {@link #status} also judges the point where it stopped. */
    boolean converged();

    Method method();

    /** The kind of standard error. A simulated method's errors also include its simulation noise. */
    Errors errors();

    /** The number of clusters, or 0. Of two ways to cluster, it is the smaller number. */
    int clusters();

    /** The number of clusters in each way that the rows are clustered: none, one or two numbers. */
    default List<Integer> clusterCounts() {
        return clusters() == 0 ? List.of() : List.of(clusters());
    }

    /** Present with {@link Errors#SECM}. */
    Optional<MissingInformation> missingInformation();

    /** Functions of the parameters that the model also reports, such as the cell probabilities of a table. */
    List<Parameter> derived();

    /** The start, and the point after each iteration. */
    List<Iteration> history();

    default int iterations() {
        return history().isEmpty() ? 0 : history().getLast().number();
    }

    /** The parameter with a name, or a {@link io.ogive.kernel.BadInputException} that lists the names. */
    default Parameter parameter(String name) {
        return parameters().get(OptionChecks.indexOf(name, names()));
    }

    @Override
    default List<String> names() {
        return parameters().stream().map(Parameter::name).toList();
    }

    @Override
    default double[] coefficients() {
        return parameters().stream().mapToDouble(Parameter::estimate).toArray();
    }

    @Override
    default double[] standardErrors() {
        return parameters().stream().mapToDouble(Parameter::standardError).toArray();
    }
}
