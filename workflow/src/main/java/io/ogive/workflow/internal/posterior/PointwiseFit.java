package io.ogive.workflow.internal.posterior;

import io.ogive.Fitting;
import io.ogive.input.ModelSchema;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import io.ogive.internal.rowwise.RowLikelihoods;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How well a posterior predicts each of the rows that it was sampled on. It keeps six numbers a row, and no draws. */
final class PointwiseFit {
    final SavedPosterior saved;
    final ThinnedDraws draws;

    /** NaN where a row is not used. */
    final double[] weights;

    final double[] density;
    final double[] leftOut;
    final double[] variance;
    final double[] shape;

    /** The number of a row's responses that have a density, and not a probability. */
    final int[] densities;

    final LongFunction<String> lines;

    PointwiseFit(SavedPosterior saved, DataSource data, int most, Fitting options) {
        this.saved = saved;
        draws = new ThinnedDraws(saved, most);
        if (draws.size() < RowFit.FEWEST_DRAWS) {
            throw new BadInputException("leave-one-out needs at least " + RowFit.FEWEST_DRAWS + " draws, but has "
                    + draws.size() + " of " + saved.title());
        }
        try (ModelFrame frame = Formulas.of(saved.schema().texts())
                        .read(data, saved.analysis().design());
                RowLikelihoods likelihoods = likelihoods(frame, options)) {
            lines = frame.unitNames();
            weights = likelihoods.weights();
            density = new double[weights.length];
            leftOut = new double[weights.length];
            variance = new double[weights.length];
            shape = new double[weights.length];
            densities = new int[weights.length];
            likelihoods.forEachRow(draws.values(), this::add);
        }
        used().filter(row -> !Double.isFinite(leftOut[row] + variance[row]))
                .findFirst()
                .ifPresent(row -> {
                    throw new BadInputException(
                            "line " + lines.apply(row) + " has no finite log-likelihood at some draw of "
                                    + saved.title() + "; give the file that was sampled");
                });
    }

    private RowLikelihoods likelihoods(ModelFrame frame, Fitting options) {
        frame.keepSchema();
        RowLikelihoods likelihoods;
        try {
            likelihoods = frame.rowLikelihoods(saved.posterior().names(), options, draws.size());
        } catch (BadInputException refused) {
            requireSampled(frame.schema());
            throw new BadInputException(saved.title() + " cannot be compared: " + refused.getMessage());
        }
        try {
            requireSampled(frame.schema());
            return likelihoods;
        } catch (BadInputException other) {
            likelihoods.close();
            throw other;
        }
    }

    private void requireSampled(@Nullable ModelSchema found) {
        if (found != null
                && !(found.sample().equals(saved.schema().sample())
                        && found.equations().equals(saved.schema().equations()))) {
            throw new BadInputException("the data are not those of " + saved.title()
                    + ": their rows, responses, weights or levels differ; give the file that was sampled");
        }
    }

    private void add(int row, int measured, double[] logLikelihoods) {
        RowFit fit = RowFit.of(logLikelihoods);
        densities[row] = measured;
        density[row] = fit.density();
        leftOut[row] = fit.leftOut();
        variance[row] = fit.variance();
        shape[row] = fit.shape();
    }

    IntStream used() {
        return IntStream.range(0, weights.length).filter(row -> weights[row] > 0);
    }

    double waic(int row) {
        return density[row] - variance[row];
    }

    /** A row of weight w is w observations, each left out alone. The error is √(n var), as of any sum of n. */
    Criteria.Total total(IntToDoubleFunction byRow) {
        double n = used().mapToDouble(row -> weights[row]).sum();
        double sum = used().mapToDouble(row -> weights[row] * byRow.applyAsDouble(row))
                .sum();
        double squares = used().mapToDouble(row -> weights[row] * Math.pow(byRow.applyAsDouble(row) - sum / n, 2))
                .sum();
        return new Criteria.Total(sum, Math.sqrt(n * squares / (n - 1)));
    }

    /** Refuses another whose numbers would be in other units, or sums over other rows. */
    void requireLike(PointwiseFit other) {
        String both = saved.title() + " and " + other.saved.title();
        if (!Arrays.equals(weights, other.weights)) {
            throw new BadInputException(both + " have different rows or weights; sample both on the same rows");
        }
        if (!saved.schema().sample().equals(other.saved.schema().sample())) {
            throw new BadInputException(both + " have different responses, " + responses() + " and " + other.responses()
                    + ", or use them in different rows, so their likelihoods cannot be compared");
        }
        used().filter(row -> densities[row] != other.densities[row]).findFirst().ifPresent(row -> {
            throw new BadInputException(both + " cannot be compared: on line " + lines.apply(row)
                    + ", one gives a response a density and the other a probability");
        });
    }

    private String responses() {
        return String.join(", ", Formulas.of(saved.schema().texts()).leftSides());
    }
}
