package io.ogive.internal.grouped;

/**
 * A product of Gauss-Hermite rules, for integrals of a function that is close to the standard normal density:
 * ∫f(x)dx/(2π)^(d/2) ≈ Σ exp(logWeight) f(node).
 */
final class HermiteRule {
    private static final int BISECTIONS = 60;
    private static final double RESCALE = 1e100;

    final double[][] nodes;
    final double[] logWeights;

    HermiteRule(int order, int dimensions) {
        double[] roots = new double[order];
        double[] logs = new double[order];
        for (int i = order / 2; i < order; i++) {
            roots[i] = 2 * i + 1 == order ? 0 : root(order, i);
            logs[i] = logWeight(order, roots[i]) + 0.5 * roots[i] * roots[i];
            roots[order - 1 - i] = -roots[i];
            logs[order - 1 - i] = logs[i];
        }
        int count = (int) Math.pow(order, dimensions);
        nodes = new double[count][dimensions];
        logWeights = new double[count];
        for (int q = 0; q < count; q++) {
            for (int d = 0, rest = q; d < dimensions; d++, rest /= order) {
                nodes[q][d] = roots[rest % order];
                logWeights[q] += logs[rest % order];
            }
        }
    }

    int size() {
        return nodes.length;
    }

    /** The nodes are the eigenvalues of the Jacobi matrix (Golub and Welsch 1969), which its Sturm sequence counts. */
    private static double root(int order, int rank) {
        double low = 0;
        double high = 2 * Math.sqrt(order);
        for (int step = 0; step < BISECTIONS; step++) {
            double x = (low + high) / 2;
            int below = 0;
            double pivot = 1;
            for (int k = 0; k < order; k++) {
                pivot = -x - k / pivot;
                below += pivot < 0 ? 1 : 0;
            }
            low = below > rank ? low : x;
            high = below > rank ? x : high;
        }
        return (low + high) / 2;
    }

    /** A weight is 1/(n p²), for the orthonormal polynomial p of degree n - 1 at its node. */
    private static double logWeight(int order, double x) {
        double before = 0;
        double value = 1;
        int rescaled = 0;
        for (int k = 0; k < order - 1; k++) {
            double next = (x * value - Math.sqrt(k) * before) / Math.sqrt(k + 1.0);
            double divisor = Math.abs(next) > RESCALE ? RESCALE : 1;
            rescaled += divisor > 1 ? 1 : 0;
            before = value / divisor;
            value = next / divisor;
        }
        return -StrictMath.log(order * value * value) - 2 * rescaled * StrictMath.log(RESCALE);
    }
}
