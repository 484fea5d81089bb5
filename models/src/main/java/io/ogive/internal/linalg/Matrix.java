package io.ogive.internal.linalg;

import io.ogive.blas.Blas;
import java.io.Serializable;
import java.util.Arrays;

/** A dense matrix, the size of the parameters and never of the data. Stored by column. */
public final class Matrix implements Serializable {
    /**
     * The order from which products, solves and eigenvalues go to OpenBLAS. It wins from about 16 once loaded, but loading takes
     * 190 ms and linking LAPACK 20 ms. On one AMD EPYC core, plain Java and OpenBLAS take, in ms: at order 128, 1.1 and 0.11 to
     * multiply, 1.3 and 0.3 to solve, 25 and 1.3 for eigenvectors; at 500, 78 and 6, 150 and 10, 2,000 and 27.
     */
    static final int NATIVE_FROM = 128;

    public final int rows;
    public final int columns;
    final double[] values;

    public Matrix(int rows, int columns) {
        this(rows, columns, new double[Math.multiplyExact(rows, columns)]);
    }

    private Matrix(int rows, int columns, double[] values) {
        this.rows = rows;
        this.columns = columns;
        this.values = values;
    }

    /** A copy of the values that start at {@code first}, by column. */
    public static Matrix copyOf(int rows, int columns, double[] values, int first) {
        return new Matrix(rows, columns, Arrays.copyOfRange(values, first, first + rows * columns));
    }

    public static Matrix ofRows(double[][] rows) {
        Matrix matrix = new Matrix(rows.length, rows.length == 0 ? 0 : rows[0].length);
        for (int i = 0; i < matrix.rows; i++) {
            for (int j = 0; j < matrix.columns; j++) {
                matrix.set(i, j, rows[i][j]);
            }
        }
        return matrix;
    }

    public static Matrix identity(int order) {
        return new Matrix(order, order).plusDiagonal(1);
    }

    public static Matrix filled(int order, double value) {
        Matrix matrix = new Matrix(order, order);
        Arrays.fill(matrix.values, value);
        return matrix;
    }

    public double get(int i, int j) {
        return values[i + j * rows];
    }

    public void set(int i, int j, double value) {
        values[i + j * rows] = value;
    }

    public void add(int i, int j, double value) {
        values[i + j * rows] += value;
    }

    /** Adds a matrix to as many of the first rows and columns as it has. */
    public void addLeading(Matrix other) {
        for (int j = 0; j < other.columns; j++) {
            for (int i = 0; i < other.rows; i++) {
                add(i, j, other.get(i, j));
            }
        }
    }

    public void setSymmetric(int i, int j, double value) {
        set(i, j, value);
        set(j, i, value);
    }

    public Matrix copy() {
        return new Matrix(rows, columns, values.clone());
    }

    public double[] column(int j) {
        return Arrays.copyOfRange(values, j * rows, (j + 1) * rows);
    }

    public void setColumn(int j, double[] column) {
        System.arraycopy(column, 0, values, j * rows, rows);
    }

    public double[] diagonal() {
        double[] diagonal = new double[rows];
        for (int i = 0; i < rows; i++) {
            diagonal[i] = get(i, i);
        }
        return diagonal;
    }

    public double[][] toRows() {
        Matrix transposed = transpose();
        double[][] result = new double[rows][];
        for (int i = 0; i < rows; i++) {
            result[i] = transposed.column(i);
        }
        return result;
    }

    public Matrix transpose() {
        Matrix result = new Matrix(columns, rows);
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                result.set(j, i, get(i, j));
            }
        }
        return result;
    }

    /** The given rows and columns. */
    public Matrix select(int[] rowIndices, int[] columnIndices) {
        Matrix result = new Matrix(rowIndices.length, columnIndices.length);
        for (int j = 0; j < columnIndices.length; j++) {
            for (int i = 0; i < rowIndices.length; i++) {
                result.set(i, j, get(rowIndices[i], columnIndices[j]));
            }
        }
        return result;
    }

    /** A zero in the other matrix hides a NaN in this one, so an undefined variance affects only what depends on it. */
    public Matrix times(Matrix other) {
        Blas blas = blasFor(Math.min(Math.min(rows, columns), other.columns), other);
        return new Matrix(rows, other.columns, blas.multiply(rows, columns, other.columns, values, other.values));
    }

    /** The same for finite matrices, in a loop long enough to repay loading OpenBLAS. */
    public Matrix timesOften(Matrix other) {
        Blas blas = Math.min(Math.min(rows, columns), other.columns) >= 12 ? Blas.preferred() : Blas.plain();
        return new Matrix(rows, other.columns, blas.multiply(rows, columns, other.columns, values, other.values));
    }

    /** A zero in the vector hides a NaN in the matrix. */
    public double[] times(double[] vector) {
        return Blas.plain().multiply(rows, columns, 1, values, vector);
    }

    /** OpenBLAS would turn 0 × NaN into NaN, so it takes only finite operands. */
    Blas blasFor(int order, Matrix operand) {
        return order >= NATIVE_FROM && isFinite() && operand.isFinite() ? Blas.preferred() : Blas.plain();
    }

    public Matrix times(double factor) {
        return new Matrix(rows, columns, Vectors.times(factor, values));
    }

    /** This plus a multiple of another. */
    public Matrix plus(double factor, Matrix other) {
        return new Matrix(rows, columns, Vectors.plus(values, factor, other.values));
    }

    public Matrix plusDiagonal(double value) {
        Matrix result = copy();
        for (int i = 0; i < rows; i++) {
            result.add(i, i, value);
        }
        return result;
    }

    /** A M A' for this A and a symmetric M. */
    public Matrix sandwich(Matrix meat) {
        return times(meat).times(transpose()).symmetrized();
    }

    /** D M D for this M and a diagonal D. */
    public Matrix scaled(double[] diagonal) {
        Matrix result = copy();
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                result.set(i, j, diagonal[i] * get(i, j) * diagonal[j]);
            }
        }
        return result;
    }

    public Matrix symmetrized() {
        return plus(1, transpose()).times(0.5);
    }

    /** Copies the upper triangle onto the lower one, in place. */
    public Matrix mirrorUpper() {
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < j; i++) {
                set(j, i, get(i, j));
            }
        }
        return this;
    }

    /** The trace of this matrix times another. */
    public double traceOfProduct(Matrix other) {
        double sum = 0;
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                sum += get(i, j) * other.get(j, i);
            }
        }
        return sum;
    }

    public boolean isFinite() {
        return Vectors.isFinite(values);
    }

    /** This matrix's inverse times another; not finite if it is singular. */
    public Matrix solve(Matrix right) {
        return new Matrix(rows, right.columns, blasFor(rows, right).solve(rows, values, right.columns, right.values));
    }

    /** Adds a multiple of xx', in place. */
    public void addOuterProduct(double factor, double[] x) {
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                add(i, j, factor * x[i] * x[j]);
            }
        }
    }
}
