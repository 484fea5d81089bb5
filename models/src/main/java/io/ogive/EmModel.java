package io.ogive;

import io.ogive.internal.fit.Estimation;
import io.ogive.internal.model.UserProblem;
import io.ogive.internal.runtime.Call;
import java.util.List;

/**
 * A model of your own. As in van Dyk, Meng and Rubin (1995), you write an E-step, the CM-steps and the complete-data
 * information; {@link #fit} adds the iteration, its acceleration, and standard errors by SECM with its check for
 * mistakes in those three. For a posterior mode, include the log prior in each of them.
 *
 * <p>Choose parameters on which the log-likelihood is near quadratic, such as log σ: estimates and errors are reported on
 * the scale that you use. All calls come from the thread that fits.
 *
 * {@snippet :
 * EmModel<double[]> model = new MyModel(data);
 * double rate = model.fit().missingInformation().orElseThrow().largestFraction();
 * }
 *
 * @param <S> the expected complete-data sufficient statistics
 */
public interface EmModel<S> extends Estimator {

    /** The names of the parameters, in the order of θ. */
    List<String> names();

    double[] start();

    /** The E-step. The result may be used many times, and must not change. */
    S expect(double[] theta);

    /** The number of CM-steps; 1 for plain EM. */
    default int steps() {
        return 1;
    }

    /** One CM-step, counted from 0: the θ that maximises the complete-data likelihood within that step's reach. */
    double[] maximize(int step, S statistics, double[] theta);

    /** Minus the Hessian of the complete-data log-likelihood. It need be exact only at the maximum. */
    double[][] completeInformation(S statistics, double[] theta);

    /**
     * The observed-data log-likelihood, or log posterior; NaN if you do not have it. With it, acceleration never goes
     * downhill.
     */
    default double logLikelihood(double[] theta) {
        return Double.NaN;
    }

    /**
     * The indices of the parameters over which a CM-step maximises, if it holds the others fixed. The steps' own rate of
     * convergence then has a formula; if this is empty, it is found numerically.
     */
    default int[] updatedBy(int step) {
        return new int[0];
    }

    /** The indices of parameters with no missing information, which the CM-steps may hold at their estimates. */
    default int[] fullyObserved() {
        return new int[0];
    }

    /** Whether θ lies in the parameter space. No other method is called outside it. */
    default boolean isFeasible(double[] theta) {
        return true;
    }

    @Override
    default Fit fit(Fitting options) {
        return Call.of(options).run(() -> Estimation.fit(new UserProblem<>(this), options));
    }
}
