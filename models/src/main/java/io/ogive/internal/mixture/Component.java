package io.ogive.internal.mixture;

import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.MembershipPass;
import io.ogive.internal.pass.PassRunner;
import io.ogive.internal.pass.UnitTerms;
import io.ogive.kernel.Backend;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.function.UnaryOperator;

/** The model of one class with its data, as a mixture sees it. Here θ is one class's. */
interface Component {
    /** A class needs so many rows for each parameter. With fewer, it can fit noise at a spurious maximum. */
    int ROWS_PER_PARAMETER = 2;

    /** The model under one class's posterior weights. */
    interface Weighted {
        Likelihood likelihood();

        /** A likelihood whose score, in the parameters of one factor, is that factor's. */
        Likelihood factor(int factor);

        /** The model's own E-step. */
        Expectation expect(double[] theta);

        /** What the class has too few of, in words; empty if it has enough. */
        Optional<String> shortage();
    }

    /**
     * The units' posterior class probabilities, from one E-step.
     *
     * @param sums those of its {@link MembershipPass}
     * @param momentStep the sequential estimator's M-step, if it solves moment conditions and not the factors' scores
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Responsibilities(double[] sums, List<Weighted> classes, Optional<MomentStep> momentStep) {}

    /**
     * A fit of all units as one class, around which starts are drawn.
     *
     * @param information that of one row
     * @param shifts changes of θ that each move one equation's mean by its σ
     * @param scales changes that each raise one log σ by 1
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Pooled(double[] theta, Matrix information, List<double[]> shifts, List<double[]> scales) {}

    /**
     * The parameters of one class.
     *
     * @param common how many of them, at the end of θ, the classes share
     * @param factors for each, the factor that it belongs to
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Parameters(Parameterization names, int common, int[] factors) {}

    /**
     * What belongs to a class as a whole: rows, or the units of a panel.
     *
     * @param indices a bound on the indices in the units' tags. Rows that are not in use keep their indices
     * @param logJacobian what to add to the sum of the units' log-likelihoods
     */
    record Units(
            PassRunner runner,
            double weight,
            SampleDesign design,
            long indices,
            IntToLongFunction firstRow,
            double logJacobian,
            Backend backend) {}

    Parameters parameters();

    Units units();

    boolean isFeasible(double[] theta);

    /** The θ of reported values, as in {@link Problem#startAt}. */
    double[] startAt(double[] values);

    Pooled pooled();

    /** Removes from a change of θ the coefficients of a factor's levels, for a model that has some. */
    default Optional<UnaryOperator<double[]>> withoutLevels() {
        return Optional.empty();
    }

    /** The most classes that the data can carry. */
    int capacity();

    /** The likelihood of all units as one class. */
    Likelihood likelihood();

    UnitTerms density(double[] theta, boolean withScores);

    /** The terms of the sequential estimator's equations. */
    UnitTerms conditions(double[] theta);

    /** Whether those terms are the scores of the whole likelihood. */
    boolean conditionsAreScores();

    /**
     * Weights the rows by each class's posterior probabilities.
     *
     * @param eStep runs the pass with a sink; it may be called again
     */
    Responsibilities responsibilities(int classes, Function<MembershipPass.Sink, double[]> eStep);

    /** The same model on few enough units to search; itself if it has few. */
    default Component forSearching(int classes) {
        return this;
    }

    /** For a simulated likelihood, the same model under each of several other sets of random numbers. */
    default Optional<IntFunction<Component>> reintegrated() {
        return Optional.empty();
    }

    /** The model as a problem without classes, if it is one. */
    default Optional<Problem> withoutClasses() {
        return Optional.empty();
    }
}
