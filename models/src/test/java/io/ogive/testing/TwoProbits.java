package io.ogive.testing;

import static io.ogive.testing.Naive.NORMAL;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Model;
import io.ogive.Probit;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;

/** A simulated system of two probits, with its profile likelihood over ρ by Owen's (1956) formula and a Newton's method of its own. */
public final class TwoProbits {
    public enum Kind {
        BIVARIATE,
        RECURSIVE,
        SELECTION
    }

    private static final int NODES = 40;
    private static final double[] NODE = new double[NODES];
    private static final double[] WEIGHT = new double[NODES];

    static {
        // Fejér's first rule on [0, 1].
        for (int k = 0; k < NODES; k++) {
            double angle = Math.PI * (k + 0.5) / NODES;
            NODE[k] = (1 + Math.cos(angle)) / 2;
            WEIGHT[k] = 1.0 / NODES;
            for (int j = 1; j <= NODES / 2; j++) {
                WEIGHT[k] -= 2 * Math.cos(2 * j * angle) / (4.0 * j * j - 1) / NODES;
            }
        }
    }

    private final Kind kind;
    private final double[][] first;
    private final double[][] second;
    private final double[] s;
    private final double[] y;

    /** The seed also picks the size, the correlation, and whether the first equation has a regressor of its own. */
    public TwoProbits(Kind kind, long seed) {
        this.kind = kind;
        Random random = new Random(new SplittableRandom(seed).nextLong());
        int rows = 100 + random.nextInt(401);
        double rho = new double[] {-0.9, -0.5, 0, 0.5, 0.8, 0.95}[random.nextInt(6)];
        boolean excluded = random.nextInt(3) > 0;
        first = new double[rows][];
        second = new double[rows][];
        s = new double[rows];
        y = new double[rows];
        for (int i = 0; i < rows; i++) {
            double x = random.nextGaussian();
            double z = excluded ? 0.5 * random.nextGaussian() : 0;
            double u = random.nextGaussian();
            double e = rho * u + Math.sqrt(1 - rho * rho) * random.nextGaussian();
            s[i] = 0.2 + 0.6 * x + z + u > 0 ? 1 : 0;
            y[i] = -0.2 + 0.5 * x + (kind == Kind.RECURSIVE ? 0.4 * s[i] : 0) + e > 0 ? 1 : 0;
            first[i] = excluded ? new double[] {x, z} : new double[] {x};
            second[i] = kind == Kind.RECURSIVE ? new double[] {x, s[i]} : new double[] {x};
        }
    }

    public Model model() {
        Equation outcome = Probit.of(y, second);
        return Model.of(Probit.of(s, first).named("s"), kind == Kind.SELECTION ? outcome.where(Column.of(s)) : outcome);
    }

    /** At atanh ρ = step × (-count, ..., count). */
    public double[] profile(double step, int count) {
        double[] profile = new double[2 * count + 1];
        for (int sign = -1; sign <= 1; sign += 2) {
            double[] beta = new double[first[0].length + second[0].length + 2];
            for (int k = 0; k <= count; k++) {
                profile[count + sign * k] = maximize(beta, sign * k * step);
            }
        }
        return profile;
    }

    private double maximize(double[] beta, double z) {
        for (int iteration = 0; ; iteration++) {
            double[] score = new double[beta.length];
            Matrix information = new Matrix(beta.length, beta.length);
            double value = logLikelihood(beta, z, score, information);
            if (!Double.isFinite(value) && iteration < 100) {
                // Owen's formula has lost a tiny probability to rounding.
                Arrays.setAll(beta, c -> 0.8 * beta[c]);
                continue;
            }
            double[] move =
                    information.solve(Matrix.copyOf(beta.length, 1, score, 0)).column(0);
            if (!(Vectors.dot(move, score) > 1e-8) || iteration == 100) {
                return value;
            }
            double length = 1;
            while (length > 1e-9 && !(logLikelihood(Vectors.plus(beta, length, move), z, score, information) > value)) {
                length /= 2;
            }
            System.arraycopy(Vectors.plus(beta, length, move), 0, beta, 0, beta.length);
        }
    }

    private double logLikelihood(double[] beta, double z, double[] score, Matrix information) {
        double sum = 0;
        double root = 1 / Math.cosh(z);
        for (int i = 0; i < s.length; i++) {
            double[] u = signed(first[i], 2 * s[i] - 1, 0, beta.length);
            double[] v = signed(second[i], 2 * y[i] - 1, first[i].length + 1, beta.length);
            double a = Vectors.dot(u, beta) + 1e-14;
            double b = kind == Kind.SELECTION && s[i] == 0 ? 30 : Vectors.dot(v, beta) + 1e-14;
            double r = (2 * s[i] - 1) * (2 * y[i] - 1) * Math.tanh(z);
            double given = (b - r * a) / root;
            double other = (a - r * b) / root;
            double p = (NORMAL.cumulativeProbability(a) + NORMAL.cumulativeProbability(b)) / 2
                    - owen(a, given / a)
                    - owen(b, other / b)
                    - (a * b < 0 ? 0.5 : 0);
            double byA = NORMAL.density(a) * NORMAL.cumulativeProbability(given) / p;
            double byB = NORMAL.density(b) * NORMAL.cumulativeProbability(other) / p;
            double both = NORMAL.density(a) * NORMAL.density(given) / root / p;
            sum += Math.log(p);
            for (int c = 0; c < beta.length; c++) {
                score[c] += byA * u[c] + byB * v[c];
                for (int d = 0; d < beta.length; d++) {
                    information.add(
                            c,
                            d,
                            (byA * (a + byA) + r * both) * u[c] * u[d]
                                    + (byB * (b + byB) + r * both) * v[c] * v[d]
                                    + (byA * byB - both) * (u[c] * v[d] + v[c] * u[d]));
                }
            }
        }
        return sum;
    }

    private static double[] signed(double[] x, double sign, int from, int size) {
        double[] row = new double[size];
        row[from] = sign;
        for (int c = 0; c < x.length; c++) {
            row[from + 1 + c] = sign * x[c];
        }
        return row;
    }

    private static double owen(double h, double a) {
        if (Math.abs(a) > 1) {
            double near = NORMAL.survivalProbability(Math.abs(h));
            double far = NORMAL.survivalProbability(Math.abs(a * h));
            return Math.signum(a) * ((near + far) / 2 - near * far - owen(Math.abs(a * h), 1 / Math.abs(a)));
        }
        double sum = 0;
        for (int k = 0; k < NODES && Math.abs(h) < 9; k++) {
            double square = 1 + a * a * NODE[k] * NODE[k];
            sum += WEIGHT[k] * Math.exp(-0.5 * h * h * square) / square;
        }
        return a * sum / (2 * Math.PI);
    }
}
