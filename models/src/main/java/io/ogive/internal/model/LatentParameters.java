package io.ogive.internal.model;

import io.ogive.internal.covariance.Correlations.Pair;
import io.ogive.internal.data.Design;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;

/** The reported parameters of packed equations: each one's coefficients and cut points, then the standard deviations and the correlations. */
public final class LatentParameters implements Parameterization {
    /** Past this a partial correlation is within 2e-7 of ±1, and a conditional variance has lost half its digits. */
    public static final double EDGE = 8;

    private final PackedData data;
    private final List<Pair> pairs;
    private final int firstCorrelation;
    private final Layout layout;
    private final List<Entry> entries = new ArrayList<>();

    /** The linear parameters are {@code linearMap θ + shift}. */
    private final Matrix linearMap;

    private final double[] shift;

    public LatentParameters(PackedData data) {
        this.data = data;
        layout = data.layout;
        pairs = layout.covarianceMap.correlations.pairs;
        firstCorrelation = layout.size - pairs.size();
        linearMap = new Matrix(layout.size, layout.size);
        shift = new double[layout.size];
        for (int j = 0; j < layout.equations; j++) {
            addLinear(j);
        }
        for (int j = 0; j < layout.equations; j++) {
            if (layout.logSdPosition(j) >= 0) {
                entries.add(new Entry(new ParameterId.Sigma(data.design(j).name()), 1, false));
            }
        }
        for (Pair pair : pairs) {
            ParameterId id = new ParameterId.Rho(
                    data.design(pair.first()).name(), data.design(pair.second()).name());
            entries.add(new Entry(id, 1, false));
        }
    }

    private void addLinear(int j) {
        Design design = data.design(j);
        Matrix map = design.coefficientMap();
        int intercept = design.intercept();
        boolean cuts = design.response().reportsCuts();
        for (int c = 0; c < design.columns(); c++) {
            if (!cuts || c != intercept) {
                shift[entries.size()] = design.coefficientShift()[c];
                copyRow(map, c, 1, j);
                ParameterId id = new ParameterId.Coefficient(design.name(), design.term(c));
                entries.add(new Entry(id, design.typicalEffect(c), c == intercept));
            }
        }
        // Inside, the first cut point is zero and there is an intercept; outside it is the other way round.
        for (int level = 0; cuts && level <= layout.freeCuts(j); level++) {
            copyRow(map, intercept, -1, j);
            if (level > 0) {
                linearMap.set(entries.size(), layout.cutPosition(j, level), 1);
            }
            entries.add(new Entry(new ParameterId.CutPoint(design.name(), level + 1), 1, true));
        }
    }

    private void copyRow(Matrix map, int row, double sign, int equation) {
        for (int c = 0; c < map.columns; c++) {
            linearMap.set(entries.size(), layout.firstCoefficient(equation) + c, sign * map.get(row, c));
        }
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] theta) {
        double[] values = Vectors.plus(shift, 1, linearMap.times(theta));
        for (int j = 0; j < layout.equations; j++) {
            if (layout.logSdPosition(j) >= 0) {
                values[layout.logSdPosition(j)] = data.design(j).responseUnit() * layout.sd(theta, j);
            }
        }
        if (!pairs.isEmpty()) {
            writePairs(layout.covarianceMap.correlation(theta), values);
        }
        return values;
    }

    private void writePairs(Matrix matrix, double[] vector) {
        for (int p = 0; p < pairs.size(); p++) {
            vector[firstCorrelation + p] =
                    matrix.get(pairs.get(p).first(), pairs.get(p).second());
        }
    }

    @Override
    public Matrix jacobian(double[] theta) {
        Matrix jacobian = linearMap.copy();
        double[] values = values(theta);
        for (int p = layout.linear; p < firstCorrelation; p++) {
            jacobian.set(p, p, values[p]);
        }
        for (int p = 0; p < pairs.size(); p++) {
            double[] column = new double[layout.size];
            writePairs(layout.covarianceMap.correlationDerivative(theta, p), column);
            jacobian.setColumn(firstCorrelation + p, column);
        }
        return jacobian;
    }

    /**
     * The inverse of {@link #values}. A NaN stands for a zero coefficient, a unit standard deviation, or a cut point as far
     * from the one before as in a fallback θ.
     */
    double[] internal(double[] values, double[] fallback) {
        double[] theta = fallback.clone();
        int next = 0;
        for (int j = 0; j < layout.equations; j++) {
            Design design = data.design(j);
            boolean cuts = design.response().reportsCuts();
            double[] beta = new double[design.columns()];
            for (int c = 0; c < beta.length; c++) {
                beta[c] = cuts && c == design.intercept() ? 0 : orElse(values[next++], 0);
            }
            if (cuts) {
                double first = orElse(values[next++], 0);
                beta[design.intercept()] = -first;
                for (int level = 1; level <= layout.freeCuts(j); level++) {
                    double spaced = layout.cut(theta, j, level - 1) + layout.width(fallback, j, level);
                    theta[layout.cutPosition(j, level)] = orElse(values[next++] - first, spaced);
                }
            }
            System.arraycopy(design.internalCoefficients(beta), 0, theta, layout.firstCoefficient(j), beta.length);
            int position = layout.logSdPosition(j);
            // A σ of 1 may be as good as zero or infinity in the response's units, and is then no place to start.
            if (position >= 0 && !(Double.isNaN(values[position]) && design.isExtreme(1 / design.responseUnit()))) {
                theta[position] = StrictMath.log(orElse(values[position], 1) / design.responseUnit());
            }
        }
        Matrix correlation = Matrix.identity(layout.equations);
        for (int p = 0; p < pairs.size(); p++) {
            correlation.setSymmetric(
                    pairs.get(p).first(), pairs.get(p).second(), orElse(values[firstCorrelation + p], 0));
        }
        try {
            double[] z = layout.covarianceMap.correlations.parameters(correlation);
            System.arraycopy(z, 0, theta, firstCorrelation, z.length);
        } catch (SingularMatrixException singular) {
            throw new BadInputException("the correlations of the start are not positive definite");
        }
        return theta;
    }

    private static double orElse(double value, double fallback) {
        return Double.isNaN(value) ? fallback : value;
    }

    @Override
    public List<Integer> atEdge(double[] theta) {
        List<Integer> edge = new ArrayList<>();
        for (int j = 0; j < layout.equations; j++) {
            if (layout.logSdPosition(j) >= 0 && data.design(j).isExtreme(layout.sd(theta, j))) {
                edge.add(layout.logSdPosition(j));
            }
        }
        for (int p = firstCorrelation; p < layout.size; p++) {
            if (Math.abs(theta[p]) > EDGE) {
                edge.add(p);
            }
        }
        return edge;
    }
}
