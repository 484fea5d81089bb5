package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;

import io.ogive.kernel.internal.scalar.Gauss;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * One box whose probability is tiny, by adaptive quadrature in logs over one coordinate: the slow path of
 * {@link ExactBoxes}. The integrand, that coordinate's density times the probability of the rest given it, is positive and
 * log-concave, so nothing cancels. The nodes of a panel form a column of smaller boxes.
 */
final class AdaptiveBox {
    private static final Quadrature FINE = Quadrature.clenshawCurtis(32);
    private static final Quadrature COARSE = Quadrature.clenshawCurtis(16);
    private static final int NODES = FINE.nodes().length;

    /** The integrand is neglected where its log is this far below the peak. */
    private static final double DEPTH = 30;

    /** A standard normal falls by that much within this distance of its mode, and the integrand falls faster. */
    private static final double REACH = 8;

    /** The tolerated difference between the coarse and the fine rule. The fine rule's error is about its square. */
    private static final double TOLERANCE = 1e-7;

    /** The tolerance on a panel much longer than the steepest drop of the integrand, where the error is not squared. */
    private static final double CLIFF_TOLERANCE = 1e-10;

    private static final double CLIFFS_A_PANEL = 40;

    private static final int MOST_ZOOMS = 40;
    private static final int MOST_SPLITS = 24;

    private final ExactBoxes boxes;
    private final Scratch s;
    private final Box source;
    private final int row;
    private final int size;
    private final int outer;

    /** The outer coordinate's standard deviation given the others: the width of the steepest drop. */
    private final double cliff;

    /** At each node of the last panel: the log integrand, and the conditional moments of every coordinate. */
    private final double[] logValue = new double[NODES];

    private final double[][] mean;
    private final double[][][] covariance;

    /** Sums are relative to the peak, and moments are about the conditional mean there. */
    private double logPeak;

    private double[] centre;
    private double roughMass;
    private double mass;
    private final double[] first;
    private final double[][] second;

    AdaptiveBox(ExactBoxes boxes, Scratch scratch, Box source, int row) {
        this.boxes = boxes;
        this.source = source;
        this.row = row;
        s = scratch;
        size = source.size();
        mean = new double[NODES][size];
        covariance = new double[NODES][size][size];
        centre = new double[size];
        first = new double[size];
        second = new double[size][size];
        // With the least probable coordinate outermost, the inner boxes seldom need the slow path too.
        int tightest = 0;
        for (int k = 1; k < size; k++) {
            tightest = tightness(k) > tightness(tightest) ? k : tightest;
        }
        outer = tightest;
        cliff = 1 / Math.sqrt(Triangles.inverse(Triangles.factor(source.correlation()))[outer][outer]);
    }

    void writeTo(BoxMoments out) {
        double bound = modeBound() + REACH;
        double from = Math.max(lower(outer), -bound);
        double length = from == lower(outer) ? width(outer) : lower(outer) + width(outer) - from;
        if (Double.isFinite(bound)) {
            integrate(from, Math.min(length, bound - from));
        }
        set(out.logMass(), row, mass > 0 ? logPeak + StrictMath.log(mass) : Double.NaN);
        for (int i = 0; i < size; i++) {
            set(out.mean()[i], row, centre[i] + first[i] / mass);
            for (int j = 0; j <= i; j++) {
                set(out.covariance()[i][j], row, second[i][j] / mass - first[i] / mass * (first[j] / mass));
            }
        }
    }

    /** Narrows the range to where the integrand matters, which concavity makes safe, and sums it. */
    private void integrate(double start, double span) {
        double from = start;
        double length = span;
        for (int zoom = 0; ; zoom++) {
            evaluate(from, length);
            int peak = 0;
            for (int node = 1; node < NODES; node++) {
                peak = logValue[node] > logValue[peak] ? node : peak;
            }
            logPeak = logValue[peak];
            centre = mean[peak].clone();
            int low = peak;
            int high = peak;
            while (low > 0 && logValue[low] > logPeak - DEPTH) {
                low--;
            }
            while (high < NODES - 1 && logValue[high] > logPeak - DEPTH) {
                high++;
            }
            double share = FINE.nodes()[high] - FINE.nodes()[low];
            if (!(share < 0.5) || zoom == MOST_ZOOMS) {
                break;
            }
            from += length * FINE.nodes()[low];
            length *= share;
        }
        roughMass = length * sum(FINE, 1);
        refine(from, length, 0);
    }

    /** Takes a panel whose nodes have just been evaluated. */
    private void refine(double from, double length, int splits) {
        // Far out, the rounding of the log integrand itself limits what the rules can agree on.
        double tolerance =
                Math.max(length > CLIFFS_A_PANEL * cliff ? CLIFF_TOLERANCE : TOLERANCE, 16 * Math.ulp(logPeak));
        if (splits < MOST_SPLITS && length * Math.abs(sum(FINE, 1) - sum(COARSE, 2)) > tolerance * roughMass) {
            for (int half = 0; half < 2; half++) {
                evaluate(from + half * length / 2, length / 2);
                refine(from + half * length / 2, length / 2, splits + 1);
            }
            return;
        }
        for (int node = 0; node < NODES; node++) {
            double weight = length * FINE.weights()[node] * StrictMath.exp(logValue[node] - logPeak);
            mass += weight;
            for (int i = 0; i < size && weight > 0; i++) {
                double offset = mean[node][i] - centre[i];
                first[i] += weight * offset;
                for (int j = 0; j <= i; j++) {
                    second[i][j] += weight * (covariance[node][i][j] + offset * (mean[node][j] - centre[j]));
                }
            }
        }
    }

    private double sum(Quadrature rule, int stride) {
        double sum = 0;
        for (int node = 0; node < rule.weights().length; node++) {
            sum += rule.weights()[node] * StrictMath.exp(logValue[node * stride] - logPeak);
        }
        return sum;
    }

    private void evaluate(double from, double length) {
        int mark = s.mark();
        Box repeated = new Box(new MemorySegment[size], new MemorySegment[size], source.correlation(), NODES);
        for (int k = 0; k < size; k++) {
            repeated.lower()[k] = s.constant(lower(k), NODES);
            repeated.width()[k] = source.width()[k] == null ? null : s.constant(width(k), NODES);
        }
        MemorySegment nodes = s.take();
        for (int node = 0; node < NODES; node++) {
            set(nodes, node, from + length * FINE.nodes()[node]);
        }
        BoxMoments rest = boxes.moments(repeated.given(outer, nodes, 1, s));
        double[] slopes = source.correlation()[outer];
        for (int node = 0; node < NODES; node++) {
            double z = get(nodes, node);
            logValue[node] = -0.5 * z * z - Gauss.LOG_ROOT_TWO_PI + get(rest.logMass(), node);
            mean[node][outer] = z;
            for (int i = 0; i < size - 1; i++) {
                int whole = Box.skip(i, outer);
                double sd = Box.residualSd(slopes[whole]);
                mean[node][whole] = slopes[whole] * z + sd * get(rest.mean()[i], node);
                for (int j = 0; j <= i; j++) {
                    int other = Box.skip(j, outer);
                    covariance[node][whole][other] =
                            sd * Box.residualSd(slopes[other]) * get(rest.covariance()[i][j], node);
                }
            }
        }
        s.release(mark);
    }

    /** No coordinate of the mode is further from zero than the Mahalanobis length of any point in the box. */
    private double modeBound() {
        double[] point = new double[size];
        Arrays.setAll(point, this::nearestToZero);
        double[] whitened = Triangles.forward(Triangles.factor(source.correlation()), point);
        return Math.sqrt(Triangles.dot(whitened, whitened, size));
    }

    /** About minus the log of a coordinate's own probability. */
    private double tightness(int k) {
        return 0.5 * nearestToZero(k) * nearestToZero(k) - StrictMath.log(Math.min(1, width(k)));
    }

    private double nearestToZero(int k) {
        return Math.max(lower(k), Math.min(0, lower(k) + width(k)));
    }

    private double lower(int k) {
        return get(source.lower()[k], row);
    }

    private double width(int k) {
        MemorySegment width = source.width()[k];
        return width == null ? Double.POSITIVE_INFINITY : get(width, row);
    }
}
