package io.ogive.internal.model;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.VanishingScalePass;
import io.ogive.internal.plan.DependentErrors;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.term.DenseTerm;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The reported parameters of packed equations: each one's coefficients and cut points, the coefficients of the log scales, the
 * standard deviations and the correlations.
 *
 * <p>Inside, a log scale is centred at z̄. The reported σ is that at z = 0, and so exp(-z̄'γ) times the internal one. Where it is
 * pinned at 1, the coefficients and cut points are multiplied by exp(z̄'γ) instead.
 */
public final class LatentParameters implements Parameterization {
    /** Past this a partial correlation is within 2e-7 of ±1, and a conditional variance has lost half its digits. */
    public static final double EDGE = 8;

    /** Below this eigenvalue of discrete responses' correlations, what is left to gain is less than the error of the sweeps. */
    private static final double PROPAGATED_EDGE = 1e-4;

    /** A regressor is named for a vanishing σ if its part in that is this share of the largest. */
    private static final double NOTABLE_PART = 0.2;

    private final PackedData data;
    private final List<Correlations.Pair> pairs;
    private final int firstCorrelation;
    private final boolean isPropagated;
    private final Layout layout;
    private final List<Entry> entries = new ArrayList<>();

    /** The coefficients and cut points are {@code linearMap θ + shift}, but for the factor exp(z̄'γ). */
    private final Matrix linearMap;

    private final double[] shift;

    /** For each equation, the weights on θ of z̄'γ, and the entries that exp(z̄'γ) multiplies. */
    private final double[][] atCentre;

    private final int[][] rescaled;

    public LatentParameters(PackedData data) {
        this(data, false);
    }

    /** Those of a likelihood by expectation propagation have their edge nearer. */
    LatentParameters(PackedData data, boolean isPropagated) {
        this.isPropagated = isPropagated;
        this.data = data;
        layout = data.layout;
        pairs = layout.covarianceMap.correlations.pairs();
        firstCorrelation = layout.size - pairs.size();
        linearMap = new Matrix(layout.size, layout.size);
        shift = new double[layout.size];
        atCentre = new double[layout.equations][layout.size];
        rescaled = new int[layout.equations][0];
        for (int j = 0; j < layout.equations; j++) {
            addLinear(j);
        }
        for (int j = 0; j < layout.equations; j++) {
            addScale(j);
        }
        for (int j = 0; j < layout.equations; j++) {
            if (layout.logSdPosition(j) >= 0) {
                entries.add(new Entry(new ParameterId.Sigma(name(j)), 1, false));
            }
        }
        for (Correlations.Pair pair : pairs) {
            entries.add(new Entry(new ParameterId.Rho(name(pair.first()), name(pair.second())), 1, false));
        }
    }

    private String name(int equation) {
        return data.design(equation).name();
    }

    private void addLinear(int j) {
        int first = entries.size();
        DenseTerm mean = data.design(j).mean;
        Matrix map = mean.coefficientMap();
        int intercept = mean.intercept();
        boolean cuts = data.design(j).response().reportsCuts();
        for (int c = 0; c < mean.columns(); c++) {
            if (!cuts || c != intercept) {
                shift[entries.size()] = mean.coefficientShift()[c];
                copyRow(map, c, 1, j);
                entries.add(new Entry(
                        new ParameterId.Coefficient(name(j), mean.name(c)), mean.typicalEffect(c), c == intercept));
            }
        }
        // Inside, the first cut point is zero and there is an intercept; outside it is the other way round.
        for (int level = 0; cuts && level <= layout.freeCuts(j); level++) {
            copyRow(map, intercept, -1, j);
            if (level > 0) {
                linearMap.set(entries.size(), layout.cutPosition(j, level), 1);
            }
            entries.add(new Entry(new ParameterId.CutPoint(name(j), level + 1), 1, true));
        }
        if (layout.logSdPosition(j) < 0 && data.design(j).scale.columns() > 0) {
            rescaled[j] = Vectors.range(first, entries.size());
        }
    }

    private void addScale(int j) {
        DenseTerm scale = data.design(j).scale;
        Matrix map = scale.coefficientMap();
        System.arraycopy(
                scale.atCentres(), 0, atCentre[j], layout.firstCoefficient(layout.scaleTerm(j)), scale.columns());
        for (int c = 0; c < scale.columns(); c++) {
            copyRow(map, c, 1, layout.scaleTerm(j));
            entries.add(
                    new Entry(new ParameterId.ScaleCoefficient(name(j), scale.name(c)), scale.typicalEffect(c), false));
        }
    }

    private void copyRow(Matrix map, int row, double sign, int term) {
        for (int c = 0; c < map.columns; c++) {
            linearMap.set(entries.size(), layout.firstCoefficient(term) + c, sign * map.get(row, c));
        }
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] centreAndSpread(ParameterId coefficient) {
        for (Dataset.Term term : data.dataset.terms()) {
            String equation = name(term.equation());
            boolean ofMean = term.number() == term.equation();
            if (ofMean
                    && coefficient instanceof ParameterId.Coefficient(String of, String column)
                    && of.equals(equation)) {
                return term.regressors().centreAndSpread(column);
            }
            if (!ofMean
                    && coefficient instanceof ParameterId.ScaleCoefficient(String of, String column)
                    && of.equals(equation)) {
                return term.regressors().centreAndSpread(column);
            }
        }
        return new double[2];
    }

    @Override
    public Map<ParameterId, double[]> aliases() {
        Map<ParameterId, double[]> aliases = new LinkedHashMap<>();
        for (Dataset.Term term : data.dataset.terms()) {
            String equation = name(term.equation());
            term.regressors().aliases().forEach((name, change) -> {
                double[] direction = new double[layout.size];
                System.arraycopy(change, 0, direction, layout.firstCoefficient(term.number()), change.length);
                aliases.put(
                        term.number() == term.equation()
                                ? new ParameterId.Coefficient(equation, name)
                                : new ParameterId.ScaleCoefficient(equation, name),
                        direction);
            });
        }
        return aliases;
    }

    @Override
    public double[] values(double[] theta) {
        double[] values = Vectors.plus(shift, 1, linearMap.times(theta));
        for (int j = 0; j < layout.equations; j++) {
            double factor = centreScale(theta, j);
            for (int entry : rescaled[j]) {
                values[entry] *= factor;
            }
            if (layout.logSdPosition(j) >= 0) {
                values[layout.logSdPosition(j)] = data.design(j).responseUnit() * layout.sd(theta, j) / factor;
            }
        }
        if (!pairs.isEmpty()) {
            writePairs(layout.covarianceMap.correlation(theta), values);
        }
        return values;
    }

    /** exp(z̄'γ). */
    private double centreScale(double[] theta, int j) {
        return layout.isHeteroskedastic() ? StrictMath.exp(Vectors.dot(atCentre[j], theta)) : 1;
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
        for (int j = 0; j < layout.equations; j++) {
            double factor = centreScale(theta, j);
            for (int entry : rescaled[j]) {
                for (int p = 0; p < layout.size; p++) {
                    jacobian.set(entry, p, factor * jacobian.get(entry, p) + values[entry] * atCentre[j][p]);
                }
            }
            int sigma = layout.logSdPosition(j);
            if (sigma >= 0) {
                jacobian.set(sigma, sigma, values[sigma]);
                for (int p : layout.positions(layout.scaleTerm(j))) {
                    jacobian.set(sigma, p, -values[sigma] * atCentre[j][p]);
                }
            }
        }
        Matrix ofCorrelations = layout.covarianceMap.correlations.jacobian(layout.correlations(theta));
        for (int p = 0; p < pairs.size(); p++) {
            for (int q = 0; q < pairs.size(); q++) {
                jacobian.set(firstCorrelation + q, firstCorrelation + p, ofCorrelations.get(q, p));
            }
        }
        return jacobian;
    }

    /**
     * The inverse of {@link #values}. A NaN stands for a zero coefficient, a unit standard deviation, or a cut point as far from
     * the one before as in a fallback θ.
     */
    double[] internal(double[] reported, double[] fallback) {
        double[] values = reported.clone();
        double[] theta = fallback.clone();
        int next = 0;
        for (int j = 0; j < layout.equations; j++) {
            Design design = data.design(j);
            int[] scale = layout.positions(layout.scaleTerm(j));
            double[] gamma = design.scale.internalCoefficients(Vectors.zeroForNaN(Vectors.select(values, scale)));
            System.arraycopy(gamma, 0, theta, layout.firstCoefficient(layout.scaleTerm(j)), gamma.length);
            double factor = centreScale(theta, j);
            for (int entry : rescaled[j]) {
                values[entry] /= factor;
            }
            boolean cuts = design.response().reportsCuts();
            double[] beta = new double[design.mean.columns()];
            for (int c = 0; c < beta.length; c++) {
                beta[c] = cuts && c == design.mean.intercept() ? 0 : orElse(values[next++], 0);
            }
            if (cuts) {
                double first = orElse(values[next++], 0);
                beta[design.mean.intercept()] = -first;
                for (int level = 1; level <= layout.freeCuts(j); level++) {
                    double spaced = layout.cut(theta, j, level - 1) + layout.width(fallback, j, level);
                    theta[layout.cutPosition(j, level)] = orElse(values[next++] - first, spaced);
                }
            }
            System.arraycopy(design.mean.internalCoefficients(beta), 0, theta, layout.firstCoefficient(j), beta.length);
            int position = layout.logSdPosition(j);
            // A σ of 1 may be as good as zero or infinity in the response's units, and is then a poor start.
            if (position >= 0 && !(Double.isNaN(values[position]) && design.isExtreme(1 / design.responseUnit()))) {
                theta[position] = StrictMath.log(orElse(values[position] * factor, 1) / design.responseUnit());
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
            throw new BadInputException("the correlations of the start are not positive definite"
                    + DependentErrors.blame(DependentErrors.among(ids(), Vectors.zeroForNaN(values))));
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
            } else if (data.design(j).scale.columns() > 0 && data.design(j).points() > 0) {
                addVanishingScale(theta, j, edge);
            }
        }
        double[] partials = layout.covarianceMap.correlations.partials(layout.correlations(theta));
        for (int p = 0; p < partials.length; p++) {
            if (Math.abs(partials[p]) > EDGE) {
                edge.add(firstCorrelation + p);
            }
        }
        return edge.isEmpty() && isPropagated ? nearlySingular(theta) : edge;
    }

    /** Many partial correlations can share the way to a singular matrix, so that none of them is near ±1. */
    private List<Integer> nearlySingular(double[] theta) {
        int[] discrete = IntStream.range(0, layout.equations)
                .filter(j -> data.design(j).points() == 0)
                .toArray();
        Matrix correlation = layout.covarianceMap.correlations.matrix(layout.correlations(theta), 0);
        if (discrete.length < 2
                || Cholesky.of(correlation.select(discrete, discrete).plusDiagonal(-PROPAGATED_EDGE)) != null) {
            return List.of();
        }
        return DependentErrors.among(ids(), values(theta))
                .map(errors -> errors.correlationsIn(ids()))
                .orElse(List.of());
    }

    /** Adds the parameters that take the σ of some uncensored rows to zero, if there are such rows. */
    private void addVanishingScale(double[] theta, int j, List<Integer> edge) {
        double[] sums = data.runner.run(new VanishingScalePass(new Predictor(data.dataset, layout, theta), j));
        if (sums[0] == 0) {
            return;
        }
        if (-Vectors.dot(atCentre[j], theta) < VanishingScalePass.LEAST_LOG_SCALE) {
            edge.add(layout.logSdPosition(j));
        }
        int[] positions = layout.positions(layout.scaleTerm(j));
        double[] parts = data.design(j)
                .scale
                .contributions(Vectors.select(theta, positions), Arrays.copyOfRange(sums, 1, sums.length));
        for (int c = 0; c < parts.length; c++) {
            if (Math.abs(parts[c]) >= NOTABLE_PART * Vectors.maxAbs(parts)) {
                edge.add(positions[c]);
            }
        }
    }
}
