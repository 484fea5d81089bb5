package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.simd.Columns;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;

/**
 * Some rows of a block, copied to the heap for a subsample. It leaves out the clusters, which no search reads.
 *
 * @param widths each term's regressors, by its number; -1 where its equation does not apply
 * @param bits the columns one after another: each term's regressors, with a mean's slots, the tags, any weights and any units
 * @param codes each equation's, where the rows have their own
 */
@SuppressWarnings("ArrayRecordComponent")
public record Excerpt(
        int pattern, int rows, int[] widths, boolean weighted, boolean hasUnits, long[] bits, short[] codes)
        implements Serializable {

    public static Excerpt of(Block block, int[] taken, List<Design> designs) {
        int[] widths = new int[2 * designs.size()];
        for (int j = 0; j < designs.size(); j++) {
            boolean applies = block.pattern.applies(j);
            widths[j] = applies ? designs.get(j).mean.columns() : -1;
            widths[designs.size() + j] = applies ? designs.get(j).scale.columns() : -1;
        }
        List<MemorySegment> columns = new ArrayList<>();
        for (int j = 0; j < widths.length; j++) {
            for (int c = 0; c < widths[j]; c++) {
                columns.add(Columns.slice(block.regressors(j), block.stride, c, 1));
            }
            for (int s = 0; j < designs.size() && widths[j] >= 0 && s < Slot.ALL.length; s++) {
                columns.add(block.slot(j, Slot.ALL[s]));
            }
        }
        columns.add(block.tags);
        if (block.weights != null) {
            columns.add(block.weights);
        }
        if (block.units != null) {
            columns.add(block.units);
        }
        int stride = Columns.padded(taken.length);
        long[] bits = new long[columns.size() * stride];
        for (int c = 0; c < columns.size(); c++) {
            for (int i = 0; i < taken.length; i++) {
                bits[c * stride + i] = columns.get(c).getAtIndex(JAVA_LONG, taken[i]);
            }
        }
        short[] codes = new short[block.codes == null ? 0 : designs.size() * stride];
        for (int j = 0; j * stride < codes.length; j++) {
            for (int i = 0; i < taken.length; i++) {
                codes[j * stride + i] = (short) block.code(j, taken[i]);
            }
        }
        return new Excerpt(
                block.pattern.index, taken.length, widths, block.weights != null, block.units != null, bits, codes);
    }

    public Block toBlock(List<Pattern> patterns, SegmentAllocator allocator) {
        int stride = Columns.padded(rows);
        MemorySegment data = allocator.allocate((long) bits.length * Long.BYTES, Columns.ALIGNMENT);
        MemorySegment.copy(bits, 0, data, JAVA_LONG, 0, bits.length);
        MemorySegment[] regressors = new MemorySegment[widths.length];
        MemorySegment[][] slots = new MemorySegment[widths.length / 2][Slot.ALL.length];
        int next = 0;
        for (int j = 0; j < widths.length; j++) {
            if (widths[j] >= 0) {
                regressors[j] = Columns.slice(data, stride, next, widths[j]);
                next += widths[j];
                for (int s = 0; j < slots.length && s < Slot.ALL.length; s++) {
                    slots[j][s] = Columns.slice(data, stride, next++, 1);
                }
            }
        }
        MemorySegment tags = Columns.slice(data, stride, next++, 1);
        MemorySegment weights = weighted ? Columns.slice(data, stride, next++, 1) : null;
        MemorySegment units = hasUnits ? Columns.slice(data, stride, next, 1) : null;
        return new Block(
                        patterns.get(pattern),
                        rows,
                        stride,
                        0,
                        weights,
                        null,
                        units,
                        tags,
                        regressors,
                        slots,
                        codes.length == 0 ? null : allocator.allocateFrom(JAVA_SHORT, codes))
                .head(rows);
    }
}
