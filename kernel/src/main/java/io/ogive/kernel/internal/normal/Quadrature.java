package io.ogive.kernel.internal.normal;

/** A quadrature rule on [0, 1], with ascending nodes. */
@SuppressWarnings("ArrayRecordComponent")
record Quadrature(double[] nodes, double[] weights) {

    /** The nodes are the roots of a Legendre polynomial, found by Newton's method on its recurrence. */
    static Quadrature gaussLegendre(int count) {
        Quadrature rule = new Quadrature(new double[count], new double[count]);
        for (int i = 0; i < count; i++) {
            double x = StrictMath.cos(Math.PI * (i + 0.75) / (count + 0.5));
            double slope = 1;
            for (int step = 0; step < 6; step++) {
                double previous = 1;
                double value = x;
                for (int k = 2; k <= count; k++) {
                    double next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
                    previous = value;
                    value = next;
                }
                slope = count * (x * value - previous) / (x * x - 1);
                x -= value / slope;
            }
            rule.nodes[i] = (1 - x) / 2;
            rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
        }
        return rule;
    }

    /** Clenshaw and Curtis's rule with an even number of intervals. It has both ends, and holds the rule of half as many. */
    static Quadrature clenshawCurtis(int intervals) {
        Quadrature rule = new Quadrature(new double[intervals + 1], new double[intervals + 1]);
        for (int i = 0; i <= intervals; i++) {
            double angle = Math.PI * i / intervals;
            double sum = 1;
            for (int k = 1; 2 * k <= intervals; k++) {
                sum -= (2 * k == intervals ? 1 : 2) * StrictMath.cos(2 * k * angle) / (4.0 * k * k - 1);
            }
            rule.nodes[i] = (1 - StrictMath.cos(angle)) / 2;
            rule.weights[i] = (i == 0 || i == intervals ? 0.5 : 1) * sum / intervals;
        }
        return rule;
    }
}
