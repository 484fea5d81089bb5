package io.ogive.internal.inference;

import io.ogive.Status;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Direction;
import io.ogive.internal.optimize.EstimatingEquations;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.DependentErrors;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterId.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whether the end of a search can be trusted, and if not, why and for which parameters.
 *
 * @param involved the entries whose estimates mean nothing
 */
public record Verdict(Status status, String message, List<Integer> involved) {
    public static final Verdict OK = new Verdict(Status.OK, "", List.of());

    /** Newton's method shows within this many steps where any other method was heading. */
    private static final int DIAGNOSIS_STEPS = 100;

    /** With a unit diagonal, a pivot below this is the rounding error of an analytic information matrix. */
    private static final double SINGULAR = 1e-11;

    /** The same for a Hessian by differences. */
    private static final double ROUGHLY_SINGULAR = 1e-7;

    /** What is left of the score, where a search ends on a curved ridge, bends its Hessian by far less than this. */
    private static final double BENT_RIDGE = 1e-5;

    /** A criterion this small was reached by Newton's steps, not by waiting for rounding to stop them. */
    private static final double CLEAN = 1e-14;

    /** So many standard errors from a maximum a quadratic log-likelihood is lower by 4.5. */
    private static final double PROBE = 3;

    /** A drop smaller than this, that far out, is no drop. */
    private static final double LEVEL = 0.01;

    /** A parameter on its way to a bound closes at least this share of the distance at each step. */
    private static final double TOWARD_BOUND = 0.01;

    /** A numerical rate of convergence cannot be told from 1 once it inflates a variance by this much. */
    private static final double MOST_INFLATION = 1e7;

    /** Where Newton's method goes from the end of a search, which shows what that search was heading for. */
    public static Stop continued(Stop stop, Parameterization names, @Nullable Likelihood likelihood) {
        if (likelihood == null || (stop.observed() != null && stop.reason() != Stop.Reason.ITERATION_LIMIT)) {
            return stop;
        }
        return Quadratic.newton(
                likelihood,
                stop.theta(),
                new Path(DIAGNOSIS_STEPS, theta -> !names.atEdge(theta).isEmpty()));
    }

    /** Judges the end of a search, given where it {@link #continued}. */
    public static Verdict on(
            Stop stop, Stop newton, int steps, Parameterization names, @Nullable Likelihood likelihood) {
        List<Integer> edge = names.atEdge(newton.theta());
        if (!edge.isEmpty()) {
            return boundary(names, newton.theta(), edge);
        }
        Evaluation at = newton.observed();
        if (at != null && newton.reason() == Stop.Reason.DIVERGING) {
            return diverging(
                    names,
                    newton.theta(),
                    Direction.of(at.information(), at.score).step());
        }
        if (at != null && likelihood != null && newton.reason() == Stop.Reason.CONVERGED) {
            Verdict local = atStationaryPoint(names, likelihood, newton.theta(), at);
            if (local.status != Status.OK) {
                return local;
            }
        }
        if (stop.reason() != Stop.Reason.CONVERGED) {
            return unfinished(stop, steps, names, likelihood);
        }
        return newton.reason() == Stop.Reason.CONVERGED
                ? OK
                : new Verdict(
                        Status.NOT_CONVERGED,
                        "no convergence: the method stopped, but Newton's method finds no maximum near there",
                        List.of());
    }

    /**
     * Rounding can stop Newton's method before its pace shows divergence. So unless it ended cleanly, look a few
     * standard errors each way along the flattest direction: at a maximum the likelihood falls on both sides.
     */
    private static Verdict atStationaryPoint(
            Parameterization names, Likelihood likelihood, double[] theta, Evaluation at) {
        // A ridge that is curved in θ hides behind what is left of the score; in the model's own chart it is straight.
        Verdict identification = likelihood.hasAnalyticHessian()
                ? identification(names, theta, likelihood.bestChart().information(at))
                : roughIdentification(names, theta, at.information(), likelihood.weight());
        Direction direction = Direction.of(at.information(), at.score);
        if (identification.status == Status.OK
                && (direction.criterion() < CLEAN * likelihood.unit()
                        || likelihood.tolerance().isMet(direction, likelihood.unit()))) {
            return OK;
        }
        double[] error = Vectors.times(Math.sqrt(likelihood.unit()), flattest(at.information()));
        boolean[] falls = new boolean[2];
        for (int side = 0; side < 2; side++) {
            double[] far = Vectors.plus(theta, side == 0 ? PROBE : -PROBE, error);
            double drop = at.logLikelihood - likelihood.evaluate(far, Curvature.NONE).logLikelihood;
            falls[side] = !(drop < LEVEL * likelihood.unit());
        }
        return falls[0] == falls[1] ? identification : diverging(names, theta, error);
    }

    /** Refuses an information matrix that is singular or indefinite, and names the parameters of its flat direction. */
    public static Verdict identification(Parameterization names, double[] theta, Matrix information) {
        return identification(names, theta, information, SINGULAR);
    }

    private static Verdict identification(Parameterization names, double[] theta, Matrix information, double least) {
        return Cholesky.of(information.scaled(toUnitDiagonal(information)).plusDiagonal(-least)) != null
                ? OK
                : flat(names, theta, flattest(information));
    }

    /**
     * Finds a ridge that is curved in θ. Along one no unit's score changes, so their outer product is singular at every
     * point. It is also singular where units are few, which the Hessian tells apart.
     */
    public static Verdict ridge(Parameterization names, double[] theta, Likelihood likelihood) {
        Evaluation outer = likelihood.evaluate(theta, Curvature.OUTER);
        Verdict scores = outer.isFinite() ? identification(names, theta, outer.information()) : OK;
        if (scores.status == Status.OK) {
            return OK;
        }
        Matrix observed = likelihood.evaluate(theta, Curvature.OBSERVED).information();
        return identification(names, theta, observed, BENT_RIDGE).status == Status.OK ? OK : scores;
    }

    /** Whether the Hessian that a search has left already rules out a {@link #ridge}, which saves a pass. */
    public static boolean isClearOfRidge(Stop newton) {
        Evaluation at = newton.observed();
        return at != null
                && Cholesky.of(at.information()
                                .scaled(toUnitDiagonal(at.information()))
                                .plusDiagonal(-BENT_RIDGE))
                        != null;
    }

    /** Judges a root of estimating equations by their information, J'V⁻¹J. */
    public static Verdict atRoot(Parameterization names, double[] theta, EstimatingEquations equations) {
        List<Integer> edge = names.atEdge(theta);
        if (!edge.isEmpty()) {
            return boundary(names, theta, edge);
        }
        Matrix variance = equations.sums(theta, Curvature.OUTER).information();
        Cholesky factor = Cholesky.of(variance);
        if (factor == null) {
            return flat(names, theta, flattest(variance));
        }
        Matrix jacobian = equations.withScores(theta);
        return identification(
                names, theta, jacobian.transpose().times(factor.solve(jacobian)).symmetrized());
    }

    /** For a Hessian by differences, in which a parameter that has no effect at all shows as noise on the diagonal. */
    private static Verdict roughIdentification(
            Parameterization names, double[] theta, Matrix information, double weight) {
        double[] diagonal = information.diagonal();
        for (int i = 0; i < diagonal.length; i++) {
            if (diagonal[i] < SINGULAR * weight) {
                return flat(names, theta, Matrix.identity(diagonal.length).column(i));
            }
        }
        return identification(names, theta, information, ROUGHLY_SINGULAR);
    }

    /** One standard error along the direction of least information. */
    private static double[] flattest(Matrix information) {
        double[] scale = toUnitDiagonal(information);
        Eigen eigen = new Eigen(information.scaled(scale));
        double[] direction = eigen.vectors().column(eigen.least());
        double length = 1 / Math.sqrt(Math.max(Math.abs(eigen.values()[eigen.least()]), Math.ulp(1.0)));
        for (int i = 0; i < direction.length; i++) {
            direction[i] *= scale[i] * length;
        }
        return direction;
    }

    private static double[] toUnitDiagonal(Matrix matrix) {
        double[] scale = matrix.diagonal();
        for (int i = 0; i < scale.length; i++) {
            scale[i] = scale[i] > 0 ? 1 / Math.sqrt(scale[i]) : 1;
        }
        return scale;
    }

    /** Refuses a covariance that is so many times the complete-data one that the data say nothing in some direction. */
    static Verdict inflation(Parameterization names, double[] theta, Matrix complete, Matrix observed) {
        double[] ratios = observed.scaled(toUnitDiagonal(complete)).diagonal();
        int worst = 0;
        for (int i = 0; i < ratios.length; i++) {
            worst = Math.abs(ratios[i]) <= Math.abs(ratios[worst]) ? worst : i;
        }
        if (Cholesky.of(observed) != null && ratios[worst] < MOST_INFLATION) {
            return OK;
        }
        return flat(names, theta, observed.isFinite() ? observed.column(worst) : complete.column(worst));
    }

    /** Names the parameters of the direction of least information. */
    public static Verdict flat(Parameterization names, double[] theta, Matrix information) {
        return flat(names, theta, flattest(information));
    }

    private static Verdict flat(Parameterization names, double[] theta, double[] direction) {
        List<Integer> involved = InvolvedParameters.moving(names, InvolvedParameters.changes(names, theta, direction));
        return new Verdict(
                Status.NOT_IDENTIFIED,
                "the model is not identified: the information matrix is singular, and the data do not determine "
                        + InvolvedParameters.list(names, involved),
                involved);
    }

    private static Verdict diverging(Parameterization names, double[] theta, double[] step) {
        double[] change = InvolvedParameters.changes(names, theta, step);
        for (int i = 0; i < change.length; i++) {
            change[i] = names.entries().get(i).range() != Range.REAL && change[i] < TOWARD_BOUND ? 0 : change[i];
        }
        List<Integer> involved = InvolvedParameters.moving(names, change);
        List<Integer> bounded = new ArrayList<>(involved);
        // A coefficient of log σ that runs to infinity takes some rows' variance to zero or to infinity.
        bounded.removeIf(i -> !isBounded(names.entries().get(i)));
        if (!bounded.isEmpty()) {
            return new Verdict(Status.BOUNDARY, boundary(names, theta, bounded).message, involved);
        }
        List<Integer> slopes = new ArrayList<>(involved);
        slopes.removeIf(i -> names.entries().get(i).location());
        return new Verdict(
                Status.SEPARATION,
                "separation: some rows are predicted perfectly, so the likelihood has no finite maximum and keeps"
                        + " rising with the size of "
                        + InvolvedParameters.list(names, slopes.isEmpty() ? involved : slopes),
                involved);
    }

    private static boolean isBounded(Parameterization.Entry entry) {
        return entry.range() != Range.REAL || entry.id() instanceof ParameterId.ScaleCoefficient;
    }

    public static Verdict boundary(Parameterization names, double[] theta, List<Integer> entries) {
        return new Verdict(
                Status.BOUNDARY,
                "no interior maximum: the likelihood keeps rising toward " + describeBoundary(names, theta, entries),
                entries);
    }

    /** A correlation can be at a boundary while it is moderate itself, since the matrix must stay positive definite. */
    public static String describeBoundary(Parameterization names, double[] theta, List<Integer> entries) {
        List<ParameterId> ids = names.ids();
        for (int entry : entries) {
            ParameterId id = ids.get(entry);
            if (!(id.withinClass() instanceof ParameterId.Rho)) {
                continue;
            }
            List<ParameterId> ofClass = id instanceof ParameterId.InClass(var _, int rank)
                    ? ids.stream()
                            .map(each -> each.equals(each.withinClass().inClass(rank)) ? each.withinClass() : each)
                            .toList()
                    : ids;
            List<Integer> others = new ArrayList<>(entries);
            others.removeIf(i -> ofClass.get(i) instanceof ParameterId.Rho);
            Optional<DependentErrors> dependent = DependentErrors.among(ofClass, names.values(theta));
            if (dependent.isPresent() && dependent.get().equations().size() > 2) {
                return "a boundary at which the correlation matrix"
                        + (id instanceof ParameterId.InClass own ? " of class " + own.rank() : "")
                        + " is singular: the errors of " + dependent.get().names()
                        + " become linearly dependent, as when responses have a fixed sum or one follows from others"
                        + (others.isEmpty()
                                ? ""
                                : "; it also rises toward the boundary of " + InvolvedParameters.list(names, others));
            }
            break;
        }
        return "the boundary of " + InvolvedParameters.list(names, entries);
    }

    private static Verdict unfinished(Stop stop, int steps, Parameterization names, @Nullable Likelihood likelihood) {
        String message = stop.reason() == Stop.Reason.ITERATION_LIMIT
                ? "no convergence: the limit of " + steps + " iterations was reached"
                : "no convergence: after " + steps + " iterations no step could raise the likelihood";
        if (likelihood != null) {
            Evaluation at = likelihood.evaluate(stop.theta(), Curvature.OBSERVED);
            List<Integer> moving = at.isFinite()
                    ? InvolvedParameters.moving(
                            names,
                            InvolvedParameters.changes(
                                    names,
                                    stop.theta(),
                                    Direction.of(at.information(), at.score).step()))
                    : List.of();
            message += moving.isEmpty()
                    ? ""
                    : ", with " + InvolvedParameters.list(names, moving.subList(0, 1)) + " furthest from settled";
        }
        return new Verdict(Status.NOT_CONVERGED, message, List.of());
    }
}
