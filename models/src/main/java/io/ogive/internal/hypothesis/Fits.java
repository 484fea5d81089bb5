package io.ogive.internal.hypothesis;

import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.internal.inference.Covariance;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Methods;
import io.ogive.internal.plan.Echelon;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.internal.plan.RestrictionParser;
import io.ogive.internal.plan.SingularEffects;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the tests ask of a fit, and how its estimates meet a model's rows again. */
final class Fits {
    /** About what a score test costs, by which the kernel is chosen. */
    static final int SCORE_TEST_PASSES = 4;

    /** The rounding of a log-likelihood, as a share of its terms, with a margin for ill-conditioned regressors. */
    private static final double ROUNDING = 1e-9;

    /** Two simulations of one log-likelihood are within so many of their standard errors. */
    private static final double SIMULATION_ERRORS = 6;

    private Fits() {}

    static void requireTrusted(Fit fit) {
        if (fit.status() != Status.OK) {
            throw new BadInputException("no test holds for a fit that cannot be trusted: "
                    + fit.problem().orElse("its status is " + fit.status()));
        }
    }

    static List<String> randomFactors(Fit fit) {
        return ParameterNames.read(fit).stream()
                .flatMap(id -> id instanceof ParameterId.GroupSd sd ? Stream.of(sd.factor()) : Stream.empty())
                .distinct()
                .toList();
    }

    static void requireMaximum(Fit fit, boolean allowsSingularEffects) {
        if (!(allowsSingularEffects && SingularEffects.isOnlyFaultOf(fit))) {
            requireTrusted(fit);
        }
        Method method = fit.method();
        if (method == Method.TWOSTEP
                || method == Method.SEQUENTIAL
                || method == Method.PAIRWISE
                || Methods.simulatesEStep(method)) {
            throw new BadInputException("this test needs the maximum of the likelihood, which the method " + method
                    + " does not give; fit by the method auto, or use a Wald test");
        }
        if (!Double.isFinite(fit.logLikelihood())) {
            throw new BadInputException("this test needs a log-likelihood, and the fit has none; use a Wald test");
        }
    }

    static boolean isRobust(Fit fit) {
        return fit.errors() == Errors.ROBUST || fit.errors() == Errors.CLUSTER;
    }

    /** The indices of a fit's parameters of one kind, in any class. */
    static int[] indicesOf(Fit fit, Class<? extends ParameterId> kind) {
        List<ParameterId> ids = ParameterNames.read(fit);
        return IntStream.range(0, ids.size())
                .filter(i -> kind.isInstance(ids.get(i).withinClass()))
                .toArray();
    }

    static int classes(Fit fit) {
        return Math.max(1, indicesOf(fit, ParameterId.Share.class).length);
    }

    /** A fit's own constraints, on parameters that include its own. */
    static Echelon constraints(Fit fit, List<ParameterId> ids, double[] units) {
        Echelon system = new Echelon(units);
        List<ParameterId> own =
                ParameterNames.read(fit).stream().filter(ids::contains).toList();
        for (String text : fit.constraints()) {
            for (double[] row : RestrictionParser.parse(text, own)) {
                double[] wider = new double[ids.size() + 1];
                for (int j = 0; j < row.length; j++) {
                    wider[j < own.size() ? ids.indexOf(own.get(j)) : ids.size()] = row[j];
                }
                system.add(wider, text);
            }
        }
        return system;
    }

    /** Refuses as many restrictions as there are clusters, and warns of few clusters. */
    static List<String> checkClusters(int clusters, int restrictions) {
        List<String> warnings = new ArrayList<>();
        if (clusters > 0 && restrictions >= clusters) {
            throw new BadInputException(clusters + " clusters can test at most " + (clusters - 1)
                    + " restrictions at once, but there are " + restrictions);
        }
        if (clusters > 0 && clusters < Covariance.FEW_CLUSTERS) {
            warnings.add("there are only " + clusters + " clusters, so the p-value may be far off");
        }
        return warnings;
    }

    /** How far two computations of a fit's log-likelihood may differ, if the other has some error of simulation. */
    static double tolerance(Fit fit, double otherError) {
        double terms = Math.abs(fit.logLikelihood()) + (Double.isFinite(fit.observations()) ? fit.observations() : 0);
        return ROUNDING * terms + SIMULATION_ERRORS * Math.hypot(fit.logLikelihoodError(), otherError);
    }

    /** A score test needs the maximum of a model without classes. */
    static void requireScoreTestable(Fit fit) {
        requireMaximum(fit, false);
        if (!randomFactors(fit).isEmpty() || !fit.levelEffects().isEmpty()) {
            throw new BadInputException(
                    "score tests do not apply to a fit with random or absorbed effects; use a Wald or likelihood-ratio test");
        }
        if (classes(fit) > 1) {
            throw new BadInputException("score tests do not apply to a mixture; use a Wald or likelihood-ratio test");
        }
        if (!fit.constraints().isEmpty() || ParameterNames.factors(fit) > 0) {
            throw new BadInputException("score tests do not apply to a fit "
                    + (fit.constraints().isEmpty() ? "with factors" : "under constraints")
                    + "; use a Wald or likelihood-ratio test");
        }
    }

    /** The θ of a fit's estimates, with zero for the coefficients that only the problem has. */
    static double[] point(Fit fit, PackedProblem problem) {
        double observations = problem.sampleDesign().observations();
        if (Math.abs(observations - fit.observations()) > ROUNDING * observations) {
            throw new BadInputException("the fit has " + show(fit.observations()) + " observations, but the test has "
                    + show(observations) + "; it needs the fit's own rows, with no missing value in an added variable");
        }
        List<String> names = problem.parameterization().names();
        List<String> fitted = fit.names();
        double[] estimates = fit.coefficients();
        double[] values = new double[names.size()];
        for (int i = 0; i < estimates.length; i++) {
            int index = names.indexOf(fitted.get(i));
            if (index < 0) {
                throw new BadInputException(
                        "the fit has " + fitted.get(i) + ", but the model of the test does not: the data differ,"
                                + " or an added term is collinear with it or changes how its factor is coded");
            }
            values[index] = estimates[i];
        }
        for (ParameterId id : problem.parameterization().ids()) {
            boolean regressor = id instanceof ParameterId.Coefficient || id instanceof ParameterId.ScaleCoefficient;
            if (!regressor && !fitted.contains(id.name())) {
                throw new BadInputException("the model of the test has " + id.name()
                        + ", but the fit does not; only regressors may be added");
            }
        }
        return problem.startAt(values);
    }

    /** Other rows, values, limits or weights would all show in the log-likelihood. */
    static void requireSameData(Fit fit, PackedProblem problem, double[] theta, double logLikelihood) {
        double error = problem.integrationNoise(theta)
                .map(IntegrationNoise::logLikelihood)
                .orElse(0.0);
        if (!(Math.abs(logLikelihood - fit.logLikelihood()) <= tolerance(fit, error))) {
            throw new BadInputException(
                    "these are not the data and model of the fit: its estimates give them the log-likelihood "
                            + show(logLikelihood) + ", not " + show(fit.logLikelihood()));
        }
    }

    static String show(double value) {
        return String.format(Locale.ROOT, value == Math.rint(value) ? "%.0f" : "%.10g", value);
    }
}
