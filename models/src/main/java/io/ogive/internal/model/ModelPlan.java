package io.ogive.internal.model;

import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.MarginalCorrelations;
import io.ogive.internal.covariance.PairwiseCorrelations;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ConstraintMap;
import io.ogive.internal.plan.Constraints;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model compiled on its packed rows, which fitting, sampling and Spark all read. There are three sets of coordinates: the free
 * ones of {@code problem}, those of {@code unconstrained}, in which each reported parameter has one, and those of the packed
 * equations.
 *
 * @param constraints from the first to the second
 * @param sharing from the second to the third, where equations share coefficients
 */
public record ModelPlan(
        Problem problem,
        ConstraintMap constraints,
        Problem unconstrained,
        ConstraintMap sharing,
        PackedProblem packed) {
    public static ModelPlan of(PackedData data, Fitting options) {
        return of(data, null, options);
    }

    /** A problem on some packed equations, with no constraints and no shared coefficients. */
    public static ModelPlan of(Problem problem, PackedProblem packed) {
        ConstraintMap none =
                ConstraintMap.none(problem.parameterization().entries().size());
        return new ModelPlan(problem, none, problem, none, packed);
    }

    /** The data are those of the shared equations, if there are such. */
    public static ModelPlan of(PackedData data, @Nullable SharedSpec shared, Fitting options) {
        ModelPlan plan = unconstrained(data, shared, options);
        if (data.spec.constraints().isEmpty()) {
            return plan;
        }
        Constraints constraints = ConstrainedProblem.read(data.spec.constraints(), plan.problem.parameterization());
        int[] correlations = plan.problem.correlationPositions();
        if (correlations.length > 1 && Arrays.stream(correlations).anyMatch(constraints::isDependent)) {
            boolean[] dependent = new boolean[correlations.length];
            for (int p = 0; p < dependent.length; p++) {
                dependent[p] = constraints.isDependent(correlations[p]);
            }
            Correlations marginal =
                    new MarginalCorrelations(data.layout.equations, data.layout.covarianceMap.correlations, dependent);
            plan = unconstrained(data.with(marginal), shared, options);
        }
        ConstrainedProblem problem = ConstrainedProblem.under(plan.problem, constraints);
        return new ModelPlan(problem, problem.map(), plan.problem, plan.sharing, plan.packed);
    }

    /** What a fit maximises: the plan's problem, by pairs or with factors if the options ask for that. */
    public static Problem toFit(PackedData data, @Nullable SharedSpec shared, Fitting options) {
        boolean pairwise = options.method() == Method.PAIRWISE;
        if (!pairwise && options.factors().isEmpty()) {
            return of(data, shared, options).problem;
        }
        if (shared != null) {
            throw new BadInputException((pairwise ? "method pairwise does" : "factors do")
                    + " not apply to a choice, whose errors are differences of utilities");
        }
        if (pairwise && data.layout.equations > 1 && data.layout.isHeteroskedastic()) {
            throw new BadInputException("method pairwise takes no het(); use the method auto");
        }
        Correlations free = data.layout.covarianceMap.correlations;
        MarginalCorrelations marginal = new MarginalCorrelations(
                data.layout.equations, free, new boolean[free.pairs().size()]);
        PackedData byPair =
                data.with(pairwise && data.dataset.isByRow() ? new PairwiseCorrelations(marginal) : marginal);
        if (options.factors().isEmpty()) {
            return of(byPair, null, options).problem;
        }
        int factors = options.factors().getAsInt();
        FactorProblem.requireIdentifiable(data.layout.equations, free.pairs().size(), factors);
        FactorProblem.requireLinear(data, factors);
        return new FactorProblem(of(byPair, null, options).problem, byPair, factors);
    }

    private static ModelPlan unconstrained(PackedData data, @Nullable SharedSpec shared, Fitting options) {
        PackedProblem packed = data.layout.covarianceMap.correlations instanceof PairwiseCorrelations correlations
                ? new PairwiseProblem(data, correlations, options)
                : PackedProblem.of(data, options);
        if (shared == null) {
            return of(packed, packed);
        }
        ConstrainedProblem problem = ConstrainedProblem.sharing(packed, shared);
        return new ModelPlan(problem, ConstraintMap.none(problem.map().size), problem, problem.map(), packed);
    }

    public PackedData data() {
        return packed.data;
    }

    /** The regression that data augmentation samples, if it applies. */
    public Optional<LatentRegression> regression() {
        return packed.regression();
    }

    /** Whether the problem's coordinates are the packed equations'. */
    public boolean isDirect() {
        return constraints.isIdentity() && sharing.isIdentity();
    }

    /** Among the unconstrained coordinates, the number of the means' coefficients and the cut points, which come first. */
    public int linear() {
        return data().layout.linear + sharing.size - data().layout.size;
    }

    /** Where the covariance's parameters start among them, after those of the log scales. */
    public int firstCovariance() {
        return sharing.size - data().layout.covarianceMap.size;
    }

    /** The equations whose σ is a parameter, in the order of those. */
    public int[] freeSds() {
        return IntStream.range(0, data().layout.equations)
                .filter(j -> !data().layout.covarianceMap.isPinned(j))
                .toArray();
    }

    /** The θ of the packed equations at the problem's. */
    public double[] expanded(double[] free) {
        return sharing.full(constraints.full(free));
    }

    /** A precision of the packed equations' leading parameters, as one of the unconstrained ones. */
    public Matrix restricted(Matrix precision) {
        if (sharing.isIdentity()) {
            return precision;
        }
        Matrix rows = Matrix.identity(data().layout.size)
                .select(Vectors.range(0, precision.rows), Vectors.range(0, data().layout.size));
        return sharing.byFree(rows)
                .select(Vectors.range(0, precision.rows), Vectors.range(0, linear()))
                .transpose()
                .sandwich(precision);
    }

    /** The same for a gradient by all of them. */
    public double[] restricted(double[] gradient) {
        return Arrays.copyOf(sharing.free(gradient), linear());
    }
}
