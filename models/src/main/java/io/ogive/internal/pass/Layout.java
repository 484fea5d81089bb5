package io.ogive.internal.pass;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.CovarianceMap;
import io.ogive.internal.covariance.PartialCorrelations;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.Response;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Where each parameter stands in the internal vector θ: the means' coefficients, the free cut points, the log scales'
 * coefficients, and then those of the {@link CovarianceMap}. The first two move the residuals linearly, and are called linear.
 */
public final class Layout implements Serializable {
    public final int equations;
    public final int coefficients;
    public final int linear;
    public final int firstCovariance;
    public final int size;
    public final CovarianceMap covarianceMap;

    /** By the number of a {@link Dataset.Term}. */
    private final int[] firstCoefficient;

    private final int[] columns;
    private final int[] firstCut;
    private final int[] owner;

    public Layout(Dataset data) {
        this(data, new PartialCorrelations(data.designs().size(), data.meetings()));
    }

    public Layout(Dataset data, Correlations correlations) {
        List<Design> designs = data.designs();
        equations = designs.size();
        firstCoefficient = new int[2 * equations];
        columns = new int[2 * equations];
        firstCut = new int[equations + 1];
        boolean[] pinned = new boolean[equations];
        int next = 0;
        for (int j = 0; j < equations; j++) {
            firstCoefficient[j] = next;
            columns[j] = designs.get(j).mean.columns();
            next += columns[j];
        }
        coefficients = next;
        firstCut[0] = next;
        for (int j = 0; j < equations; j++) {
            Response response = designs.get(j).response();
            next += response.isCategorical() ? response.codes() - 2 : 0;
            firstCut[j + 1] = next;
            pinned[j] = !response.estimatesSd(j);
        }
        linear = next;
        owner = new int[linear];
        for (int j = 0; j < equations; j++) {
            Arrays.fill(owner, firstCoefficient[j], firstCoefficient[j] + columns[j], j);
            Arrays.fill(owner, firstCut[j], firstCut[j + 1], j);
            firstCoefficient[scaleTerm(j)] = next;
            columns[scaleTerm(j)] = designs.get(j).scale.columns();
            next += columns[scaleTerm(j)];
        }
        firstCovariance = next;
        covarianceMap = new CovarianceMap(pinned, correlations);
        size = next + covarianceMap.size;
    }

    /** The number of an equation's log scale among the terms. That of its mean is its own. */
    public int scaleTerm(int equation) {
        return equations + equation;
    }

    public int firstCoefficient(int term) {
        return firstCoefficient[term];
    }

    public int columns(int term) {
        return columns[term];
    }

    /** The positions of a term's coefficients. */
    public int[] positions(int term) {
        return Vectors.range(firstCoefficient[term], firstCoefficient[term] + columns[term]);
    }

    /** Whether some equation's σ differs by row. */
    public boolean isHeteroskedastic() {
        return firstCovariance > linear;
    }

    /** Whether a parameter is a coefficient of a log scale. */
    public boolean isScaleCoefficient(int position) {
        return position >= linear && position < firstCovariance;
    }

    /** The equation of a linear parameter. */
    public int owner(int position) {
        return owner[position];
    }

    /** The equation to which a parameter belongs, where σ is constant. A correlation belongs to the later of its two. */
    public int factor(int position) {
        int pair = position - (size - covarianceMap.correlations.pairs().size());
        if (pair >= 0) {
            return covarianceMap.correlations.pairs().get(pair).second();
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

    /** Whether the cut points increase and the correlations are positive definite. */
    public boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta)
                && cutsAreOrdered(theta)
                && Vectors.isFinite(covarianceMap.correlations.partials(correlations(theta)));
    }

    /** The parameters of the correlations. */
    public double[] correlations(double[] theta) {
        return Arrays.copyOfRange(
                theta, size - covarianceMap.correlations.pairs().size(), size);
    }

    /** One round of projections toward levels that are wider, and eigenvalues that are larger, than a margin. */
    public double[] towardInterior(double[] theta, List<int[]> groups, double margin) {
        double[] moved = theta.clone();
        for (int j = 0; j < equations; j++) {
            for (int level = 1; level <= freeCuts(j); level++) {
                double lack = Math.max(0, margin - width(moved, j, level));
                moved[cutPosition(j, level)] += level == 1 ? lack : lack / 2;
                if (level > 1) {
                    moved[cutPosition(j, level - 1)] -= lack / 2;
                }
            }
        }
        double[] z = covarianceMap.correlations.nearestWithin(correlations(theta), groups, margin);
        System.arraycopy(z, 0, moved, size - z.length, z.length);
        return moved;
    }
}
