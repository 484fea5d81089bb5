package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.internal.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Up to {@link Columns#ROWS} rows of one pattern, off the heap and by column. */
public final class Block {
    public final Pattern pattern;
    public final int rows;

    /** Doubles from one column to the next. */
    public final int stride;

    /** The sum of the weights, or the number of rows. */
    public final double weight;

    /** Null when every weight is 1. */
    public final @Nullable MemorySegment weights;

    /** Each row's cluster as a long from 0; null without clusters. */
    public final @Nullable MemorySegment clusters;

    /** Each row's unit as a long from 0; null without a panel. */
    public final @Nullable MemorySegment units;

    /** Each row's tag for random numbers, which follows from its place in the data. */
    public final MemorySegment tags;

    private final MemorySegment[] regressors;
    private final MemorySegment[][] slots;

    Block(
            Pattern pattern,
            int rows,
            int stride,
            double weight,
            @Nullable MemorySegment weights,
            @Nullable MemorySegment clusters,
            @Nullable MemorySegment units,
            MemorySegment tags,
            MemorySegment[] regressors,
            MemorySegment[][] slots) {
        this.pattern = pattern;
        this.rows = rows;
        this.stride = stride;
        this.weight = weight;
        this.weights = weights;
        this.clusters = clusters;
        this.units = units;
        this.tags = tags;
        this.regressors = regressors;
        this.slots = slots;
    }

    /** A view of the first rows, with their weights as they are. */
    Block head(int count) {
        double sum = 0;
        for (int row = 0; row < count; row++) {
            sum += weights == null ? 1 : Columns.get(weights, row);
        }
        return new Block(pattern, count, stride, sum, weights, clusters, units, tags, regressors, slots);
    }

    /** A view with other weights, whose sum is given. */
    public Block weighted(MemorySegment others, double sum) {
        return new Block(pattern, rows, stride, sum, others, clusters, units, tags, regressors, slots);
    }

    /** A view that shows only those cells that another pattern keeps. */
    public Block as(Pattern part) {
        return new Block(part, rows, stride, weight, weights, clusters, units, tags, regressors, slots);
    }

    /** A copy of some rows of a panel, without clusters, whose units take new numbers. */
    Block copy(int[] taken, LongUnaryOperator renumbered, SegmentAllocator allocator) {
        int shorter = Columns.padded(taken.length);
        UnaryOperator<MemorySegment> gather = matrix -> {
            long columns = matrix.byteSize() / Double.BYTES / stride;
            MemorySegment copy = allocator.allocate(columns * shorter * Double.BYTES, Columns.ALIGNMENT);
            for (long c = 0; c < columns; c++) {
                for (int i = 0; i < taken.length; i++) {
                    copy.setAtIndex(JAVA_LONG, c * shorter + i, matrix.getAtIndex(JAVA_LONG, c * stride + taken[i]));
                }
            }
            return copy;
        };
        MemorySegment[] x = new MemorySegment[regressors.length];
        MemorySegment[][] kept = new MemorySegment[slots.length][];
        for (int j = 0; j < x.length; j++) {
            if (pattern.applies(j)) {
                x[j] = gather.apply(regressors[j]);
                kept[j] = Arrays.stream(slots[j])
                        .map(slot -> gather.apply(Columns.slice(slot, stride, 0, 1)))
                        .toArray(MemorySegment[]::new);
            }
        }
        MemorySegment numbers = gather.apply(Objects.requireNonNull(units));
        for (int i = 0; i < taken.length; i++) {
            numbers.setAtIndex(JAVA_LONG, i, renumbered.applyAsLong(numbers.getAtIndex(JAVA_LONG, i)));
        }
        MemorySegment w = weights == null ? null : gather.apply(weights);
        return new Block(pattern, taken.length, shorter, 0, w, null, numbers, gather.apply(tags), x, kept)
                .head(taken.length);
    }

    /** The regressors of an equation that applies. */
    public MemorySegment regressors(int equation) {
        return regressors[equation];
    }

    /** A slot of an equation that applies. A constant slot is one column that all blocks share. */
    public MemorySegment slot(int equation, Slot slot) {
        return slots[equation][slot.index()];
    }
}
