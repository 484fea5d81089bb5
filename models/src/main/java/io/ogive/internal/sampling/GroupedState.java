package io.ogive.internal.sampling;

import io.ogive.internal.grouped.RandomFactor;
import io.ogive.internal.grouped.RowSweeper;
import io.ogive.internal.grouped.SweepRows;
import io.ogive.internal.pass.Layout;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * All that a Gibbs chain with random effects holds.
 *
 * @param pooled the θ of the model without them
 * @param covariances by term, the parameters of its {@link EffectsPrior}
 * @param effects by effect and level, in internal units
 * @param errors by equation and strip; none for a single equation, whose sweep does not read the last one's
 */
@SuppressWarnings("ArrayRecordComponent")
record GroupedState(double[] pooled, double[][] covariances, double[][] effects, MemorySegment[][] errors) {
    /** Zero effects and errors, and room for the rest. */
    static GroupedState of(SweepRows rows, List<EffectsPrior> terms) {
        Layout layout = rows.design.data().layout;
        return new GroupedState(
                new double[layout.size],
                terms.stream().map(term -> new double[term.map.size]).toArray(double[][]::new),
                rows.effects.stream()
                        .map(effect -> new double[effect.squares.length])
                        .toArray(double[][]::new),
                layout.equations > 1 ? RowSweeper.newErrors(rows) : new MemorySegment[0][]);
    }

    void setTheta(double[] theta, List<EffectsPrior> terms) {
        System.arraycopy(theta, 0, pooled, 0, pooled.length);
        Arrays.setAll(covariances, t -> terms.get(t).parameters(theta));
    }

    double[] theta(int size, List<EffectsPrior> terms) {
        double[] theta = Arrays.copyOf(pooled, size);
        for (int t = 0; t < covariances.length; t++) {
            RandomFactor.setCovariance(terms.get(t).term, terms.get(t).map.covariance(covariances[t]), theta);
        }
        return theta;
    }

    /** Its arrays, in the order of a checkpoint. */
    List<double[]> arrays() {
        return Stream.of(new double[][] {pooled}, covariances, effects)
                .flatMap(Arrays::stream)
                .toList();
    }
}
