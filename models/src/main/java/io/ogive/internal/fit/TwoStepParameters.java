package io.ogive.internal.fit;

import io.ogive.internal.data.Design;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the two-step method reports: the system's coefficients, then each outcome's coefficient of the Mills ratio. */
final class TwoStepParameters implements Parameterization {
    private final List<Entry> entries;
    private final Matrix map;
    private final double[] shift;

    TwoStepParameters(PackedProblem system, int[] outcomes) {
        int coefficients = system.data.layout.coefficients;
        int size = coefficients + outcomes.length;
        double[] origin = new double[system.data.layout.size];
        entries = new ArrayList<>(system.parameterization().entries().subList(0, coefficients));
        shift = Arrays.copyOf(Arrays.copyOf(system.parameterization().values(origin), coefficients), size);
        map = new Matrix(size, size);
        Matrix jacobian = system.parameterization().jacobian(origin);
        for (int c = 0; c < coefficients; c++) {
            map.setColumn(c, Arrays.copyOf(Arrays.copyOf(jacobian.column(c), coefficients), size));
        }
        for (int outcome : outcomes) {
            Design design = system.data.design(outcome);
            map.set(entries.size(), entries.size(), design.responseUnit());
            entries.add(new Entry(new ParameterId.Lambda(design.name()), design.responseUnit(), false));
        }
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] theta) {
        return Vectors.plus(shift, 1, map.times(theta));
    }

    @Override
    public Matrix jacobian(double[] theta) {
        return map;
    }
}
