package io.ogive.internal.hypothesis;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.GramSchmidt;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The score test for omitted regressors (Ruud 1991, section 4). With s and H the wider model's score and information at
 * the restricted estimates, 1 the tested directions and 2 the others, u = As = s₁ - H₁₂H₂₂⁻¹s₂ and the statistic is
 * u'(AVA')⁻¹u. V is H, or in the robust form the outer product of the rows' or clusters' scores (Boos 1992).
 */
public final class OmittedVariables {
    private OmittedVariables() {}

    public static ChiSquare test(Fit fit, ModelSpec wider, Fitting options) {
        Fits.requireScoreTestable(fit);
        try (PackedData data = PackedData.open(wider, options, Fits.SCORE_TEST_PASSES)) {
            PackedProblem problem = PackedProblem.of(data, options);
            double[] theta = Fits.point(fit, problem);
            List<String> names = problem.parameterization().names();
            List<String> fitted = fit.names();
            int[] added = IntStream.range(0, names.size())
                    .filter(i -> !fitted.contains(names.get(i)))
                    .toArray();
            if (added.length == 0) {
                throw new BadInputException(
                        "there is nothing to test: the added terms are in the fit already, or collinear with its own");
            }
            Clusters clusters = data.dataset.clusters();
            if (!clusters.counts().equals(fit.clusterCounts())) {
                throw new BadInputException("the fit has " + show(fit.clusterCounts()) + " clusters, but the test has "
                        + show(clusters.counts()));
            }
            List<String> warnings = Fits.checkClusters(clusters.count(), added.length);
            for (Design design : data.dataset.designs()) {
                design.mean
                        .dropped()
                        .forEach(term -> warnings.add(new ParameterId.Coefficient(design.name(), term).name()
                                + " is collinear with other columns, and is not tested"));
            }
            Likelihood likelihood = problem.likelihood();
            boolean robust = Fits.isRobust(fit);
            Evaluation at = likelihood.evaluate(
                    theta, !robust && likelihood.offers(Curvature.EXPECTED) ? Curvature.EXPECTED : Curvature.OBSERVED);
            Fits.requireSameData(fit, problem, theta, at.logLikelihood);
            Matrix efficient = efficientScore(problem.parameterization().jacobian(theta), added, at.information());
            double[] u = efficient.times(at.score);
            if (!robust) {
                Whitening form = Whitening.of(u, efficient.sandwich(at.information()), 0);
                if (form.rank() == added.length) {
                    return new ChiSquare(form.sumOfSquares(), added.length, warnings);
                }
                warnings.add(
                        "the wider model's information is not positive definite at the fit, so the test takes its robust form");
            }
            Curvature meat = clusters.count() > 0
                    ? Curvature.CLUSTERED
                    : wider.samplingWeights() ? Curvature.OUTER_OF_WEIGHTED : Curvature.OUTER;
            Matrix variance =
                    efficient.sandwich(likelihood.evaluate(theta, meat).information());
            if (clusters.isTwoWay() && Cholesky.of(variance) == null) {
                throw new BadInputException(
                        "the added terms cannot be tested: the two-way clustered variance of their scores is not positive definite; test fewer, or cluster one way");
            }
            Whitening form = Whitening.of(u, variance, 0);
            if (form.rank() < added.length) {
                throw notIdentified();
            }
            return new ChiSquare(form.sumOfSquares(), added.length, warnings);
        }
    }

    private static String show(List<Integer> counts) {
        return counts.isEmpty()
                ? "0"
                : String.join(" and ", counts.stream().map(String::valueOf).toList());
    }

    /** The matrix A, in an orthonormal basis of θ: the user's own coefficients can be far too collinear to solve with. */
    private static Matrix efficientScore(Matrix jacobian, int[] added, Matrix information) {
        int size = jacobian.columns;
        double[][] rows = jacobian.toRows();
        GramSchmidt directions = GramSchmidt.euclidean(size);
        for (int parameter : added) {
            directions.extend(Vectors.times(1 / Vectors.maxAbs(rows[parameter]), rows[parameter]), 0);
        }
        // The identity less the projection on the tested directions is the projection on the others.
        Matrix tested = Matrix.ofRows(directions.basis().toArray(double[][]::new));
        Matrix onTested = tested.transpose().times(tested);
        Matrix onOthers = Matrix.identity(size).plus(-1, onTested);
        double typical = Vectors.maxAbs(information.diagonal());
        Cholesky others = Cholesky.of(onOthers.sandwich(information).plus(typical, onTested));
        if (others == null) {
            throw notIdentified();
        }
        return tested.plus(-1, tested.times(information).times(onOthers).times(others.solve(onOthers)));
    }

    private static BadInputException notIdentified() {
        return new BadInputException(
                "the added terms cannot be tested: with them the model is not identified at the fit");
    }
}
