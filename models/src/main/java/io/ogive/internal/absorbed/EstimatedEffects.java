package io.ogive.internal.absorbed;

import io.ogive.LevelEffects;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The effects as a user sees them. The first factor's hold the intercept. Each later factor's average zero over the rows, in every
 * set of levels that rows connect with the first factor's.
 */
final class EstimatedEffects {
    private final Indicators indicators;
    private final WithinBasis basis;
    private final CommonParameters names;
    private final ProfileLikelihood.Point point;
    private final double[] phi;
    private final Design design;

    /** The derivatives by φ of what the internal units add to every effect. */
    private final double[] interceptSlopes;

    EstimatedEffects(
            Indicators indicators,
            WithinBasis basis,
            CommonParameters names,
            ProfileLikelihood.Point point,
            double[] phi) {
        this.indicators = indicators;
        this.basis = basis;
        this.names = names;
        this.point = point;
        this.phi = phi;
        design = indicators.rows.data.design(0);
        interceptSlopes = names.interceptSlopes(phi);
    }

    /** Takes whether the observed information gives the covariance of φ. */
    List<LevelEffects> list(boolean withErrors) {
        List<Grouping> factors = indicators.factors;
        double[][] estimates = new double[factors.size()][];
        for (int f = 0; f < estimates.length; f++) {
            estimates[f] = Vectors.times(
                    design.responseUnit(), Arrays.copyOfRange(point.effects(), indicators.start(f), indicators.end(f)));
            if (f > 0) {
                indicators.components(0, f).centreSecond(estimates[0], estimates[f]);
            }
        }
        double intercept = names.intercept(phi);
        for (int level = 0; level < estimates[0].length; level++) {
            estimates[0][level] += intercept;
        }
        List<LevelEffects> list = new ArrayList<>();
        for (int f = 0; f < estimates.length; f++) {
            double[] errors = new double[estimates[f].length];
            Arrays.fill(errors, Double.NaN);
            if (withErrors && estimates.length == 1) {
                fillErrors(errors);
            }
            LevelEffects effects = factors.get(f).effects(design.name(), EquationSpec.INTERCEPT, estimates[f], errors);
            list.add(f == 0 ? effects.withDrift(drift()).withMean(meanOverRows(estimates[0])) : effects.withMean(0));
        }
        return List.copyOf(list);
    }

    private double meanOverRows(double[] ofFirst) {
        double[] rows = Arrays.stream(indicators.factors.getFirst().sizes)
                .asDoubleStream()
                .toArray();
        return Vectors.dot(rows, ofFirst) / Arrays.stream(rows).sum();
    }

    /** With one factor an effect's variance is that given φ, and what φ's own adds as the effect moves with it. */
    private void fillErrors(double[] errors) {
        Cholesky factor = Cholesky.of(point.evaluation().information());
        if (factor == null) {
            return;
        }
        double unit = design.responseUnit();
        for (int level = 0; level < errors.length; level++) {
            errors[level] = unit * unit / point.information()[level];
        }
        Matrix axes = Matrix.identity(phi.length);
        double[] none = new double[errors.length];
        for (int c = 0; c < phi.length; c++) {
            double[] deviation = factor.solveFactor(axes.column(c));
            double common = Vectors.dot(interceptSlopes, deviation);
            double[] moves = point.projection().follow(none, basis.map.full(deviation));
            for (int level = 0; level < errors.length; level++) {
                double move = common + unit * moves[level];
                errors[level] += move * move;
            }
        }
        Arrays.setAll(errors, level -> Math.sqrt(errors[level]));
    }

    /** The constant is among the effects, so their weighted mean moves by the sum of one factor's cross-information. */
    private Map<String, Double> drift() {
        double[] byTheta = new double[point.theta().length];
        double total = sumOfFirst(point.information());
        for (int p = 1; p < byTheta.length; p++) {
            byTheta[p] = -design.responseUnit() * sumOfFirst(point.projection().cross[p]) / total;
        }
        double[] byPhi = Vectors.plus(interceptSlopes, 1, basis.map.free(byTheta));
        int[] free = IntStream.range(0, names.entries().size())
                .filter(entry -> !names.isFixed(entry))
                .toArray();
        Map<String, Double> drift = new LinkedHashMap<>();
        try {
            Matrix slopes = names.jacobian(phi)
                    .select(free, Vectors.range(0, phi.length))
                    .transpose()
                    .solve(Matrix.copyOf(phi.length, 1, byPhi, 0));
            for (int i = 0; i < free.length; i++) {
                drift.put(names.entries().get(free[i]).name(), slopes.get(i, 0));
            }
        } catch (SingularMatrixException _) {
            // Only a σ at its boundary does this, and then no error is given.
            return Map.of();
        }
        return drift;
    }

    private double sumOfFirst(double[] byLevel) {
        double sum = 0;
        for (int level = 0, end = indicators.end(0); level < end; level++) {
            sum += byLevel[level];
        }
        return sum;
    }
}
