package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Target.Shape;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The means, standard deviations and correlations of some equations' latent variables, in each class and row. */
final class LatentMoments implements Quantities.RowArguments {
    private static final int NONE = -1;

    final int classes;

    private final FittedEquations model;
    private final int[] equations;
    private final List<Index> indexes = new ArrayList<>();

    /** By class and equation, where the mean and the log scale stand among the indexes. */
    private final int[][] means;

    private final int[][] scales;

    /** A mixture has no random effects, so the first class's serve. */
    private final EffectCovariance[][] effects;

    /** For each index that is in the units of a latent variable, that variable's class and equation. */
    private final Map<Integer, int[]> owners = new HashMap<>();

    /** Its methods count the equations in the order given here. The limits are those of the first. */
    LatentMoments(FittedEquations model, int... equations) {
        this.model = model;
        this.equations = equations;
        classes = model.classes;
        means = new int[classes][equations.length];
        scales = new int[classes][equations.length];
        effects = new EffectCovariance[equations.length][equations.length];
        for (int j = 0; j < equations.length; j++) {
            for (int k = 0; k < classes; k++) {
                means[k][j] = include(fitted(k, j).index);
                scales[k][j] = include(fitted(k, j).scale);
                owners.put(means[k][j], new int[] {k, j});
            }
            for (int i = 0; i <= j; i++) {
                int known = indexes.size();
                effects[i][j] = EffectCovariance.of(fitted(0, i), fitted(0, j), indexes);
                effects[j][i] = effects[i][j];
                for (int added = known; added < indexes.size(); added++) {
                    owners.put(added, new int[] {0, j});
                }
                if (i < j && model.correlation(0, equations[i], equations[j]) == Estimates.ABSENT) {
                    throw new BadInputException(
                            "the fit has no correlation between " + fitted(0, i).name + " and " + fitted(0, j).name);
                }
            }
        }
    }

    private int include(@Nullable Index index) {
        if (index == null) {
            return NONE;
        }
        indexes.add(index);
        return indexes.size() - 1;
    }

    int size() {
        return equations.length;
    }

    FittedEquation fitted(int k, int j) {
        return model.fitted(k, equations[j]);
    }

    double share(int k, double[] theta) {
        return classes == 1 ? 1 : theta[model.share(k)];
    }

    double[] mean(int k, int j, double[][] eta) {
        return eta[means[k][j]];
    }

    /** With any random effects that are not known. */
    double[] sd(int k, int j, double[] theta, double[][] eta) {
        return Quantities.byRow(eta[0].length, row -> Math.sqrt(covariance(k, j, j, theta, eta, row)));
    }

    double[] correlation(int k, int i, int j, double[] theta, double[][] eta) {
        if (effects[i][i].isEmpty() && effects[j][j].isEmpty()) {
            return Quantities.byRow(eta[0].length, _ -> errorCorrelation(k, i, j, theta));
        }
        return Quantities.byRow(
                eta[0].length,
                row -> covariance(k, i, j, theta, eta, row)
                        / Math.sqrt(covariance(k, i, i, theta, eta, row) * covariance(k, j, j, theta, eta, row)));
    }

    private double covariance(int k, int i, int j, double[] theta, double[][] eta, int row) {
        return errorCorrelation(k, i, j, theta) * errorSd(k, i, theta, eta, row) * errorSd(k, j, theta, eta, row)
                + effects[i][j].at(theta, eta, row);
    }

    private double errorCorrelation(int k, int i, int j, double[] theta) {
        return i == j ? 1 : theta[model.correlation(k, equations[i], equations[j])];
    }

    private double errorSd(int k, int j, double[] theta, double[][] eta, int row) {
        return fitted(k, j).sd(theta) * (scales[k][j] == NONE ? 1 : StrictMath.exp(eta[scales[k][j]][row]));
    }

    /** The second variable's standardised error, turned, lies above this where its probit shows a level. */
    double[] floor(int k, int level, double[] theta, double[][] eta) {
        double[] sd = sd(k, 1, theta, eta);
        return Quantities.byRow(sd.length, row -> (level == 1 ? -1 : 1) * mean(k, 1, eta)[row] / sd[row]);
    }

    /** The first variable's correlation with that turned error; zero if there is no second. */
    double[] withSelector(int k, int level, double[] theta, double[][] eta) {
        return size() == 1
                ? new double[eta[0].length]
                : Vectors.times(level == 1 ? 1 : -1, correlation(k, 0, 1, theta, eta));
    }

    @Override
    public List<Index> indexes() {
        return indexes;
    }

    @Override
    public List<Shape> shapes(double[] theta) {
        Map<Integer, Shape> shapes = new LinkedHashMap<>();
        for (int j = 0; j < equations.length; j++) {
            new ResponseOutcomes(model.branches(equations[j]), "")
                    .shapes(theta)
                    .forEach(shape -> shapes.put(shape.position(), shape));
            for (int i = 0; i < j; i++) {
                effects[i][j].correlations().forEach(position -> shapes.put(position, new Shape(position, 1)));
                for (int k = 0; k < classes; k++) {
                    int rho = model.correlation(k, equations[i], equations[j]);
                    shapes.put(rho, new Shape(rho, 1 - Math.abs(theta[rho])));
                }
            }
        }
        return List.copyOf(shapes.values());
    }

    @Override
    public double[] units(int index, double[] theta, double[][] eta) {
        int[] owner = owners.get(index);
        return owner == null ? Quantities.byRow(eta[0].length, _ -> 1) : sd(owner[0], owner[1], theta, eta);
    }

    @Override
    public double[][] readSides(long from, int n) {
        return read(fitted(0, 0).response.limits(), from, n);
    }

    static double[][] read(List<Column> columns, long from, int n) {
        double[][] values = new double[columns.size()][n];
        for (int c = 0; c < values.length; c++) {
            columns.get(c).read(from, n, values[c]);
        }
        return values;
    }
}
