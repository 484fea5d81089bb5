package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.ClassScoresPass;
import io.ogive.internal.pass.UnitTerms;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The log-likelihood Σ log Σₖ pₖ f(y | θₖ). Its information is the complete-data information less the missing
 * information (Louis 1982).
 */
final class MixtureLikelihood implements Likelihood.Derived {
    private final MixtureProblem problem;
    private final Component component;
    private final MixtureLayout layout;

    MixtureLikelihood(MixtureProblem problem) {
        this.problem = problem;
        component = problem.component;
        layout = problem.layout;
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        Evaluation at = sums(theta, this::scores, null, curvature == Curvature.OBSERVED ? Curvature.NONE : curvature);
        return curvature == Curvature.OBSERVED && at.isFinite()
                ? new Evaluation(at.logLikelihood, at.score, () -> observed(theta))
                : at;
    }

    UnitTerms scores(double[] ofClass) {
        return component.density(ofClass, true);
    }

    private Matrix observed(double[] theta) {
        List<Component.Weighted> classes =
                problem.responsibilities(theta, Imputation.EXACT).classes();
        List<Matrix> complete = new ArrayList<>();
        for (int k = 0; k < classes.size(); k++) {
            Evaluation at = classes.get(k).likelihood().evaluate(layout.ofClass(theta, k), Curvature.OBSERVED);
            complete.add(at.isFinite() ? at.information() : Matrix.filled(layout.perClass(), Double.NaN));
        }
        Matrix minusMissing =
                sums(theta, this::scores, null, Curvature.OBSERVED).information();
        return layout.information(complete, theta, weight())
                .plus(1, minusMissing)
                .symmetrized();
    }

    /** A {@link ClassScoresPass} over any terms, in the coordinates of θ. */
    Evaluation sums(
            double[] theta,
            Function<double[], UnitTerms> terms,
            @Nullable Function<double[], UnitTerms> partners,
            Curvature curvature) {
        if (!problem.isFeasible(theta)) {
            return Evaluation.INFEASIBLE;
        }
        List<double[]> classes = layout.ofClasses(theta);
        Evaluation byClass;
        try {
            byClass = new ClassScoresPass(
                            classes.stream().map(terms).toList(),
                            partners == null
                                    ? null
                                    : classes.stream().map(partners).toList(),
                            layout.perClass(),
                            layout.logShares(theta),
                            curvature,
                            component.units().design().clusters().cells())
                    .evaluate(component.units().runner());
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
        Matrix jacobian = layout.jacobian(theta);
        Matrix half = byClass.information().times(jacobian);
        Matrix matrix = switch (curvature) {
            case NONE -> new Matrix(0, 0);
            case CLUSTERED -> component.units().design().clusters().filling(half.columns, half::get);
            default -> jacobian.transpose().times(half);
        };
        return new Evaluation(
                byClass.logLikelihood + component.units().logJacobian(),
                jacobian.transpose().times(byClass.score),
                partners == null ? matrix.symmetrized() : matrix);
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED;
    }

    @Override
    public Likelihood inner() {
        return component.likelihood();
    }

    @Override
    public double weight() {
        return component.units().weight();
    }

    @Override
    public double rounding(double[] theta) {
        return layout.ofClasses(theta).stream()
                .mapToDouble(component.likelihood()::rounding)
                .max()
                .orElseThrow();
    }
}
