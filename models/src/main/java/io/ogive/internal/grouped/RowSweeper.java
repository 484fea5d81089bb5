package io.ogive.internal.grouped;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.family.Cell;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.internal.normal.DoubleSweepLoops;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.SweepLoops;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The passes over the rows in a Gibbs sweep with random effects, for one chain at a time. The latent values are held as errors, in a
 * column for each strip and equation. While an equation has its turn, its column is the error less its mean given the others'.
 */
public final class RowSweeper {
    /** A lower bound that leaves a standard normal whole. */
    private static final double OPEN = -40;

    /** The statistics of a level of an ordered response, whose rows have the errors e and the positions t between its cut points. */
    public static final int ROWS = 0;

    public static final int SUM_E = 1;
    public static final int SUM_T = 2;
    public static final int SUM_TT = 3;
    public static final int SUM_TE = 4;

    /**
     * An equation at a chain's state.
     *
     * @param effects by effect and level
     * @param slopes of its error on each other equation's
     * @param sd of its error, given the others
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Turn(
            int equation, double[] theta, double[][] effects, MemorySegment[][] errors, double[] slopes, double sd) {}

    private final SweepRows rows;
    private final Layout layout;
    private final SweepColumns columns;
    private final SweepLoops loops;
    private final MemorySegment tags;
    private final MemorySegment zeros;
    private final MemorySegment ones;
    private final MemorySegment open;
    private final MemorySegment shift;
    private final MemorySegment lower;
    private final MemorySegment width;
    private final MemorySegment draws;

    public RowSweeper(SweepRows rows) {
        this.rows = rows;
        PackedData data = rows.design.data();
        SegmentAllocator allocator = data.scratch();
        layout = data.layout;
        columns = rows.columns;
        loops = rows.floats
                ? data.machine().floatLoops(allocator)
                : new DoubleSweepLoops(new Scratch(data.machine().loops(), allocator));
        tags = allocator.allocateFrom(
                JAVA_LONG, LongStream.range(0, Columns.ROWS).map(Counters::tag).toArray());
        zeros = constant(0, allocator);
        ones = constant(1, allocator);
        open = constant(OPEN, allocator);
        shift = constant(0, allocator);
        lower = constant(0, allocator);
        width = constant(0, allocator);
        draws = constant(0, allocator);
    }

    private MemorySegment constant(double value, SegmentAllocator allocator) {
        double[] values = new double[Columns.ROWS];
        Arrays.fill(values, value);
        return columns.store(values, values.length, columns.allocate(allocator, 1));
    }

    /** Zeros for the errors of one chain, by equation and strip. */
    public static MemorySegment[][] newErrors(SweepRows rows) {
        MemorySegment[][] errors = new MemorySegment[rows.grams.length][rows.strips.size()];
        for (MemorySegment[] own : errors) {
            MemorySegment all = rows.columns
                    .allocate(rows.design.data().allocator(), own.length)
                    .fill((byte) 0);
            Arrays.setAll(own, strip -> rows.columns.column(all, strip));
        }
        return errors;
    }

    /** Writes a chain's errors as doubles. */
    public static void write(SweepRows rows, MemorySegment[][] errors, DataOutput out) throws IOException {
        for (MemorySegment[] own : errors) {
            for (int s = 0; s < own.length; s++) {
                for (int i = 0; i < rows.strips.get(s).rows(); i++) {
                    out.writeDouble(rows.columns.get(own[s], i));
                }
            }
        }
    }

    public static void read(SweepRows rows, MemorySegment[][] errors, DataInput in) throws IOException {
        for (MemorySegment[] own : errors) {
            for (int s = 0; s < own.length; s++) {
                for (int i = 0; i < rows.strips.get(s).rows(); i++) {
                    rows.columns.set(own[s], i, in.readDouble());
                }
            }
        }
    }

    /** Fills an array with standard normals. */
    public void normals(long key, double[] into, int count) {
        for (int first = 0; first < count; first += Columns.ROWS) {
            int n = Math.min(Columns.ROWS, count - first);
            loops.drawAbove(Counters.key(key, first), tags, open, draws, n);
            columns.read(draws, into, first, n);
        }
    }

    /**
     * Draws an equation's errors, and returns X'e and then e'e.
     *
     * @param effect that whose Σze goes to the sums by level, or -1
     * @param slack if present, takes each of that effect's levels' least distance from a one-sided bound, in standard deviations
     */
    public double[] draw(Turn turn, long key, int effect, double[] sums, double @Nullable [] slack) {
        int j = turn.equation;
        int k = layout.columns(j);
        int[] own = effectsOf(j);
        double[] products = new double[k + 1];
        for (int s = 0; s < rows.strips.size(); s++) {
            SweepRows.Strip strip = rows.strips.get(s);
            MemorySegment errors = drawStrip(turn, own, s, Counters.key(key, s));
            if (strip.pattern().applies(j)) {
                loops.dots(strip.x()[j], Columns.ROWS, k, errors, products, 0, strip.rows());
                loops.dots(errors, Columns.ROWS, 1, errors, products, k, strip.rows());
                if (effect >= 0) {
                    addLevels(strip, strip.pattern().cell(j), errors, effect, sums, slack);
                }
            }
        }
        return products;
    }

    private void addLevels(
            SweepRows.Strip strip,
            Cell cell,
            MemorySegment errors,
            int effect,
            double[] sums,
            double @Nullable [] slack) {
        columns.scatter(errors, strip.z()[effect], levels(strip, effect), sums);
        if (slack != null && (cell == Cell.ABOVE || cell == Cell.BELOW)) {
            loops.add(1, draws, -1, lower, 0, lower, strip.rows());
            columns.least(lower, levels(strip, effect), slack);
        }
    }

    /** Draws an ordered equation's errors, and returns the statistics of each of its levels. */
    public double[][] drawPositions(Turn turn, long key) {
        int j = turn.equation;
        int[] own = effectsOf(j);
        double[][] sums = new double[layout.freeCuts(j) + 2][SUM_TE + 1];
        for (int s = 0; s < rows.strips.size(); s++) {
            SweepRows.Strip strip = rows.strips.get(s);
            if (strip.pattern().applies(j) && strip.pattern().level(j) > 0) {
                int n = strip.rows();
                int level = strip.pattern().level(j);
                MemorySegment errors = drawStrip(turn, own, s, Counters.key(key, s));
                sums[level][ROWS] += n;
                loops.dots(errors, Columns.ROWS, 1, ones, sums[level], SUM_E, n);
                if (strip.pattern().cell(j) == Cell.BETWEEN) {
                    double perWidth = turn.sd / layout.width(turn.theta, j, level);
                    loops.add(perWidth, draws, -perWidth, lower, 0, lower, n);
                    loops.dots(lower, Columns.ROWS, 1, ones, sums[level], SUM_T, n);
                    loops.dots(lower, Columns.ROWS, 1, lower, sums[level], SUM_TT, n);
                    loops.dots(lower, Columns.ROWS, 1, errors, sums[level], SUM_TE, n);
                }
            }
        }
        return sums;
    }

    /** The effects of an equation, in the order of their turns. */
    public int[] effectsOf(int equation) {
        return IntStream.range(0, rows.effects.size())
                .filter(e -> rows.effects.get(e).equation == equation)
                .toArray();
    }

    private int[] levels(SweepRows.Strip strip, int effect) {
        return strip.levels()[rows.effects.get(effect).factorIndex];
    }

    /** It leaves the standardised bounds and draws in their columns. An equation that does not apply has an unbounded error. */
    private MemorySegment drawStrip(Turn turn, int[] own, int s, long key) {
        SweepRows.Strip strip = rows.strips.get(s);
        int j = turn.equation;
        int n = strip.rows();
        Cell cell = strip.pattern().cell(j);
        MemorySegment errors = turn.errors[j][s];
        if (cell == Cell.ABSENT) {
            loops.drawAbove(key, tags, open, draws, n);
        } else {
            loops.combine(
                    withOthers(turn, s, effectsIn(turn, own, strip), shift),
                    strip.x()[j],
                    Columns.ROWS,
                    layout.columns(j),
                    turn.theta,
                    layout.firstCoefficient(j),
                    draws,
                    n);
            if (cell == Cell.POINT) {
                loops.add(1, strip.bounds()[j], -1, draws, 0, errors, n);
                return errors;
            }
            drawCensored(turn, strip, cell, key);
        }
        loops.add(cell.side() * turn.sd, draws, 0, zeros, 0, errors, n);
        return errors;
    }

    /** Takes the means in the column of the draws. */
    private void drawCensored(Turn turn, SweepRows.Strip strip, Cell cell, long key) {
        int j = turn.equation;
        int n = strip.rows();
        int level = strip.pattern().level(j);
        boolean cuts = layout.freeCuts(j) > 0;
        double scale = cell.side() / turn.sd;
        double cut = cuts ? layout.cut(turn.theta, j, Math.max(0, level - 1)) : 0;
        loops.add(scale, strip.bounds()[j], -scale, draws, scale * cut, lower, n);
        if (cell == Cell.BETWEEN) {
            loops.add(
                    scale,
                    strip.widths()[j],
                    0,
                    zeros,
                    cuts ? scale * layout.width(turn.theta, j, level) : 0,
                    width,
                    n);
            loops.drawBetween(key, tags, lower, width, draws, n);
        } else {
            loops.drawAbove(key, tags, lower, draws, n);
        }
    }

    private MemorySegment effectsIn(Turn turn, int[] own, SweepRows.Strip strip) {
        int done = 0;
        if (own.length > 1 && strip.z()[own[0]] == null && strip.z()[own[1]] == null) {
            columns.gatherBoth(
                    turn.effects[own[0]], levels(strip, own[0]), turn.effects[own[1]], levels(strip, own[1]), shift);
            done = 2;
        }
        for (; done < own.length; done++) {
            int e = own[done];
            columns.gather(done == 0 ? zeros : shift, strip.z()[e], turn.effects[e], levels(strip, e), shift);
        }
        return own.length == 0 ? zeros : shift;
    }

    /** A column plus the error's mean given the other equations': the column itself if there are none, or else the output. */
    private MemorySegment withOthers(Turn turn, int s, MemorySegment x, MemorySegment out) {
        MemorySegment sum = x;
        for (int k = 0; k < turn.slopes.length; k++) {
            if (k != turn.equation) {
                loops.add(
                        1,
                        sum,
                        turn.slopes[k],
                        turn.errors[k][s],
                        0,
                        out,
                        rows.strips.get(s).rows());
                sum = out;
            }
        }
        return sum;
    }

    /**
     * Multiplies an equation's errors by a scale, adds z times a change by level of one effect, and adds Σze of the next effect to
     * the sums by level. Unless the errors are needed again, it may leave them as they were.
     */
    public void carry(Turn turn, double scale, int from, double[] change, int to, double[] sums, boolean needed) {
        for (int s = 0; s < rows.strips.size(); s++) {
            SweepRows.Strip strip = rows.strips.get(s);
            MemorySegment errors = turn.errors[turn.equation][s];
            if (!strip.pattern().applies(turn.equation)) {
                continue;
            }
            if (!needed && strip.z()[from] == null && strip.z()[to] == null) {
                columns.carry(scale, errors, change, levels(strip, from), levels(strip, to), sums);
            } else {
                loops.add(scale, errors, 0, zeros, 0, errors, strip.rows());
                columns.gather(errors, strip.z()[from], change, levels(strip, from), errors);
                columns.scatter(errors, strip.z()[to], levels(strip, to), sums);
            }
        }
    }

    /** Ends a turn in a system: adds X times some weights and the last effect's change, if there is one, and restores the errors' means. */
    public void finish(Turn turn, double[] weights, int effect, double[] change) {
        int j = turn.equation;
        for (int s = 0; s < rows.strips.size(); s++) {
            SweepRows.Strip strip = rows.strips.get(s);
            MemorySegment errors = turn.errors[j][s];
            if (!strip.pattern().applies(j)) {
                withOthers(turn, s, errors, errors);
                continue;
            }
            loops.combine(errors, strip.x()[j], Columns.ROWS, weights.length, weights, 0, shift, strip.rows());
            if (effect >= 0) {
                columns.gather(shift, strip.z()[effect], change, levels(strip, effect), shift);
            }
            withOthers(turn, s, shift, errors);
        }
    }

    /** E'E, for the errors of all equations. */
    public Matrix crossProducts(MemorySegment[][] errors) {
        int size = errors.length;
        double[] sums = new double[size * size];
        for (int s = 0; s < rows.strips.size(); s++) {
            for (int j = 0; j < size; j++) {
                for (int i = 0; i <= j; i++) {
                    loops.dots(
                            errors[i][s],
                            Columns.ROWS,
                            1,
                            errors[j][s],
                            sums,
                            j * size + i,
                            rows.strips.get(s).rows());
                }
            }
        }
        return Matrix.copyOf(size, size, sums, 0).mirrorUpper();
    }
}
