package io.ogive.testing;

import static io.ogive.testing.Naive.NORMAL;

/** The mass of a centred normal vector on a box, by nested Gauss-Legendre rules. A side of no width counts by its density. */
final class NaiveBox {
    private static final int ORDER = 56;
    private static final double FAR = 8;
    private static final double[] NODES = new double[ORDER];
    private static final double[] WEIGHTS = new double[ORDER];

    static {
        for (int k = 0; k < ORDER; k++) {
            double node = Math.cos(Math.PI * (k + 0.75) / (ORDER + 0.5));
            double slope = 1;
            for (int newton = 0; newton < 8; newton++) {
                double value = 1;
                double before = 0;
                for (int n = 1; n <= ORDER; n++) {
                    double next = ((2 * n - 1) * node * value - (n - 1) * before) / n;
                    before = value;
                    value = next;
                }
                slope = ORDER * (node * value - before) / (node * node - 1);
                node -= value / slope;
            }
            NODES[k] = node;
            WEIGHTS[k] = 2 / ((1 - node * node) * slope * slope);
        }
    }

    private NaiveBox() {}

    static double mass(double[][] sides, double[][] covariance) {
        return sides.length == 0 ? 1 : from(0, sides, Checks.choleskyColumns(covariance), new double[sides.length]);
    }

    /** The mass of the sides from one on, given the independent normals of those before it. */
    private static double from(int k, double[][] sides, double[][] columns, double[] z) {
        if (k == sides.length) {
            return 1;
        }
        double mean = 0;
        for (int earlier = 0; earlier < k; earlier++) {
            mean += columns[earlier][k] * z[earlier];
        }
        double low = (sides[k][0] - mean) / columns[k][k];
        double high = (sides[k][1] - mean) / columns[k][k];
        if (low == high) {
            z[k] = low;
            return NORMAL.density(low) / columns[k][k] * from(k + 1, sides, columns, z);
        }
        if (k == sides.length - 1) {
            return NORMAL.probability(low, high);
        }
        double start = Math.max(low, -FAR);
        double half = Math.max(0, Math.min(high, FAR) - start) / 2;
        double sum = 0;
        for (int n = 0; n < ORDER; n++) {
            z[k] = start + half * (1 + NODES[n]);
            sum += half * WEIGHTS[n] * NORMAL.density(z[k]) * from(k + 1, sides, columns, z);
        }
        return sum;
    }
}
