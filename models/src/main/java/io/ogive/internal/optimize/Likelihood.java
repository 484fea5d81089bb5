package io.ogive.internal.optimize;

import java.util.List;

/** The observed-data log-likelihood, as the quadratic methods and the standard errors see a model. */
public interface Likelihood {

    Evaluation evaluate(double[] theta, Curvature curvature);

    /** The log-likelihood alone at several points, in one pass if it can be. Outside the parameter space it is -∞. */
    default double[] logLikelihoods(List<double[]> points) {
        return points.stream()
                .mapToDouble(theta -> evaluate(theta, Curvature.NONE).logLikelihood)
                .toArray();
    }

    boolean offers(Curvature curvature);

    /** The weight of a typical row, if weights make the log-likelihood's own scale arbitrary; else 1. */
    default double unit() {
        return 1;
    }

    /** If not, the Hessian costs many passes, and has only about eight digits. */
    default boolean hasAnalyticHessian() {
        return true;
    }

    /** The total weight of the rows. */
    double weight();

    /** The rounding error of the log-likelihood at a point, in units of the error of one typical row's term. */
    default double rounding(double[] theta) {
        return weight();
    }

    /** How many typical rows share one draw: Σw²/Σw over the unit, by which weights raise the noise of simulation. */
    default double drawWeight() {
        return 1;
    }

    /** That of a likelihood which has few digits, or whose passes are costly. */
    default Tolerance tolerance() {
        return Tolerance.NONE;
    }

    /** Makes its integrals more accurate if they are too rough at a point, and says whether it did. */
    default boolean refine(double[] theta) {
        return false;
    }

    /** The matrix from which a quasi-Newton search starts. */
    default Curvature guide() {
        return Curvature.OUTER;
    }

    /** The coordinates in which Newton's method does best. */
    default Chart bestChart() {
        return Chart.FLAT;
    }

    /** One that is built on another, whose rows and weights it has. */
    interface Derived extends Likelihood {
        Likelihood inner();

        @Override
        default Tolerance tolerance() {
            return inner().tolerance();
        }

        @Override
        default Curvature guide() {
            return inner().guide();
        }

        @Override
        default boolean offers(Curvature curvature) {
            return inner().offers(curvature);
        }

        @Override
        default double unit() {
            return inner().unit();
        }

        @Override
        default boolean hasAnalyticHessian() {
            return inner().hasAnalyticHessian();
        }

        @Override
        default double weight() {
            return inner().weight();
        }

        @Override
        default double rounding(double[] theta) {
            return inner().rounding(theta);
        }

        @Override
        default double drawWeight() {
            return inner().drawWeight();
        }
    }
}
