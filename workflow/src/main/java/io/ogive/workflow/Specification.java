package io.ogive.workflow;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Sampling;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.AnalysisRequest;
import io.ogive.workflow.internal.run.MixtureRequest;
import io.ogive.workflow.internal.run.SamplerSettings;
import io.ogive.workflow.internal.store.SavedFit;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.util.List;

/**
 * One equation or a system, in the syntax of the command line, with its weights, clusters and classes. Each method
 * returns a changed copy.
 *
 * {@snippet :
 * FittedModel model = Specification.of("probit(lfp) ~ age + youngkids", "log(wage) ~ education if lfp == 1")
 *         .clusters("city")
 *         .fit(data);
 * }
 */
public final class Specification {
    private static final MixtureRequest NO_MIXTURE = new MixtureRequest(0, 0, false, false, 0);

    private final Formulas formulas;
    private final RowDesign design;

    /** It has 0 classes until {@link #classes} is called. */
    private final MixtureRequest mixture;

    private Specification(Formulas formulas, RowDesign design, MixtureRequest mixture) {
        this.formulas = formulas;
        this.design = design;
        this.mixture = mixture;
    }

    /** Parses equations of the form {@code [label:] response ~ terms [if condition]}. */
    public static Specification of(String... equations) {
        return new Specification(Formulas.of(List.of(equations)), RowDesign.PLAIN, NO_MIXTURE);
    }

    /**
     * Adds restrictions such as {@code age = 2*rating} or {@code rho(lfp,wage) = 0}: linear in coefficients and cut points,
     * or a σ or ρ that is fixed or equal to another.
     */
    public Specification constrain(String... restrictions) {
        return new Specification(formulas.constrain(List.of(restrictions)), design, mixture);
    }

    /** A row counts as many times as its value in a column. It replaces any other weights. */
    public Specification frequencyWeights(String column) {
        return with(
                new RowDesign(column, false, design.clusters(), design.panel(), false, false, design.secondClusters()));
    }

    /** Inverse probabilities of being sampled, which imply robust errors. They replace any other weights. */
    public Specification samplingWeights(String column) {
        return with(
                new RowDesign(column, true, design.clusters(), design.panel(), false, false, design.secondClusters()));
    }

    /** Cluster-robust errors: rows with one value in a column may be dependent. */
    public Specification clusters(String column) {
        return with(design.clusteredBy(column, null));
    }

    /** Two-way clustered errors: rows that share a value in either column may be dependent. */
    public Specification clusters(String first, String second) {
        return with(design.clusteredBy(first, second));
    }

    /**
     * Keeps a row of a system that lacks some responses, for the equations of the others. It takes them to be missing at
     * random.
     */
    public Specification keepMissingResponses() {
        return new Specification(formulas, design.keepingIncomplete(true), mixture);
    }

    /** A finite mixture of so many classes. */
    public Specification classes(int count) {
        return classes(count, count, false);
    }

    /** Fits each number of classes in a range, and keeps the trustworthy fit with the lowest BIC. */
    public Specification classes(int fewest, int most) {
        return classes(fewest, most, true);
    }

    private Specification classes(int fewest, int most, boolean compares) {
        if (fewest < 1 || most < fewest) {
            throw new BadInputException("the classes must be at least 1, and a range must rise, but they are " + fewest
                    + (compares ? " to " + most : ""));
        }
        return with(new MixtureRequest(fewest, most, compares, mixture.commonVariance(), mixture.starts()));
    }

    /** In a mixture, rows with one value in a column are a unit, and share a class. */
    public Specification panel(String column) {
        return with(new RowDesign(
                design.weights(), design.sampling(), design.clusters(), column, false, false, design.secondClusters()));
    }

    /** In a mixture, one variance for all classes. */
    public Specification commonVariance() {
        return with(new MixtureRequest(mixture.fewest(), mixture.most(), mixture.compares(), true, mixture.starts()));
    }

    /** The starting points that a mixture tries; by default ten for each class after the first. */
    public Specification starts(int count) {
        if (count < 1) {
            throw new BadInputException("the number of starts must be at least 1, but is " + count);
        }
        return with(new MixtureRequest(
                mixture.fewest(), mixture.most(), mixture.compares(), mixture.commonVariance(), count));
    }

    private Specification with(RowDesign changed) {
        return new Specification(formulas, changed.keepingIncomplete(design.keepsIncomplete()), mixture);
    }

    private Specification with(MixtureRequest changed) {
        return new Specification(formulas, design, changed);
    }

    public FittedModel fit(Data data) {
        return fit(data, Fitting.defaults());
    }

    /**
     * Maximum likelihood. The options' threads and memory bound the reading too. A fit that cannot be trusted is still
     * returned: look at its {@link Fit#status}.
     */
    public FittedModel fit(Data data, Fitting options) {
        Analysis<Fit> analysis =
                request().fit(data.source(options.threads(), options.memory()), options, AnalysisRequest.Observer.NONE);
        return new FittedModel(new SavedFit("the fit", analysis));
    }

    public SampledModel sample(Data data) {
        return sample(data, Sampling.defaults());
    }

    /** Draws from the posterior, which takes no classes, clusters or sampling weights. */
    public SampledModel sample(Data data, Sampling options) {
        if (mixture.fewest() > 0 || design.clusters() != null || design.sampling()) {
            throw new BadInputException("a posterior takes no classes, clusters or sampling weights; use fit");
        }
        DataSource source = data.source(options.threads(), options.memory());
        return new SampledModel(new SavedPosterior(
                "the posterior",
                request().sample(source, options, AnalysisRequest.Observer.NONE),
                SamplerSettings.of(options)));
    }

    private AnalysisRequest request() {
        if (mixture.fewest() == 0 && (design.panel() != null || !mixture.equals(NO_MIXTURE))) {
            throw new BadInputException("panel, commonVariance and starts are for finite mixtures, and need classes");
        }
        return new AnalysisRequest(formulas, design, mixture.fewest() == 0 ? null : mixture, true);
    }
}
