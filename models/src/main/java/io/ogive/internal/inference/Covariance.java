package io.ogive.internal.inference;

import io.ogive.Errors;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.EstimatingEquations;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Roots;
import io.ogive.internal.optimize.Stop;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Every kind of standard error, for any model that offers what the kind needs. Matrices are for the internal θ. */
public final class Covariance {
    /** With fewer clusters the sandwich is known to be too small (Cameron and Miller 2015). */
    public static final int FEW_CLUSTERS = 30;

    /** Correct steps leave far less asymmetry than this. */
    private static final double NOTABLE_ASYMMETRY = 1e-3;

    private static final double GROSS_ASYMMETRY = 0.02;

    /** Of the largest information, what a direction that runs to infinity is given, whose own is lost in rounding. */
    private static final double SEPARATED_FLOOR = 1e-11;

    public final Errors kind;
    public final List<Warning> warnings = new ArrayList<>();

    private final @Nullable CompleteData model;
    private final @Nullable Likelihood likelihood;
    private final @Nullable EstimatingEquations equations;
    private final boolean pairwise;
    private final SampleDesign design;
    private final Parameterization names;
    private Verdict verdict = Verdict.OK;
    private double floor;
    private @Nullable Secm secm;
    private @Nullable SingularSandwich singular;

    /**
     * Refuses a kind that does not apply, before any time is spent on the fit.
     *
     * @param equations present if the estimate is their root, and not the likelihood's maximum
     * @param pairwise whether the likelihood is a sum over pairs, for which the sandwich is Godambe's and nothing else holds
     */
    public Covariance(
            Optional<Errors> asked,
            @Nullable CompleteData model,
            @Nullable Likelihood likelihood,
            @Nullable EstimatingEquations equations,
            boolean pairwise,
            SampleDesign design,
            Parameterization names) {
        this.model = model;
        this.likelihood = likelihood;
        this.equations = equations;
        this.pairwise = pairwise;
        this.design = design;
        this.names = names;
        List<Errors> offered = new ArrayList<>(List.of(Errors.values()));
        offered.removeIf(errors -> !applies(errors));
        kind = asked.orElse(offered.getFirst());
        if (!offered.contains(kind)) {
            throw new BadInputException(kind + " standard errors do not apply to this model" + becauseOfDesign()
                    + "; these do: "
                    + String.join(", ", offered.stream().map(Errors::toString).toList()));
        }
        if (reported() == Errors.ROBUST && design.independent() < 2) {
            throw new BadInputException("robust errors need two or more observations, but the rows count as fewer;"
                    + " if the weights are sampling weights, say so");
        }
        if (design.clusters().count() == 1) {
            throw new BadInputException("every row is in a single cluster, but clustered errors need two or more");
        }
        if (design.clusters().count() > 0
                && design.clusters().count()
                        < Math.max(FEW_CLUSTERS, names.entries().size() + 1)) {
            boolean fewer = design.clusters().count() <= names.entries().size();
            warnings.add(Warnings.of(
                    Warning.Code.FEW_CLUSTERS,
                    "there are only " + design.clusters().count() + " clusters"
                            + (design.clusters().isTwoWay() ? " one way" : "")
                            + (fewer && !design.clusters().isTwoWay()
                                    ? " for " + names.entries().size()
                                            + " parameters, so their clustered covariance is singular, and the errors of those that few clusters determine are too small"
                                    : ", so clustered errors may be too small")));
        }
    }

    private boolean applies(Errors errors) {
        if (design.clusters().count() > 0) {
            return errors == Errors.CLUSTER || errors == Errors.ROBUST;
        }
        if (design.samplingWeights() || pairwise) {
            return errors == Errors.ROBUST;
        }
        if (equations != null) {
            return errors == Errors.BONHOMME || errors == Errors.ROBUST;
        }
        return switch (errors) {
            case SECM -> model != null;
            case OIM, LOUIS -> likelihood != null;
            case OPG, ROBUST -> likelihood != null && likelihood.offers(Curvature.OUTER);
            case EXPECTED -> likelihood != null && likelihood.offers(Curvature.EXPECTED);
            case BONHOMME, CLUSTER -> false;
        };
    }

    private String becauseOfDesign() {
        if (design.clusters().count() > 0) {
            return " with clusters";
        }
        if (design.samplingWeights()) {
            return " with sampling weights";
        }
        if (pairwise && kind != Errors.CLUSTER) {
            return " with the method pairwise";
        }
        if (equations != null) {
            return " with the sequential estimator";
        }
        return kind == Errors.CLUSTER ? " without clusters" : "";
    }

    /** The kind that {@link #at} computes: with clusters, robust errors are clustered ones. */
    public Errors reported() {
        return design.clusters().count() > 0 ? Errors.CLUSTER : kind;
    }

    /** What computing the covariance showed of the estimate. */
    public Verdict verdict() {
        return verdict;
    }

    /** Adds the warnings on a sandwich at a true maximum, and returns the entries that it gives no variance. */
    public List<Integer> withoutVariance() {
        if (singular == null) {
            return List.of();
        }
        warnings.addAll(singular.warnings);
        return singular.withoutVariance;
    }

    public @Nullable Secm secm() {
        return secm;
    }

    /** Keeps the variances of the parameters that stay finite under separation: they are those of the rows not predicted perfectly. */
    public void allowSeparation() {
        floor = SEPARATED_FLOOR;
    }

    /** The covariance at the end of a search, with any noise of simulation; NaN where there is none. */
    public Matrix at(Stop stop, @Nullable SimulationNoise noise, Function<double[], Optional<Matrix>> louis) {
        double[] theta = stop.theta();
        try {
            Matrix covariance = switch (reported()) {
                case OIM -> inverse(theta, observed(stop));
                case LOUIS -> inverse(theta, louis.apply(theta).orElseGet(() -> observed(stop)));
                case OPG -> inverse(theta, information(theta, Curvature.OUTER));
                case EXPECTED -> inverse(theta, information(theta, Curvature.EXPECTED));
                case SECM -> supplemented(Objects.requireNonNull(model), theta);
                case BONHOMME -> ofRoot(theta, Objects.requireNonNull(equations).withScores(theta), Curvature.OUTER);
                case ROBUST ->
                    sandwich(
                            stop,
                            design.samplingWeights() ? Curvature.OUTER_OF_WEIGHTED : Curvature.OUTER,
                            design.independent());
                case CLUSTER ->
                    sandwich(stop, Curvature.CLUSTERED, design.clusters().count());
            };
            return noise == null
                    ? covariance
                    : withNoise(covariance, noise.covariance(Objects.requireNonNull(model), theta, observed(stop)));
        } catch (SingularMatrixException _) {
            return undefined(theta);
        }
    }

    private Matrix withNoise(Matrix covariance, Matrix noise) {
        for (int i = 0; i < noise.rows; i++) {
            if (noise.get(i, i) > covariance.get(i, i)) {
                warnings.add(Warnings.of(
                        Warning.Code.APPROXIMATION,
                        "the simulation noise exceeds the sampling error, and the standard errors may understate it;"
                                + " take more simulations"));
                break;
            }
        }
        return covariance.plus(1, noise);
    }

    /** The variance that the error of a simulated likelihood's score adds to its maximum. */
    public Matrix added(Stop stop, IntegrationNoise noise) {
        Cholesky factor = Cholesky.of(observed(stop));
        return factor == null ? undefined(stop.theta()) : factor.inverse().sandwich(noise.score());
    }

    private Matrix sandwich(Stop stop, Curvature meat, double units) {
        double[] theta = stop.theta();
        if (equations != null) {
            return ofRoot(theta, Roots.jacobian(equations, theta), meat).times(units / (units - 1));
        }
        Matrix information = observed(stop);
        Matrix outer = information(theta, meat);
        Optional<Matrix> repaired = repaired(outer, () -> information);
        outer = repaired.orElse(outer);
        double rowWeight =
                design.samplingWeights() ? Objects.requireNonNull(likelihood).unit() : 1;
        singular = new SingularSandwich(
                names,
                theta,
                information,
                outer.times(1 / rowWeight),
                design.clusters().count(),
                repaired.isPresent());
        return inverse(theta, information).sandwich(outer).times(units / (units - 1));
    }

    /** J⁻¹ V J⁻ᵀ for the equations' derivative J and their variance V (Newey and McFadden 1994). */
    private Matrix ofRoot(double[] theta, Matrix jacobian, Curvature meat) {
        Evaluation at = Objects.requireNonNull(equations).sums(theta, meat);
        if (!at.isFinite()) {
            return undefined(theta);
        }
        Matrix variance = repaired(
                        at.information(),
                        () -> Objects.requireNonNull(equations)
                                .sums(theta, Curvature.OUTER)
                                .information())
                .orElse(at.information());
        return jacobian.solve(Matrix.identity(theta.length)).sandwich(variance);
    }

    private Optional<Matrix> repaired(Matrix filling, Supplier<Matrix> information) {
        Optional<Matrix> repaired =
                design.clusters().isTwoWay() ? RepairedFilling.of(filling, information.get()) : Optional.empty();
        repaired.ifPresent(_ -> warnings.add(Warnings.of(Warning.Code.REPAIRED_COVARIANCE, RepairedFilling.WARNING)));
        return repaired;
    }

    private Matrix observed(Stop stop) {
        Evaluation at = stop.observed();
        return at == null ? information(stop.theta(), Curvature.OBSERVED) : at.information();
    }

    private Matrix information(double[] theta, Curvature curvature) {
        Evaluation at = Objects.requireNonNull(likelihood).evaluate(theta, curvature);
        return at.isFinite() ? at.information() : undefined(theta);
    }

    private Matrix inverse(double[] theta, Matrix information) {
        if (information.isFinite()) {
            verdict = Verdict.identification(names, theta, information);
        }
        Cholesky factor = Cholesky.of(information.plusDiagonal(floor * Vectors.maxAbs(information.diagonal())));
        return factor == null ? undefined(theta) : factor.inverse();
    }

    private Matrix supplemented(CompleteData model, double[] theta) {
        Secm result = Secm.at(model, theta);
        if (result == null) {
            return inverse(theta, model.expect(theta, Imputation.EXACT).information());
        }
        secm = result;
        String asymmetry = String.format(Locale.ROOT, "SECM's covariance is asymmetric by %.2g", result.asymmetry());
        if (result.asymmetry() > GROSS_ASYMMETRY) {
            verdict = new Verdict(
                    Status.INCONSISTENT,
                    asymmetry + ": the E-step, the CM-steps and the complete-data information do not belong to one"
                            + " likelihood, or the model is not identified",
                    List.of());
        } else if (result.asymmetry() > NOTABLE_ASYMMETRY) {
            warnings.add(Warnings.of(
                    Warning.Code.APPROXIMATION, asymmetry + ", so its standard errors are only about that accurate"));
        }
        if (verdict.status() == Status.OK) {
            verdict = Verdict.inflation(names, theta, result.complete(), result.observed());
        }
        return result.observed();
    }

    private static Matrix undefined(double[] theta) {
        return Matrix.filled(theta.length, Double.NaN);
    }
}
