package io.ogive.internal.pass;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.CovarianceMap;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.family.Response;
import io.ogive.internal.linalg.Matrix;
import java.util.Arrays;

/**
 * Where each parameter stands in the internal vector θ: all coefficients, then the free cut points, then those of the
 * {@link CovarianceMap}. Coefficients and cut points move the residuals linearly, and are called linear.
 */
public final class Layout {
    public final int equations;
    public final int coefficients;
    public final int linear;
    public final int size;
    public final CovarianceMap covarianceMap;

    private final int[] firstCoefficient;
    private final int[] firstCut;

    private final int[] owner;

    public Layout(Dataset data) {
        equations = data.designs().size();
        firstCoefficient = new int[equations + 1];
        firstCut = new int[equations + 1];

        for (int j = 0; j < equations; j++) {
            firstCoefficient[j + 1] =
                    firstCoefficient[j] + data.designs().get(j).columns();
        }
        coefficients = firstCoefficient[equations];
        firstCut[0] = coefficients;
        for (int j = 0; j < equations; j++) {
            Response response = data.designs().get(j).response();
            firstCut[j + 1] = firstCut[j] + (response.scale() == Response.Scale.CATEGORICAL ? response.codes() - 2 : 0);
        }
        linear = firstCut[equations];
        owner = new int[linear];
        boolean[] pinned = new boolean[equations];
        for (int j = 0; j < equations; j++) {
            Response.Scale scale = data.designs().get(j).response().scale();
            pinned[j] = scale != Response.Scale.MEASURED && (scale != Response.Scale.CHOICE || j == 0);
            Arrays.fill(owner, firstCoefficient[j], firstCoefficient[j + 1], j);
            Arrays.fill(owner, firstCut[j], firstCut[j + 1], j);
        }
        covarianceMap = new CovarianceMap(pinned, new Correlations(equations, data.groups()));
        size = linear + covarianceMap.size;
    }

    public int firstCoefficient(int equation) {
        return firstCoefficient[equation];
    }

    public int columns(int equation) {
        return firstCoefficient[equation + 1] - firstCoefficient[equation];
    }

    /** The equation of a linear parameter. */
    public int owner(int position) {
        return owner[position];
    }

    /** The equation to which a parameter belongs, where a correlation belongs to the later of its two. */
    public int factor(int position) {
        int pair = position - (size - covarianceMap.correlations.pairs.size());
        if (pair >= 0) {
            return covarianceMap.correlations.pairs.get(pair).second();
        }
        int equation = position < linear ? owner[position] : 0;
        while (position >= linear && logSdPosition(equation) != position) {
            equation++;
        }
        return equation;
    }

    /** The cut points after the first, which is pinned at zero. */
    public int freeCuts(int equation) {
        return firstCut[equation + 1] - firstCut[equation];
    }

    /** The position of the cut point above a level, or -1 for the first. */
    public int cutPosition(int equation, int level) {
        return level == 0 ? -1 : firstCut[equation] + level - 1;
    }

    /** The cut point above a level. */
    public double cut(double[] theta, int equation, int level) {
        return level == 0 ? 0 : theta[cutPosition(equation, level)];
    }

    /** The distance between the cut points of a level that has two. */
    public double width(double[] theta, int equation, int level) {
        return cut(theta, equation, level) - cut(theta, equation, level - 1);
    }

    /** The position of log σ, or -1 where σ is pinned at 1. */
    public int logSdPosition(int equation) {
        return covarianceMap.position(equation, size);
    }

    public double sd(double[] theta, int equation) {
        return covarianceMap.sd(theta, equation);
    }

    public boolean cutsAreOrdered(double[] theta) {
        for (int j = 0; j < equations; j++) {
            for (int level = 1; level <= freeCuts(j); level++) {
                if (!(width(theta, j, level) > 0)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The covariance of the errors. */
    public Matrix covariance(double[] theta) {
        return covarianceMap.covariance(theta);
    }
}
