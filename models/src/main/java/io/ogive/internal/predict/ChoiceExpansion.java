package io.ogive.internal.predict;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Target.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The {@link Expansion} of choice probabilities, from the moments of orthants.
 *
 * <p>An alternative j is chosen where its leads over all rivals are positive. The derivative of that probability by a rival k's utility
 * is minus the density F of a tie between the two ahead of all others, which is an integral of one dimension less and serves both
 * alternatives. With y the leads less their means and S their covariance, the log of either integral has the gradient S⁻¹E(y) by the
 * means and (S⁻¹E(yy')S⁻¹ - S⁻¹)/2 by S (Tallis 1961), where the expectations are over its region.
 */
final class ChoiceExpansion implements Expansion {
    private final Choices choices;
    private final double[] theta;
    private final double[][] eta;
    private final Boxes boxes;
    private final List<Shape> shapes;
    private final int count;

    /** By alternative and case. */
    private final double[][] value;

    /** By alternative, argument and case. */
    private final double[][][] slope;

    /** By alternative, utility, argument and case. */
    private final double[][][][] curvature;

    /** An integral in some cases, and by argument its derivatives. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Integral(double[] value, double[][] gradient) {}

    ChoiceExpansion(
            Choices choices,
            double[] theta,
            List<Shape> shapes,
            double[][] eta,
            double[][] sides,
            Boxes boxes,
            boolean forSlopes) {
        this.choices = choices;
        this.theta = theta;
        this.eta = eta;
        this.boxes = boxes;
        this.shapes = shapes;
        count = eta.length;
        int n = eta[0].length;
        value = new double[count][n];
        slope = new double[count][count + shapes.size()][n];
        curvature = new double[forSlopes ? count : 0][count][count + shapes.size()][n];
        choices.contests(eta, sides, value).forEach((set, cases) -> {
            int[] members = choices.members(set);
            for (int j : members) {
                if (forSlopes) {
                    Arrays.stream(members).filter(k -> k > j).forEach(k -> addTie(j, k, members, cases));
                } else {
                    addWin(j, members, cases);
                }
            }
        });
        for (int j = 0; j < count; j++) {
            for (int c = 0; c < n; c++) {
                for (int k = 0; Double.isNaN(value[j][c]) && k < count; k++) {
                    slope[j][k][c] = Double.NaN;
                }
            }
        }
    }

    private void addWin(int j, int[] members, List<Integer> cases) {
        Integral win = integral(j, Arrays.stream(members).filter(k -> k != j).toArray(), false, cases);
        for (int i = 0; i < cases.size(); i++) {
            value[j][cases.get(i)] = win.value[i];
        }
        for (int a = 0; a < win.gradient.length; a++) {
            scatter(1, win.gradient[a], cases, slope[j][a]);
        }
    }

    private void addTie(int j, int k, int[] members, List<Integer> cases) {
        int[] rivals = IntStream.concat(IntStream.of(k), Arrays.stream(members).filter(l -> l != j && l != k))
                .toArray();
        Integral tie = integral(j, rivals, true, cases);
        for (int outcome : new int[] {j, k}) {
            for (int utility : new int[] {j, k}) {
                int sign = outcome == utility ? 1 : -1;
                scatter(sign, tie.value, cases, slope[outcome][utility]);
                for (int a = 0; a < tie.gradient.length; a++) {
                    scatter(sign, tie.gradient[a], cases, curvature[outcome][utility][a]);
                }
            }
        }
    }

    private static void scatter(int sign, double[] values, List<Integer> cases, double[] sums) {
        for (int i = 0; i < values.length; i++) {
            sums[cases.get(i)] += sign * values[i];
        }
    }

    /** Over the region where j leads every rival, or ties with the first and leads the others. */
    private Integral integral(int j, int[] rivals, boolean tied, List<Integer> cases) {
        int size = rivals.length;
        int n = cases.size();
        double[][] s = choices.leadCovariance(theta, j, rivals);
        // Given a tie, each other lead has a regression on the first, and a residual that is standardised for the
        // kernel.
        int first = tied ? 1 : 0;
        int free = size - first;
        double[] regression = new double[size];
        Arrays.setAll(regression, a -> tied ? s[a][0] / s[0][0] : 0);
        double[] sd = new double[free];
        Arrays.setAll(sd, a -> Math.sqrt(s[a + first][a + first] - regression[a + first] * s[a + first][0]));
        double[][] correlation = new double[free][free];
        double[][] lower = new double[free][n];
        double[] gap = new double[n];
        Arrays.setAll(gap, i -> tied ? eta[rivals[0]][cases.get(i)] - eta[j][cases.get(i)] : 0);
        for (int a = 0; a < free; a++) {
            for (int b = 0; b <= a; b++) {
                double residual = s[a + first][b + first] - regression[a + first] * s[b + first][0];
                correlation[a][b] = a == b ? 1 : residual / (sd[a] * sd[b]);
                correlation[b][a] = correlation[a][b];
            }
            for (int i = 0; i < n; i++) {
                double behind = eta[rivals[a + first]][cases.get(i)] - eta[j][cases.get(i)];
                lower[a][i] = (behind - regression[a + first] * gap[i]) / sd[a];
            }
        }
        Boxes.Orthant orthant = boxes.moments(lower, correlation, n);
        double[] mass = new double[n];
        for (int i = 0; i < n; i++) {
            double logDensity = -gap[i] * gap[i] / (2 * s[0][0]) - StrictMath.log(2 * Math.PI * s[0][0]) / 2;
            mass[i] = StrictMath.exp(orthant.log()[i] + (tied ? logDensity : 0));
        }
        Matrix precision = Objects.requireNonNull(Cholesky.of(Matrix.ofRows(s))).inverse();
        double[][] mean = new double[size][];
        double[][] gradient = new double[count + shapes.size()][n];
        for (int a = 0; a < size; a++) {
            mean[a] = Vectors.times(regression[a], gap);
            if (a >= first) {
                RowSums.add(sd[a - first], orthant.mean()[a - first], mean[a]);
            }
            for (int b = 0; b < size; b++) {
                RowSums.add(precision.get(b, a), mean[a], gradient[j]);
                RowSums.add(-precision.get(b, a), mean[a], gradient[rivals[b]]);
            }
        }
        double[][][] square = new double[size][size][];
        for (int a = 0; a < size; a++) {
            for (int b = 0; b <= a; b++) {
                square[a][b] = RowSums.product(mean[a], mean[b]);
                if (b >= first) {
                    RowSums.add(
                            sd[a - first] * sd[b - first], orthant.covariance()[a - first][b - first], square[a][b]);
                }
            }
        }
        for (int p = 0; p < shapes.size(); p++) {
            byShape(precision, change(shapes.get(p), j, rivals), square, gradient[count + p]);
        }
        for (double[] byArgument : gradient) {
            Arrays.setAll(byArgument, i -> mass[i] == 0 ? 0 : mass[i] * byArgument[i]);
        }
        return new Integral(mass, gradient);
    }

    /** Takes the lower triangle of E(yy'). */
    private static void byShape(Matrix precision, Matrix change, double[][][] square, double[] into) {
        Matrix half = precision.times(change);
        Matrix weights = half.times(precision);
        Arrays.fill(
                into,
                -IntStream.range(0, square.length)
                                .mapToDouble(a -> half.get(a, a))
                                .sum()
                        / 2);
        for (int a = 0; a < square.length; a++) {
            for (int b = 0; b <= a; b++) {
                RowSums.add(weights.get(a, b) / (a == b ? 2 : 1), square[a][b], into);
            }
        }
    }

    /** The derivative of S by a parameter. S is at most quadratic in each, so a central difference of any step is exact. */
    private Matrix change(Shape shape, int j, int[] rivals) {
        double[] moved = theta.clone();
        moved[shape.position()] += 0.5;
        double[][] change = choices.leadCovariance(moved, j, rivals);
        moved[shape.position()] -= 1;
        double[][] down = choices.leadCovariance(moved, j, rivals);
        for (int a = 0; a < change.length; a++) {
            RowSums.add(-1, down[a], change[a]);
        }
        return Matrix.ofRows(change);
    }

    @Override
    public double[] value(int outcome) {
        return value[outcome];
    }

    @Override
    public double[] slope(int argument, int outcome) {
        return slope[outcome][argument];
    }

    @Override
    public double[] curvature(int index, int argument, int outcome) {
        return curvature[outcome][index][argument];
    }
}
