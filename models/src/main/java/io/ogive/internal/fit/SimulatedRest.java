package io.ogive.internal.fit;

import io.ogive.internal.inference.Bias;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * What the batches of a {@link Bias} say. Each sum is shrunk by the share of it that is noise (James and Stein 1961).
 *
 * @param deviations steps of θ whose outer products sum to the covariance of the unshrunk score's Newton step
 * @param ratio the squared length of that step over that of its noise
 */
@SuppressWarnings("ArrayRecordComponent")
record SimulatedRest(
        double[] score, double logLikelihood, double logLikelihoodError, List<double[]> deviations, double ratio) {
    static SimulatedRest of(List<Bias.Term> batches, Cholesky information) {
        int count = batches.size();
        double[] score = batches.stream()
                .map(Bias.Term::score)
                .reduce((x, y) -> Vectors.plus(x, 1, y))
                .orElseThrow();
        double sum = batches.stream().mapToDouble(Bias.Term::logLikelihood).sum();
        double scale = Math.sqrt(count / (count - 1.0));
        List<double[]> deviations = new ArrayList<>();
        double noise = Double.MIN_NORMAL;
        double variance = Double.MIN_NORMAL;
        for (Bias.Term batch : batches) {
            double[] off = Vectors.times(scale, Vectors.plus(batch.score(), -1.0 / count, score));
            deviations.add(information.solve(off));
            noise += Vectors.dot(off, deviations.getLast());
            variance += Math.pow(scale * (batch.logLikelihood() - sum / count), 2);
        }
        double ratio = Vectors.dot(score, information.solve(score)) / noise;
        return new SimulatedRest(
                Vectors.times(trust(ratio), score),
                trust(sum * sum / variance) * sum,
                Math.sqrt(variance),
                deviations,
                ratio);
    }

    private static double trust(double ratio) {
        return ratio <= 1 ? 0 : 1 - 1 / ratio;
    }

    /** The covariance that the simulation adds to θ. */
    Matrix covariance() {
        Matrix covariance = new Matrix(score.length, score.length);
        deviations.forEach(deviation -> covariance.addOuterProduct(Math.pow(trust(ratio), 2), deviation));
        return covariance;
    }
}
