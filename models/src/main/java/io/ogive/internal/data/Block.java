package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Up to {@link Columns#ROWS} rows, off the heap and by column. They share a pattern, or each has its own codes. */
public final class Block {
    public final Pattern pattern;
    public final int rows;

    /** Doubles from one column to the next. */
    public final int stride;

    /** The sum of the weights, or the number of rows. */
    public final double weight;

    /** Null when every weight is 1. */
    public final @Nullable MemorySegment weights;

    /** Each row's cell of the clusters, as a long from 0; null without clusters. */
    public final @Nullable MemorySegment clusters;

    /** Each row's unit as a long from 0; null without a panel. */
    public final @Nullable MemorySegment units;

    /** Each row's tag for random numbers, which follows from its index in the data. */
    public final MemorySegment tags;

    /** A column of shorts for each equation, with each row's code; null unless the block is packed by row. */
    public final @Nullable MemorySegment codes;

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
            MemorySegment[][] slots,
            @Nullable MemorySegment codes) {
        this.codes = codes;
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
        return new Block(pattern, count, stride, sum, weights, clusters, units, tags, regressors, slots, codes);
    }

    /** A view with other weights, whose sum is given. */
    public Block weighted(MemorySegment others, double sum) {
        return new Block(pattern, rows, stride, sum, others, clusters, units, tags, regressors, slots, codes);
    }

    /** A view that shows only those cells that another pattern keeps. */
    public Block as(Pattern part) {
        return new Block(part, rows, stride, weight, weights, clusters, units, tags, regressors, slots, codes);
    }

    /** Stands for so many rows that are on other machines. It has their count and their weight, and no columns. */
    static Block outline(Pattern pattern, int rows, double weight, boolean weighted) {
        MemorySegment none = MemorySegment.NULL;
        return new Block(
                pattern,
                rows,
                0,
                weight,
                weighted ? none : null,
                null,
                null,
                none,
                new MemorySegment[0],
                new MemorySegment[0][],
                null);
    }

    /** Gives each cluster a new number, in place. */
    void renumberClusters(int[] numbers) {
        for (int row = 0; clusters != null && row < rows; row++) {
            clusters.setAtIndex(JAVA_LONG, row, numbers[(int) clusters.getAtIndex(JAVA_LONG, row)]);
        }
    }

    /** Gives an equation its own copy of any regressors that it shares with an earlier one. */
    void unshare(int equation, SegmentAllocator allocator) {
        MemorySegment shared = regressors[equation];
        if (Arrays.stream(regressors, 0, equation).anyMatch(earlier -> earlier.address() == shared.address())) {
            regressors[equation] =
                    allocator.allocate(shared.byteSize(), Columns.ALIGNMENT).copyFrom(shared);
        }
    }

    /** What a row shows of an equation, as {@link Response#classify} names it. */
    public int code(int equation, int row) {
        return codes == null ? pattern.level(equation) : codes.getAtIndex(JAVA_SHORT, (long) equation * stride + row);
    }

    /** Whether an equation applies in a row. */
    public boolean applies(int equation, int row) {
        return pattern.applies(equation) && code(equation, row) != Response.NO_CELL;
    }

    /** The regressors of a {@link Dataset.Term} whose equation applies. */
    public MemorySegment regressors(int term) {
        return regressors[term];
    }

    /** A slot of an equation that applies. A constant slot is one column that all blocks share. */
    public MemorySegment slot(int equation, Slot slot) {
        return slots[equation][slot.index()];
    }

    /** All of them, by {@link Slot#index}. */
    public MemorySegment[] slots(int equation) {
        return slots[equation];
    }
}
