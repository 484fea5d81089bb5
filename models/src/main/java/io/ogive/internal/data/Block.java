package io.ogive.internal.data;

import io.ogive.kernel.internal.Columns;
import java.lang.foreign.MemorySegment;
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
            MemorySegment tags,
            MemorySegment[] regressors,
            MemorySegment[][] slots) {
        this.pattern = pattern;
        this.rows = rows;
        this.stride = stride;
        this.weight = weight;
        this.weights = weights;
        this.clusters = clusters;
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
        return new Block(pattern, count, stride, sum, weights, clusters, tags, regressors, slots);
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
