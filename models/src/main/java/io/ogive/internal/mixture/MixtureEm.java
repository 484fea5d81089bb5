package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.LatentExpectation;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.MembershipPass;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * EM for a mixture (Kamionka 2021, equations 1 to 4). Each class takes its model's own conditional steps under the
 * posterior weights, and a last step sets the shares. A simulated E-step draws the classes, and is exact given those.
 */
final class MixtureEm implements CompleteData {
    private final MixtureProblem problem;
    private final MixtureLayout layout;

    /** The steps of one class; null where Newton's method stands in for them. */
    private final @Nullable CompleteData ofClass;

    MixtureEm(MixtureProblem problem) {
        this.problem = problem;
        layout = problem.layout;
        ofClass = problem.component.withoutClasses().map(Problem::completeData).orElse(null);
    }

    @Override
    public Expectation expect(double[] theta, Imputation imputation) {
        return new MixtureExpectation(
                theta, problem.responsibilities(theta, imputation), imputation instanceof Imputation.Exact);
    }

    private int classSteps() {
        return ofClass == null ? 1 : ofClass.steps();
    }

    @Override
    public int steps() {
        return classSteps() + (layout.classes() > 1 ? 1 : 0);
    }

    @Override
    public Matrix directions(int step) {
        if (step == classSteps() || ofClass == null) {
            int[] moved = step == classSteps()
                    ? Vectors.range(layout.firstOdds(), layout.size())
                    : Vectors.range(0, layout.firstOdds());
            return Matrix.identity(layout.size()).select(Vectors.range(0, layout.size()), moved);
        }
        List<double[]> columns = new ArrayList<>();
        Matrix own = Objects.requireNonNull(ofClass.directions(step));
        for (int k = 0; k < (isCommon(step) ? 1 : layout.classes()); k++) {
            for (int c = 0; c < own.columns; c++) {
                columns.add(layout.withClass(new double[layout.size()], k, own.column(c)));
            }
        }
        return Matrix.ofRows(columns.toArray(double[][]::new)).transpose();
    }

    /** The covariance's step is a class's last. */
    private boolean isCommon(int step) {
        return layout.common() > 0 && step == classSteps() - 1;
    }

    @Override
    public boolean isMonotone() {
        return ofClass == null || ofClass.isMonotone();
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return problem.isFeasible(theta);
    }

    @Override
    public boolean offers(Class<? extends Imputation> imputation) {
        return imputation == Imputation.Exact.class || (imputation == Imputation.Draws.class && layout.classes() > 1);
    }

    private final class MixtureExpectation implements Expectation {
        private final double[] origin;
        private final Component.Responsibilities responsibilities;
        private final boolean exact;
        private final List<Expectation> classes = new ArrayList<>();

        MixtureExpectation(double[] origin, Component.Responsibilities responsibilities, boolean exact) {
            this.origin = origin;
            this.responsibilities = responsibilities;
            this.exact = exact;
            for (Component.Weighted weighted : responsibilities.classes()) {
                classes.add(weighted.expect(layout.ofClass(origin, classes.size())));
            }
        }

        @Override
        public double logLikelihood() {
            return exact ? problem.logLikelihood(responsibilities.sums()) : Double.NaN;
        }

        @Override
        public double[] maximize(int step, double[] theta) {
            if (step == classSteps()) {
                return problem.withShares(theta, responsibilities);
            }
            if (ofClass == null) {
                return WeightedLikelihoodSum.maximize(
                        layout,
                        responsibilities.classes().stream()
                                .map(Component.Weighted::likelihood)
                                .toList(),
                        theta,
                        _ -> true);
            }
            if (isCommon(step)) {
                List<LatentExpectation> latent =
                        classes.stream().map(LatentExpectation.class::cast).toList();
                return layout.withClass(
                        theta, 0, LatentExpectation.bestCommonCovariance(latent, layout.ofClasses(theta)));
            }
            double[] next = theta;
            for (int k = 0; k < classes.size(); k++) {
                next = layout.withClass(next, k, classes.get(k).maximize(step, layout.ofClass(theta, k)));
            }
            return next;
        }

        @Override
        public double[] score() {
            double[] score =
                    layout.gather(classes.stream().map(Expectation::score).toList());
            double[] shares = layout.shares(origin);
            for (int k = 1; k < shares.length; k++) {
                score[layout.firstOdds() + k - 1] = MembershipPass.weight(responsibilities.sums(), k)
                        - problem.component.units().weight() * shares[k];
            }
            return score;
        }

        @Override
        public Matrix information() {
            return layout.information(
                    classes.stream().map(Expectation::information).toList(),
                    origin,
                    problem.component.units().weight());
        }
    }
}
