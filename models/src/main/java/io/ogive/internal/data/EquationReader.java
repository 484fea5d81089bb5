package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.ConstantColumn;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.internal.family.Values;
import io.ogive.internal.term.ColumnMoments;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Reads one equation a chunk at a time: checks and classifies its rows, and measures its columns. */
final class EquationReader {
    /** A bit for each code with a value or two ends. A branch on the code would often be mispredicted. */
    private static final int CLOSED_CODES = (1 << Cell.POINT.code()) | (1 << Cell.BETWEEN.code());

    final EquationSpec spec;

    /** The code of each row of the chunk. */
    final int[] codes;

    /** The chunk's columns as blocks store them: the regressors of the mean and of log σ, then the slots that vary. */
    final double[][] stored;

    final List<Slot> varying = new ArrayList<>();

    /** For each slot, the column that blocks share if it is constant. {@link Design} fills it. */
    final MemorySegment[] constants = new MemorySegment[Slot.ALL.length];

    final ColumnMoments[] meanColumns;
    final ColumnMoments[] scaleColumns;

    /** The moments of the bounds, less any offset. */
    final ColumnMoments bounds = new ColumnMoments();

    /** The same for the rows with a value or two ends. An open range may have its one end anywhere. */
    final ColumnMoments closedBounds = new ColumnMoments();

    final ColumnMoments offsetMoments = new ColumnMoments();
    final long[] counts;

    private final List<Column> regressors;
    private final List<String> names;

    /** Those of the mean, and then those of log σ. */
    private final ColumnMoments[] moments;

    private final RowSource source;
    private final List<Column> inputColumns;
    private final double[][] inputs;
    private final double[] spare;
    private final int[] used;

    EquationReader(EquationSpec spec, RowSource source, int chunkRows, SegmentAllocator allocator) {
        this.spec = spec;
        this.source = source;
        regressors = spec.allRegressors();
        names = Stream.concat(spec.terms().stream(), spec.scale().terms().stream())
                .toList();
        for (Slot slot : Slot.ALL) {
            if (Double.isNaN(spec.constant(slot))) {
                varying.add(slot);
            }
            constants[slot.index()] = Columns.allocate(allocator);
        }
        inputColumns = spec.response().inputs();
        inputs = new double[inputColumns.size()][chunkRows];
        stored = new double[regressors.size() + varying.size()][chunkRows];
        codes = new int[chunkRows];
        spare = new double[chunkRows];
        used = new int[chunkRows];
        counts = new long[spec.response().codes()];
        moments = new ColumnMoments[regressors.size()];
        for (int c = 0; c < moments.length; c++) {
            moments[c] = new ColumnMoments();
        }
        meanColumns = Arrays.copyOf(moments, spec.regressors().size());
        scaleColumns = Arrays.copyOfRange(moments, meanColumns.length, moments.length);
    }

    /** All that is measured of the columns, in a fixed order. */
    List<ColumnMoments> allMoments() {
        List<ColumnMoments> all = new ArrayList<>(List.of(moments));
        all.addAll(List.of(bounds, closedBounds, offsetMoments));
        return all;
    }

    long rowsUsed() {
        long total = 0;
        for (long count : counts) {
            total += count;
        }
        return total;
    }

    /** Reads a chunk, passing over the rows whose weight is zero. */
    void read(long from, int rows, double[] weights) {
        int length = classify(from, rows, weights);
        int k = moments.length;
        for (int c = 0; c < k; c++) {
            regressors.get(c).read(from, rows, stored[c]);
            if (!moments[c].add(stored[c], used, length)) {
                refuseUnusable(names.get(c), stored[c], from, length);
            }
        }
        if (varying.contains(Slot.BOUND)) {
            System.arraycopy(stored[k + varying.indexOf(Slot.BOUND)], 0, spare, 0, rows);
        }
        Column offset = spec.offset();
        if (offset != null) {
            double[] offsets = stored[k + varying.indexOf(Slot.OFFSET)];
            offset.read(from, rows, offsets);
            refuseUnusable("the offset of " + spec.name(), offsets, from, length);
            offsetMoments.add(offsets, used, length);
            for (int row = 0; row < rows && spec.response().hasUnits(); row++) {
                spare[row] -= offsets[row];
            }
        }
        bounds.add(spare, used, length);
        if (spec.response().hasUnits()) {
            closedBounds.add(spare, used, keepClosed(length));
        }
    }

    /** Shortens {@link #used} to the rows with a value or two ends. */
    private int keepClosed(int length) {
        int closed = 0;
        for (int i = 0; i < length; i++) {
            int row = used[i];
            used[closed] = row;
            closed += (CLOSED_CODES >>> codes[row]) & 1;
        }
        return closed;
    }

    /** Returns how many rows the equation uses, and lists them in {@link #used}. */
    private int classify(long from, int rows, double[] weights) {
        spec.condition().read(from, rows, spare);
        for (int i = 0; i < inputs.length; i++) {
            Column column = inputColumns.get(i);
            // The first chunk is the longest, so a constant stays in place.
            if (from == 0 || !(column instanceof ConstantColumn)) {
                column.read(from, rows, inputs[i]);
            }
        }
        Response response = spec.response();
        double[] input = new double[inputs.length];
        double[] slots = new double[Slot.ALL.length];
        int[] slotIndices = new int[varying.size()];
        for (int s = 0; s < slotIndices.length; s++) {
            slotIndices[s] = varying.get(s).index();
        }
        int length = 0;
        for (int row = 0; row < rows; row++) {
            codes[row] = Response.NO_CELL;
            if (weights[row] == 0 || spare[row] == 0) {
                continue;
            }
            for (int i = 0; i < input.length; i++) {
                input[i] = inputs[i][row];
            }
            try {
                if (Double.isNaN(spare[row])) {
                    throw new BadInputException("has a condition that is missing (NaN)");
                }
                codes[row] = response.classify(input, slots);
            } catch (BadInputException fault) {
                throw refusal(spec.name(), String.valueOf(fault.getMessage()), from + row);
            }
            if (codes[row] != Response.NO_CELL) {
                for (int s = 0; s < slotIndices.length; s++) {
                    stored[moments.length + s][row] = slots[slotIndices[s]];
                }
                counts[codes[row]]++;
                used[length++] = row;
            }
        }
        return length;
    }

    private void refuseUnusable(String name, double[] values, long from, int length) {
        for (int i = 0; i < length; i++) {
            if (!(Math.abs(values[used[i]]) <= Values.LARGEST)) {
                throw refusal(name, Values.whyUnusable(values[used[i]]), from + used[i]);
            }
        }
    }

    private BadInputException refusal(String subject, String predicate, long row) {
        return new BadInputException(subject + " " + predicate + " (" + source.locate(row) + ")");
    }
}
