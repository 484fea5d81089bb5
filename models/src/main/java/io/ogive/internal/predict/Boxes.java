package io.ogive.internal.predict;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.normal.Box;
import io.ogive.kernel.internal.normal.BoxMoments;
import io.ogive.kernel.internal.normal.ExactBoxes;
import io.ogive.kernel.internal.normal.Lattice;
import io.ogive.kernel.internal.normal.LatticeBoxes;
import io.ogive.kernel.internal.normal.Ranges;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The kernel's probabilities and means of standard normal boxes, on arrays of up to {@link #ROWS} rows. Threads may share it. */
final class Boxes {
    static final int ROWS = Columns.ROWS;

    /** Below this many rows, compiling the vector loops costs more than it saves. */
    private static final long LARGE = 20_000;

    /** For boxes of over three dimensions. */
    private static final int LATTICE_POINTS = 2_048;

    /**
     * Idle scratch space, for the scalar and the vector loops. A call borrows one, so that threads do not share columns, and so
     * that scoring a row does not take direct memory that only a collection would give back.
     */
    private static final Queue<Scratch> IDLE_SCALAR = idleQueue();

    private static final Queue<Scratch> IDLE_VECTOR = idleQueue();

    private final Machine machine;
    private final Map<Integer, Lattice> lattices = new ConcurrentHashMap<>();

    /** The log probability of each row's box, and the mean in it of the first coordinate. */
    @SuppressWarnings("ArrayRecordComponent")
    record Mass(double[] log, double[] mean) {
        Mass(int n) {
            this(new double[n], new double[n]);
        }
    }

    /** A range's probability, and over that the densities at its ends. */
    @SuppressWarnings("ArrayRecordComponent")
    record Faces(double[] probability, double[] lower, double[] upper) {}

    /** An orthant's log probability, and the means and covariances in it, with the row as the last index. */
    @SuppressWarnings("ArrayRecordComponent")
    record Orthant(double[] log, double[][] mean, double[][][] covariance) {}

    /** Which ends of a range are finite. */
    private enum Ends {
        NONE,
        LOWER,
        UPPER,
        BOTH
    }

    Boxes(long rows) {
        machine = Machine.of(Kernel.AUTO, rows >= LARGE);
    }

    private static Queue<Scratch> idleQueue() {
        return new ArrayBlockingQueue<>(Math.max(16, 2 * Runtime.getRuntime().availableProcessors()));
    }

    /** Each coordinate lies above its lower limit, which is finite. */
    Mass orthant(double[][] lower, double[][] correlation, int n) {
        return box(lower, null, correlation, n);
    }

    /**
     * A standard normal lies between two limits, and another, if there is one, above its floor. An empty range has log
     * probability -∞, and a NaN gives NaN.
     */
    Mass range(double[] lower, double[] upper, double @Nullable [] floor, double[] rho) {
        if (floor == null || Arrays.stream(rho).allMatch(value -> value == rho[0])) {
            return range(lower, upper, floor, floor == null || rho.length == 0 ? 0 : rho[0]);
        }
        // The kernel takes one correlation for all the rows of a call.
        Mass all = new Mass(lower.length);
        IntStream.range(0, rho.length)
                .boxed()
                .collect(Collectors.groupingBy(row -> rho[row]))
                .forEach((value, rows) -> {
                    Mass part = range(pick(lower, rows), pick(upper, rows), pick(floor, rows), value);
                    for (int i = 0; i < rows.size(); i++) {
                        all.log[rows.get(i)] = part.log[i];
                        all.mean[rows.get(i)] = part.mean[i];
                    }
                });
        return all;
    }

    private static double[] pick(double[] values, List<Integer> rows) {
        return rows.stream().mapToDouble(row -> values[row]).toArray();
    }

    private Mass range(double[] lower, double[] upper, double @Nullable [] floor, double rho) {
        int n = lower.length;
        Mass all = new Mass(n);
        int[][] rows = new int[Ends.values().length][n];
        int[] counts = new int[rows.length];
        for (int row = 0; row < n; row++) {
            if (Double.isNaN(lower[row]) || Double.isNaN(upper[row]) || (floor != null && Double.isNaN(floor[row]))) {
                all.log[row] = Double.NaN;
                all.mean[row] = Double.NaN;
            } else if (lower[row] >= upper[row]) {
                all.log[row] = Double.NEGATIVE_INFINITY;
            } else {
                int kind = (Double.isFinite(lower[row]) ? 1 : 0) + (Double.isFinite(upper[row]) ? 2 : 0);
                rows[kind][counts[kind]++] = row;
            }
        }
        int kind = 0;
        for (Ends ends : Ends.values()) {
            if (counts[kind] > 0 && (ends != Ends.NONE || floor != null)) {
                fill(ends, Arrays.copyOf(rows[kind], counts[kind]), lower, upper, floor, rho, all);
            }
            kind++;
        }
        return all;
    }

    private void fill(
            Ends ends, int[] rows, double[] lower, double[] upper, double @Nullable [] floor, double rho, Mass all) {
        int n = rows.length;
        double[] start = new double[n];
        double[] width = new double[n];
        double[] other = new double[n];
        for (int i = 0; i < n; i++) {
            start[i] = ends == Ends.UPPER ? -upper[rows[i]] : lower[rows[i]];
            width[i] = upper[rows[i]] - lower[rows[i]];
            other[i] = floor == null ? 0 : floor[rows[i]];
        }
        // A range that is open below is reflected. With no ends, the mean is the regression on the other coordinate.
        double factor = ends == Ends.NONE ? rho : ends == Ends.UPPER ? -1 : 1;
        boolean pair = floor != null && ends != Ends.NONE;
        Mass mass = box(
                pair ? new double[][] {start, other} : new double[][] {ends == Ends.NONE ? other : start},
                ends == Ends.BOTH ? width : null,
                pair ? new double[][] {{1, factor * rho}, {factor * rho, 1}} : new double[][] {{1}},
                n);
        for (int i = 0; i < n; i++) {
            all.log[rows[i]] = mass.log[i];
            all.mean[rows[i]] = factor * mass.mean[i];
        }
    }

    /** Of standard normal ranges that are not empty. An end may be infinite. */
    Faces faces(double[] lower, double[] upper) {
        int n = lower.length;
        Scratch scratch = borrow();
        boolean noUpper = upper[0] == Double.POSITIVE_INFINITY && RowSums.isConstant(upper);
        boolean noLower = lower[0] == Double.NEGATIVE_INFINITY && RowSums.isConstant(lower);
        boolean oneSided = noUpper ? isFinite(lower) : noLower && isFinite(upper);
        Ranges ranges = scratch.ranges;
        if (oneSided) {
            ranges.above(column(noUpper ? lower : Vectors.times(-1, upper), n, scratch), n);
        } else {
            MemorySegment a = column(lower, n, scratch);
            MemorySegment b = column(upper, n, scratch);
            ranges.between(a, b, scratch.add(1, b, -1, a, n), n);
        }
        MemorySegment probability = scratch.take();
        scratch.loops.exp(ranges.logMass, probability, n);
        Faces faces = new Faces(
                array(probability, n),
                noLower ? new double[n] : array(oneSided ? ranges.mean : ranges.lowerDensity, n),
                noUpper ? new double[n] : array(oneSided ? ranges.mean : ranges.upperDensity, n));
        idle().offer(scratch);
        return faces;
    }

    private static boolean isFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    /** Each coordinate, of which there may be none, lies above its lower limit. */
    Orthant moments(double[][] lower, double[][] correlation, int n) {
        int size = lower.length;
        if (size == 0) {
            return new Orthant(new double[n], new double[0][], new double[0][][]);
        }
        Scratch scratch = borrow();
        BoxMoments moments = moments(lower, null, correlation, n, scratch);
        Orthant orthant = new Orthant(array(moments.logMass(), n), new double[size][], new double[size][size][]);
        for (int a = 0; a < size; a++) {
            orthant.mean[a] = array(moments.mean()[a], n);
            for (int b = 0; b < size; b++) {
                orthant.covariance[a][b] = array(moments.covariance()[a][b], n);
            }
        }
        idle().offer(scratch);
        return orthant;
    }

    private Mass box(double[][] lower, double @Nullable [] firstWidth, double[][] correlation, int n) {
        Scratch scratch = borrow();
        BoxMoments moments = moments(lower, firstWidth, correlation, n, scratch);
        Mass mass = new Mass(array(moments.logMass(), n), array(moments.mean()[0], n));
        idle().offer(scratch);
        return mass;
    }

    private BoxMoments moments(
            double[][] lower, double @Nullable [] firstWidth, double[][] correlation, int n, Scratch scratch) {
        int size = lower.length;
        Box box = new Box(new MemorySegment[size], new MemorySegment[size], correlation, n);
        Arrays.setAll(box.lower(), k -> column(lower[k], n, scratch));
        box.width()[0] = firstWidth == null ? null : column(firstWidth, n, scratch);
        return ExactBoxes.covers(box) ? new ExactBoxes(scratch).moments(box) : simulated(box, scratch);
    }

    private Queue<Scratch> idle() {
        return machine.vectors() ? IDLE_VECTOR : IDLE_SCALAR;
    }

    private Scratch borrow() {
        Scratch scratch =
                Objects.requireNonNullElseGet(idle().poll(), () -> new Scratch(machine.loops(), Arena.ofAuto()));
        scratch.reset();
        return scratch;
    }

    private static double[] array(MemorySegment column, int n) {
        double[] values = new double[n];
        MemorySegment.copy(column, JAVA_DOUBLE, 0, values, 0, n);
        return values;
    }

    /** Every row has the same points in the same order, so that the result is a smooth function of the box alone. */
    private BoxMoments simulated(Box box, Scratch scratch) {
        MemorySegment tags = scratch.take();
        for (int row = 0; row < box.rows(); row++) {
            tags.setAtIndex(JAVA_LONG, row, 0);
        }
        MemorySegment[] tightness = new MemorySegment[box.size()];
        Arrays.fill(tightness, scratch.ones);
        Lattice lattice = lattices.computeIfAbsent(box.size(), size -> new Lattice(LATTICE_POINTS, size - 1));
        return LatticeBoxes.moments(box, tightness, tags, lattice, 1, scratch);
    }

    /** The lanes that pad the last vector repeat the last row. */
    private static MemorySegment column(double[] values, int n, Scratch scratch) {
        MemorySegment column = scratch.take();
        MemorySegment.copy(values, 0, column, JAVA_DOUBLE, 0, n);
        for (int row = n; row < Columns.padded(n); row++) {
            Columns.set(column, row, values[n - 1]);
        }
        return column;
    }
}
