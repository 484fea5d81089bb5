package io.ogive.internal.sampling;

import io.ogive.Alias;
import io.ogive.EquationSummary;
import io.ogive.LevelEffects;
import io.ogive.Marginal;
import io.ogive.Posterior;
import io.ogive.Sampler;
import io.ogive.Warning;
import io.ogive.internal.linalg.CovarianceRoots;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The immutable result of sampling.
 *
 * @param values by parameter, chain and draw
 */
@SuppressWarnings("ArrayRecordComponent")
record PosteriorResult(
        List<Marginal> parameters,
        double[][][] values,
        Sampler sampler,
        int skippedWarmup,
        double observations,
        List<EquationSummary> equations,
        List<Warning> codedWarnings,
        Backend backend,
        int freeParameters,
        List<String> constraints,
        Map<String, Alias> aliases,
        List<LevelEffects> levelEffects)
        implements Posterior {
    /** The draws whose cross-products are taken at once. */
    private static final int BATCH = 1_024;

    @Override
    public double[][] draws(String name) {
        double[][] chains = values[parameters.indexOf(parameter(name))].clone();
        for (int chain = 0; chain < chains.length; chain++) {
            chains[chain] = chains[chain].clone();
        }
        return chains;
    }

    @Override
    public double[][] covariance() {
        Matrix sum = new Matrix(values.length, values.length);
        for (int chain = 0; chain < values[0].length; chain++) {
            for (int from = 0; from < values[0][chain].length; from += BATCH) {
                Matrix centred = new Matrix(Math.min(BATCH, values[0][chain].length - from), values.length);
                for (int p = 0; p < values.length; p++) {
                    for (int draw = 0; draw < centred.rows; draw++) {
                        centred.set(
                                draw,
                                p,
                                values[p][chain][from + draw]
                                        - parameters.get(p).mean());
                    }
                }
                sum = sum.plus(1, centred.transpose().times(centred));
            }
        }
        return sum.mirrorUpper()
                .times(1 / ((double) values[0].length * values[0][0].length - 1))
                .toRows();
    }

    @Override
    public Optional<double[][]> covarianceRoot() {
        return Optional.of(root()).filter(Matrix::isFinite).map(Matrix::toRows);
    }

    private Matrix root() {
        Matrix root = new Matrix(values.length, values.length);
        double[] offset = new double[values.length];
        for (int chain = 0; chain < values[0].length; chain++) {
            for (int draw = 0; draw < values[0][chain].length; draw++) {
                for (int p = 0; p < offset.length; p++) {
                    offset[p] = values[p][chain][draw] - parameters.get(p).mean();
                }
                CovarianceRoots.add(root, offset);
            }
        }
        double draws = (double) values[0].length * values[0][0].length;
        return root.times(1 / Math.sqrt(draws - 1));
    }

    @Override
    public List<String> warnings() {
        return Warnings.messages(codedWarnings);
    }
}
