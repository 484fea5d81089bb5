package io.ogive.internal.loglinear;

import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ParameterId;
import java.util.List;
import java.util.stream.IntStream;

/** The probability of each cell, as a function of the coefficients. */
final class CellProbabilities implements Parameterization {
    private final Contrasts model;
    private final List<Entry> entries;

    CellProbabilities(Contrasts model) {
        this.model = model;
        entries = IntStream.range(0, model.table.size)
                .mapToObj(cell -> new Entry(
                        new ParameterId.Named("p[" + model.table.label(cell) + "]", ParameterId.Range.PROBABILITY),
                        1,
                        false))
                .toList();
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] theta) {
        return model.probabilities(theta);
    }

    @Override
    public Matrix jacobian(double[] theta) {
        double[] p = model.probabilities(theta);
        double[] mean = model.total(p);
        Matrix gradients = new Matrix(theta.length, p.length);
        for (int cell = 0; cell < p.length; cell++) {
            gradients.setColumn(cell, Vectors.times(p[cell], model.centred(cell, mean)));
        }
        return gradients.transpose();
    }
}
