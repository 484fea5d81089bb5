package io.ogive.kernel.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * A small matrix for each of some rows, with the rows along the lanes: element (i, j) is a column that starts
 * {@code first + i down + j across} doubles into the segment. A vector is a matrix of one column. Views share their memory.
 */
public record RowMatrices(MemorySegment data, long first, int rows, int columns, int down, int across) {
    /** Stored by column, for so many rows of data. */
    public static RowMatrices dense(MemorySegment data, int rows, int columns, int stride) {
        return new RowMatrices(data, 0, rows, columns, stride, rows * stride);
    }

    /** A single column, as matrices of one element. */
    public static RowMatrices of(MemorySegment column) {
        return new RowMatrices(column, 0, 1, 1, 0, 0);
    }

    /** The elements of a triangle of some order. */
    public static int packedSize(int order) {
        return order * (order + 1) / 2;
    }

    /** Where element (i, j) of a symmetric matrix stands in the vector of its lower triangle, row after row. */
    public static int packed(int i, int j) {
        return packedSize(Math.max(i, j)) + Math.min(i, j);
    }

    /** The column of an element, and whatever follows it. */
    public MemorySegment get(int i, int j) {
        return data.asSlice((first + (long) i * down + (long) j * across) * Double.BYTES);
    }

    public MemorySegment get(int i) {
        return get(i, 0);
    }

    /** An element in one row of the data. */
    public double value(int i, int j, int row) {
        return Columns.get(data, first + (long) i * down + (long) j * across + row);
    }

    public void set(int i, int j, int row, double value) {
        Columns.set(data, first + (long) i * down + (long) j * across + row, value);
    }

    public RowMatrices transpose() {
        return new RowMatrices(data, first, columns, rows, across, down);
    }

    public RowMatrices part(int i, int rowCount, int j, int columnCount) {
        return new RowMatrices(data, first + (long) i * down + (long) j * across, rowCount, columnCount, down, across);
    }

    public RowMatrices column(int j) {
        return part(0, rows, j, 1);
    }

    /** Row i, as a vector. */
    public RowMatrices row(int i) {
        return transpose().column(i);
    }

    public RowMatrices diagonal() {
        return new RowMatrices(data, first, rows, 1, down + across, 0);
    }

    /** The doubles from the segment's start to the end of the last element. */
    long extent(int n) {
        return first + (rows - 1L) * down + (columns - 1L) * across + Columns.padded(n);
    }
}
