package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ogive.kernel.BoxCase;
import io.ogive.kernel.Jvm;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Machine;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

/** The columns of boxes that the models use. */
class BoxesTest {
    private static final double OPEN = Double.POSITIVE_INFINITY;

    private final Scratch scalar = scratch(Kernel.SCALAR);

    @Test
    void exactBoxesMatchTheReferenceOnEachKernel() throws IOException {
        for (Kernel kernel : Jvm.kernels()) {
            Scratch s = scratch(kernel);
            for (BoxCase c : BoxCase.all()) {
                boolean quick = c.size == 2 || (c.size == 3 && c.region.equals("central"));
                if (quick || (c.size == 3 && kernel == Kernel.SCALAR && Jvm.current() == Jvm.FULL_WIDTH)) {
                    s.reset();
                    BoxMoments m = new ExactBoxes(s).moments(box(c.lower, c.upper, c.correlation, 3, s));
                    assertEquals(c.logMass, get(m.logMass(), 2), 1e-9 * Math.max(1, -c.logMass), c::toString);
                    c.assertMoments(i -> get(m.mean()[i], 2), (i, j) -> get(m.covariance()[i][j], 2), 1e-6);
                }
            }
        }
    }

    @Test
    void theFixedAndAdaptiveRulesAgreeWhereOneHandsOver() {
        SplittableRandom random = new SplittableRandom(1);
        ExactBoxes boxes = new ExactBoxes(scalar);
        for (int trial = 0; trial < 400; trial++) {
            double r = Math.tanh(2 * random.nextGaussian());
            double[] lower = {2.5 * random.nextGaussian(), 2.5 * random.nextGaussian()};
            double[] upper = Arrays.stream(lower)
                    .map(a -> random.nextBoolean() ? OPEN : a + Math.exp(random.nextDouble(-5, 2)))
                    .toArray();
            scalar.reset();
            Box box = box(lower, upper, new double[][] {{1, r}, {r, 1}}, 1, scalar);
            BoxMoments fast = boxes.moments(box);
            BoxMoments adaptive = boxes.adaptiveMoments(box);
            double variance = get(adaptive.covariance()[0][0], 0);
            assertEquals(get(adaptive.logMass(), 0), get(fast.logMass(), 0), 1e-7);
            assertEquals(variance, get(fast.covariance()[0][0], 0), 1e-4 * variance);
        }
    }

    @Test
    void theLatticeMatchesTheReferenceAtAnySize() throws IOException {
        for (BoxCase c : region("many")) {
            for (int points : new int[] {100, 777}) {
                Lattice lattice = new Lattice(points, c.size - 1);
                double bound = 0.15 * c.size / points;
                BoxMoments plain = simulate(c, new double[c.size], c.correlation, lattice, scalar);
                assertEquals(c.logMass, get(plain.logMass(), 0), bound, c::toString);
                // The moments' absolute errors are like the log mass's, and the truncated variances are 0.1 or more.
                c.assertMoments(i -> get(plain.mean()[i], 0), (i, j) -> get(plain.covariance()[i][j], 0), bound / 0.1);
                BoxMoments twin = simulate(
                        c,
                        new double[c.size],
                        c.correlation,
                        lattice,
                        scratch(Jvm.kernels().getLast()));
                assertEquals(get(plain.logMass(), 0), get(twin.logMass(), 0), 1e-11);
                assertEquals(get(plain.covariance()[1][0], 0), get(twin.covariance()[1][0], 0), 1e-10);
            }
        }
    }

    /** With P the precision, the gradient by the mean is g = Pm, and by a correlation PVP + gg' - P. */
    @Test
    void theLatticeMomentsAreTheGradientOfItsOwnLogMass() throws IOException {
        BoxCase c = region("many").getFirst();
        Lattice lattice = new Lattice(600, c.size - 1);
        double step = 1e-5;
        double[][] precision = Triangles.inverse(Triangles.factor(c.correlation));
        BoxMoments m = simulate(c, new double[c.size], c.correlation, lattice, scalar);
        MemorySegment[][] sandwich = scalar.sandwich(precision, m.covariance(), 1);
        double[] g = Arrays.stream(precision)
                .mapToDouble(row -> get(scalar.combination(m.mean(), row, 1), 0))
                .toArray();
        for (int i = 0; i < c.size; i++) {
            for (int j = 0; j <= i; j++) {
                double slope = 0;
                for (int sign = -1; sign <= 1; sign += 2) {
                    double[] mean = new double[c.size];
                    double[][] r =
                            Arrays.stream(c.correlation).map(double[]::clone).toArray(double[][]::new);
                    if (i == j) {
                        mean[i] = sign * step;
                    } else {
                        r[i][j] += sign * step;
                        r[j][i] = r[i][j];
                    }
                    slope += sign * get(simulate(c, mean, r, lattice, scalar).logMass(), 0) / (2 * step);
                }
                assertEquals(slope, i == j ? g[i] : get(sandwich[i][j], 0) + g[i] * g[j] - precision[i][j], 1e-8);
            }
        }
    }

    /** Within four standard errors of 4,096 chains, with correlations up to 0.92. */
    @Test
    void aChainForgetsItsStartDuringTheBurnIn() throws IOException {
        int blocks = 8;
        int n = Columns.ROWS;
        for (BoxCase c : region("central")) {
            if (c.size == 3) {
                double[][] precision = Triangles.inverse(Triangles.factor(c.correlation));
                double[] mean = new double[3];
                double[][] covariance = new double[3][3];
                for (int key = 0; key < blocks; key++) {
                    scalar.reset();
                    Box box = box(c.lower, c.upper, c.correlation, n, scalar);
                    BoxChain chain = new BoxChain(box, precision, tags(scalar), key, scalar);
                    for (int sweep = -chain.burnIn(); sweep <= 0; sweep++) {
                        chain.sweep(sweep);
                    }
                    for (int i = 0; i < 3; i++) {
                        mean[i] += scalar.dot(chain.state[i], scalar.ones, n) / (blocks * n);
                        scalar.loops.affine(1, chain.state[i], -c.mean[i], chain.state[i], n);
                        for (int j = 0; j <= i; j++) {
                            covariance[i][j] += scalar.dot(chain.state[i], chain.state[j], n) / (blocks * n);
                        }
                    }
                }
                c.assertMoments(i -> mean[i], (i, j) -> covariance[i][j], 4 * Math.sqrt(2.0 / (blocks * n)));
            }
        }
    }

    @Test
    void aLongLatticeCanBeCancelledWithinARow() throws IOException {
        BoxCase c = region("central").getLast();
        int[] checks = {0};
        Scratch s = new Scratch(scalar.loops, Arena.ofAuto()) {
            @Override
            public void checkCancelled() {
                if (++checks[0] == 3) {
                    throw new CancellationException();
                }
            }
        };
        Lattice lattice = new Lattice(3 * Columns.ROWS, c.size - 1);
        assertThrows(CancellationException.class, () -> simulate(c, new double[c.size], c.correlation, lattice, s));
    }

    private static BoxMoments simulate(BoxCase c, double[] mean, double[][] correlation, Lattice lattice, Scratch s) {
        Box box = box(c.lower, c.upper, correlation, 1, s);
        MemorySegment[] tightness = box.lower().clone();
        Arrays.setAll(box.lower(), k -> s.constant(c.lower[k] - mean[k], 1));
        return LatticeBoxes.moments(box, tightness, tags(s), lattice, 1, s);
    }

    private static Box box(double[] lower, double[] upper, double[][] correlation, int rows, Scratch s) {
        Box box = new Box(new MemorySegment[lower.length], new MemorySegment[lower.length], correlation, rows);
        for (int k = 0; k < lower.length; k++) {
            box.lower()[k] = s.constant(lower[k], rows);
            box.width()[k] = upper[k] == OPEN ? null : s.constant(upper[k] - lower[k], rows);
        }
        return box;
    }

    private static MemorySegment tags(Scratch s) {
        MemorySegment tags = s.take();
        for (int row = 0; row < Columns.ROWS; row++) {
            tags.setAtIndex(JAVA_LONG, row, Counters.tag(row));
        }
        return tags;
    }

    private static List<BoxCase> region(String name) throws IOException {
        return BoxCase.all().stream().filter(c -> c.region.equals(name)).toList();
    }

    private static Scratch scratch(Kernel kernel) {
        return new Scratch(Machine.of(kernel, false).loops(), Arena.ofAuto());
    }
}
