package io.ogive.internal.mixture;

import io.ogive.internal.data.Design;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The one-class fit of a model on packed rows, and the directions in which {@link StartingValues} perturbs it. */
final class PooledFit {
    private static final int POOLED_STEPS = 5;

    private PooledFit() {}

    /** A few steps of EM on all rows as one class. */
    static Component.Pooled pooled(PackedProblem model, boolean commonVariance) {
        PackedData data = model.data;
        CompleteData steps = model.emSteps();
        double[] theta = model.start();
        Matrix information = Matrix.identity(theta.length);
        try {
            for (int step = 0; step < POOLED_STEPS; step++) {
                Expectation expectation = steps.expect(theta, Imputation.EXACT);
                information = expectation.information().times(1 / data.dataset.weight());
                double[] next = steps.maximize(expectation, theta);
                theta = steps.isFeasible(next) ? next : theta;
            }
        } catch (SingularMatrixException exactFit) {
            // The search will meet the same boundary, and name it.
            information = Matrix.identity(theta.length);
        }
        return new Component.Pooled(
                theta, information, shifts(data, theta), commonVariance ? List.of() : scales(data.layout));
    }

    private static List<double[]> shifts(PackedData data, double[] theta) {
        Layout layout = data.layout;
        List<double[]> shifts = new ArrayList<>();
        for (int j = 0; j < layout.equations; j++) {
            Design design = data.design(j);
            if (design.mean.intercept() >= 0) {
                double[] shift = design.mean.internalCoefficients(
                        design.mean.constantMean(design.responseUnit() * layout.sd(theta, j)));
                double[] none = design.mean.internalCoefficients(design.mean.constantMean(0));
                shifts.add(new double[layout.size]);
                for (int c = 0; c < shift.length; c++) {
                    shifts.getLast()[layout.firstCoefficient(j) + c] = shift[c] - none[c];
                }
            }
        }
        return shifts;
    }

    private static List<double[]> scales(Layout layout) {
        List<double[]> scales = new ArrayList<>();
        for (int j = 0; j < layout.equations; j++) {
            if (layout.logSdPosition(j) >= 0) {
                scales.add(Matrix.identity(layout.size).column(layout.logSdPosition(j)));
            }
        }
        return scales;
    }

    /** As in {@link Component#withoutLevels}, where a regressor that is zero in most rows counts as a level. */
    static Optional<UnaryOperator<double[]>> withoutLevels(PackedData data) {
        if (data.dataset.designs().stream().noneMatch(design -> design.mean.hasSparse())) {
            return Optional.empty();
        }
        Layout layout = data.layout;
        return Optional.of(change -> {
            double[] kept = change.clone();
            for (int j = 0; j < layout.equations; j++) {
                int first = layout.firstCoefficient(j);
                double[] own =
                        data.design(j).mean.withoutSparse(Arrays.copyOfRange(change, first, first + layout.columns(j)));
                System.arraycopy(own, 0, kept, first, own.length);
            }
            return kept;
        });
    }
}
