package io.ogive.internal.grouped;

import io.ogive.internal.data.Design;
import io.ogive.internal.data.Packer;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.data.RowCopies;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Slot;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the rows for Gibbs sweeps with random effects. It is in the order of the largest factor's levels, so that a sweep reads
 * their effects in turn, and a row of weight w is held w times.
 */
public final class SweepRows {
    /** A block takes its rows from so many runs in turn, so that the additions to one level's sum do not wait for each other. */
    private static final int RUNS = 8;

    /** Past this many internal units, a float has too few digits for the distance from a bound. */
    private static final double FAR = 256;

    /**
     * Up to {@link Columns#ROWS} rows of one pattern.
     *
     * @param x by equation, its regressors
     * @param bounds by equation, each row's bound less its offset; for a categorical one, without the cut point
     * @param levels by factor
     * @param z by effect, as in {@link #effects}; null for an intercept
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Strip(
            Pattern pattern,
            int rows,
            MemorySegment[] x,
            MemorySegment[] bounds,
            MemorySegment[] widths,
            int[][] levels,
            double[] @Nullable [] z) {}

    public final RandomDesign design;
    public final boolean floats;

    /** Every factor's components, the largest factor's first. */
    public final List<EffectSums> effects = new ArrayList<>();

    /** X'X by equation, of the regressors as they were rounded. */
    public final Matrix[] grams;

    final SweepColumns columns;
    final List<Strip> strips = new ArrayList<>();

    private final PackedData data;
    private final RowCopies copies;
    private final MemorySegment zeros;
    private long count;

    public SweepRows(RandomDesign design, boolean floats) {
        this.design = design;
        this.floats = floats;
        data = design.data();
        Packer.requireRepeatable(data.dataset.isWeighted() ? data.dataset.weight() : 0);
        columns = new SweepColumns(floats);
        copies = new RowCopies(data.dataset, data.allocator());
        zeros = columns.allocate(data.allocator(), 1).fill((byte) 0);
        grams = new Matrix[data.layout.equations];
        Arrays.setAll(grams, j -> new Matrix(data.layout.columns(j), data.layout.columns(j)));
        Stream.concat(Stream.of(design.largest()), design.factors().stream())
                .distinct()
                .forEach(factor ->
                        IntStream.range(0, factor.size()).forEach(c -> effects.add(new EffectSums(design, factor, c))));
        int[][] waiting = new int[data.dataset.patterns().size()][Columns.ROWS];
        int[] counts = new int[waiting.length];
        for (int row : design.largest().grouping.order()) {
            int pattern = copies.blockOf(row).pattern.index;
            for (long copy = (long) design.rows().weight(row); copy > 0; copy--) {
                waiting[pattern][counts[pattern]++] = row;
                if (counts[pattern] == Columns.ROWS) {
                    add(waiting[pattern], Columns.ROWS);
                    counts[pattern] = 0;
                }
            }
        }
        for (int pattern = 0; pattern < counts.length; pattern++) {
            if (counts[pattern] > 0) {
                add(waiting[pattern], counts[pattern]);
            }
        }
        effects.forEach(effect -> effect.finish(grams[effect.equation]));
    }

    /** Whether every bound and offset is near enough for floats. */
    public static boolean suitsFloats(PackedData data) {
        return data.runner
                        .run(Pass.of(1, (block, w, far) -> {
                            for (int j = 0; j < data.layout.equations; j++) {
                                for (Slot slot :
                                        block.pattern.applies(j) ? List.of(Slot.BOUND, Slot.OFFSET) : List.<Slot>of()) {
                                    far[0] += block.rows
                                            - w.loops.firstOutside(block.slot(j, slot), -FAR, FAR, 0, block.rows);
                                }
                            }
                        }))[0]
                == 0;
    }

    /** The positions among the {@link #effects} of a term's components. */
    public int[] effectsOf(RandomFactor factor, RandomFactor.Term term) {
        int first = effects.stream().map(effect -> effect.factor).toList().indexOf(factor) + term.from();
        return Vectors.range(first, first + term.size());
    }

    /** The rows, with their copies. */
    public long count() {
        return count;
    }

    private void add(int[] inOrder, int n) {
        Call.stopIfInterrupted();
        int[] rows = new int[n];
        int run = Math.ceilDiv(n, RUNS);
        for (int first = 0, next = 0; first < run; first++) {
            for (int i = first; i < n; i += run) {
                rows[next++] = inOrder[i];
            }
        }
        int equations = grams.length;
        Strip strip = new Strip(
                copies.blockOf(rows[0]).pattern,
                n,
                new MemorySegment[equations],
                new MemorySegment[equations],
                new MemorySegment[equations],
                new int[design.factors().size()][n],
                new double[effects.size()][]);
        for (int f = 0; f < strip.levels.length; f++) {
            int[] levels = design.factors().get(f).grouping.levels;
            for (int i = 0; i < n; i++) {
                strip.levels[f][i] = levels[rows[i]];
            }
        }
        for (int j = 0; j < equations; j++) {
            if (strip.pattern.applies(j)) {
                addRegressors(rows, j, strip);
                addBounds(rows, j, strip);
            }
        }
        strips.add(strip);
        count += n;
    }

    private void addRegressors(int[] rows, int j, Strip strip) {
        double[][] x = new double[grams[j].rows][];
        strip.x[j] = columns.allocate(data.allocator(), x.length);
        for (int c = 0; c < x.length; c++) {
            x[c] = Arrays.copyOf(copies.read(rows, block -> block.regressors(j), c), rows.length);
            columns.store(x[c], rows.length, columns.column(strip.x[j], c));
            for (int k = 0; k <= c; k++) {
                grams[j].setSymmetric(k, c, grams[j].get(k, c) + Vectors.dot(x[k], x[c]));
            }
        }
        for (int e = 0; e < effects.size(); e++) {
            EffectSums effect = effects.get(e);
            if (effect.equation == j) {
                RandomFactor.Component component = effect.factor.components.get(effect.component);
                double[] z = component.valuesIn(rows);
                strip.z[e] = component.z() == null ? null : z;
                effect.add(strip.levels[effect.factorIndex], z, x);
            }
        }
    }

    private void addBounds(int[] rows, int j, Strip strip) {
        Design own = data.design(j);
        strip.bounds[j] = zeros;
        if (own.response().hasUnits() || own.hasOffset()) {
            double[] offsets =
                    copies.read(rows, block -> block.slot(j, Slot.OFFSET), 0).clone();
            double[] bounds = Vectors.minus(copies.read(rows, block -> block.slot(j, Slot.BOUND), 0), offsets);
            strip.bounds[j] = columns.store(bounds, rows.length, columns.allocate(data.allocator(), 1));
        }
        strip.widths[j] = own.response().hasUnits() && strip.pattern.cell(j) == Cell.BETWEEN
                ? columns.store(
                        copies.read(rows, block -> block.slot(j, Slot.WIDTH), 0),
                        rows.length,
                        columns.allocate(data.allocator(), 1))
                : zeros;
    }
}
