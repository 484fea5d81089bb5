package io.ogive.internal.model;

import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Tolerance;
import io.ogive.internal.pass.BoxModel;
import io.ogive.internal.pass.BoxPass;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.Subsystem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The log-likelihood of a system that is packed by row, with its errors taken as independent. It is exact. */
final class MarginalLikelihood implements Likelihood {
    /** Its maximum is only a start, or shows that there is none. */
    private static final double CRITERION = 1;

    private final PackedData data;
    private final Layout layout;
    private final List<Subsystem> margins;

    MarginalLikelihood(PackedData data) {
        this.data = data;
        layout = data.layout;
        margins = IntStream.range(0, layout.equations)
                .mapToObj(j -> new Subsystem(layout, j))
                .toList();
    }

    BoxModel model(double[] theta) {
        return new BoxModel(new Predictor(data.dataset, layout, theta), margins, 0);
    }

    /** A correlation has no score, and an information that leaves it where it is. */
    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        if (!layout.isFeasible(theta)) {
            return Evaluation.INFEASIBLE;
        }
        List<Evaluation> sums;
        try {
            sums = new BoxPass(model(theta), Curvature.OBSERVED, Clusters.NONE).evaluate(data.runner);
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
        double logLikelihood = LatentRegression.logJacobian(data);
        double[] score = new double[layout.size];
        Matrix information = Matrix.identity(layout.size).times(weight());
        for (int j = 0; j < layout.equations; j++) {
            logLikelihood += sums.get(j).logLikelihood;
            place(j, theta, sums.get(j), score, information);
        }
        return new Evaluation(logLikelihood, score, information);
    }

    /** The last of an equation's own parameters is σ², whose derivatives by log σ are 2σ² and 4σ². */
    private void place(int j, double[] theta, Evaluation own, double[] score, Matrix information) {
        int linear = margins.get(j).linear;
        int[] positions = Arrays.copyOf(margins.get(j).positions, layout.logSdPosition(j) < 0 ? linear : linear + 1);
        double[] slopes = new double[linear + 1];
        Arrays.fill(slopes, 1);
        slopes[linear] = 2 * layout.sd(theta, j) * layout.sd(theta, j);
        Matrix scaled = own.information().scaled(slopes);
        scaled.add(linear, linear, -2 * slopes[linear] * own.score[linear]);
        if (positions.length > linear) {
            positions[linear] = layout.logSdPosition(j);
        }
        for (int q = 0; q < positions.length; q++) {
            score[positions[q]] = slopes[q] * own.score[q];
            for (int p = 0; p < positions.length; p++) {
                information.set(positions[p], positions[q], scaled.get(p, q));
            }
        }
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature == Curvature.NONE || curvature == Curvature.OBSERVED;
    }

    @Override
    public Tolerance tolerance() {
        return Tolerance.of(CRITERION, data.observations());
    }

    @Override
    public double unit() {
        return data.unitWeight();
    }

    @Override
    public double weight() {
        return data.dataset.weight();
    }
}
