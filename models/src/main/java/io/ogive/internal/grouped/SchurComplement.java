package io.ogive.internal.grouped;

import io.ogive.internal.runtime.HeapLimit;
import io.ogive.kernel.BadInputException;

/** What is left of an {@link EffectPrecision} once the largest factor is eliminated. */
sealed interface SchurComplement permits DenseSchur, DiagonalSchur {
    /** A dense factorisation of this order takes about a second, and a fit takes dozens. */
    int MOST_DENSE = 3_000;

    static SchurComplement of(EffectLoadings loadings, Couplings couplings) {
        int order = loadings.effects() - loadings.firstEffect[1];
        boolean single = loadings.values.length == loadings.firstEntry[1] + 1;
        if (order > MOST_DENSE && single) {
            return new DiagonalSchur(loadings, couplings, order);
        }
        if (order > 2 * MOST_DENSE) {
            throw new BadInputException(
                    "beside those of " + loadings.factors.getFirst().grouping.name + ", the model has "
                            + order + " random effects; a fit takes " + 2 * MOST_DENSE
                            + ", or any number of one factor's intercepts, and sample takes any model");
        }
        HeapLimit.requireColumns(order);
        return new DenseSchur(loadings, couplings, order);
    }

    /** Takes each row's W, once the couplings are known. */
    void factor(double[] information);

    double logDeterminant();

    double[] solve(double[] b);

    /** Readies the two methods below, which give the derivative of {@link #logDeterminant}. */
    void invert();

    double inverse(int i, int j);

    /** The product of a sparse vector with the inverse, in the columns where that vector has entries. */
    void timesInverse(int[] columns, double[] values, int first, int count, double[] out);
}
