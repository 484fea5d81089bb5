package io.ogive.internal.mixture;

import io.ogive.ClassModel;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;

/** A user's factors and moments for every unit, checked, with scores by central differences. */
final class UserDensity {
    /** The factor index that stands for the product of all factors. */
    static final int ALL = -1;

    /** Of a parameter's scale. It balances a difference's rounding against its bias, and leaves ten digits. */
    private static final double STEP = 1e-5;

    private static final int SCALE_ROUNDS = 3;

    final int units;
    final int size;
    final double[] start;

    /** For each parameter, the factor that brings it. */
    final int[] factors;

    /** For each parameter, its standard error from one unit: 1/√(mean squared score). */
    final double[] scales;

    private final ClassModel model;

    UserDensity(ClassModel model) {
        this.model = model;
        units = model.units();
        size = model.names().size();
        start = model.start().clone();
        if (units < 1 || model.factors() < 1 || model.common() < 0 || model.common() >= size) {
            throw new BadInputException("a class needs a unit, a factor and a parameter of its own");
        }
        if (start.length != size) {
            throw new BadInputException("start() gives " + start.length + " values for " + size + " parameters");
        }
        factors = owners();
        if (!isFeasible(start) || !Vectors.isFinite(logDensities(ALL, start))) {
            throw new BadInputException("start() lies outside the parameter space, or a unit has no density there");
        }
        scales = Arrays.stream(start).map(value -> Math.max(1, Math.abs(value))).toArray();
        for (int round = 0; round < SCALE_ROUNDS * size; round++) {
            double[] scores = scores(ALL, start, round % size);
            double scale = Math.sqrt(units / Vectors.dot(scores, scores));
            scales[round % size] = scale > 0 && Double.isFinite(scale)
                    ? scale
                    : scales[round % size] * (Double.isInfinite(scale) ? 1 : STEP);
        }
    }

    private int[] owners() {
        int[] owners = new int[size];
        Arrays.fill(owners, ALL);
        for (int factor = 0; factor < model.factors(); factor++) {
            for (int p : model.parametersOf(factor)) {
                if (p < 0 || p >= size || owners[p] != ALL) {
                    throw new BadInputException(
                            "parametersOf() gives the index " + p + " twice, or there is no such parameter");
                }
                owners[p] = factor;
            }
        }
        for (int p = 0; p < size; p++) {
            if (owners[p] == ALL) {
                throw new BadInputException("no factor brings " + model.names().get(p) + "; list it in parametersOf()");
            }
        }
        return owners;
    }

    boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta) && model.isFeasible(theta.clone());
    }

    /** NaN outside the parameter space. */
    double[] logDensities(int factor, double[] theta) {
        double[] values = new double[units];
        if (!isFeasible(theta)) {
            Arrays.fill(values, Double.NaN);
            return values;
        }
        double[] copy = theta.clone();
        for (int f = Math.max(0, factor); f < (factor == ALL ? model.factors() : factor + 1); f++) {
            for (int unit = 0; unit < units; unit++) {
                values[unit] += model.logFactor(f, unit, copy);
            }
        }
        return values;
    }

    /** Each unit's derivative by one parameter. */
    double[] scores(int factor, double[] theta, int parameter) {
        double[] above = theta.clone();
        double[] below = theta.clone();
        above[parameter] += STEP * scales[parameter];
        below[parameter] -= STEP * scales[parameter];
        return Vectors.times(
                1 / (above[parameter] - below[parameter]),
                Vectors.minus(logDensities(factor, above), logDensities(factor, below)));
    }

    boolean hasMoments() {
        return model.moments(0, start.clone()).length > 0;
    }

    /** By parameter and then by unit, for a θ in the parameter space. */
    double[][] moments(double[] theta) {
        double[][] table = new double[size][units];
        double[] copy = theta.clone();
        for (int unit = 0; unit < units; unit++) {
            double[] values = model.moments(unit, copy);
            if (values.length != size) {
                throw new BadInputException("moments() gives " + values.length + " values for " + size + " parameters");
            }
            for (int p = 0; p < size; p++) {
                table[p][unit] = values[p];
            }
        }
        return table;
    }
}
