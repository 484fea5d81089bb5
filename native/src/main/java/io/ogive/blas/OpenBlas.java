package io.ogive.blas;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import java.util.Objects;

/**
 * OpenBLAS and its LAPACKE, on one thread because the passes own the cores.
 *
 * <p>Matrices go down as plain addresses after a check of their bounds. Passing a segment would acquire its arena,
 * an atomic write that every thread of a pass would contend for; callers keep the arena open instead.
 */
@SuppressWarnings("restricted")
final class OpenBlas implements Blas {
    private static final int COLUMN_MAJOR = 102;
    private static final int AS_IS = 111;
    private static final int TRANSPOSED = 112;
    private static final byte UPPER = 'U';
    private static final byte WITH_VECTORS = 'V';

    /** OpenBLAS may order its sums by alignment, so arrays are copied to a fixed one for reproducible bits. */
    private static final int ALIGNMENT = 64;

    private static final SymbolLookup LIBRARY = load();

    private static final MethodHandle DGEMM = link(
            "cblas_dgemm",
            FunctionDescriptor.ofVoid(
                    JAVA_INT,
                    JAVA_INT,
                    JAVA_INT,
                    JAVA_INT,
                    JAVA_INT,
                    JAVA_INT,
                    JAVA_DOUBLE,
                    JAVA_LONG,
                    JAVA_INT,
                    JAVA_LONG,
                    JAVA_INT,
                    JAVA_DOUBLE,
                    JAVA_LONG,
                    JAVA_INT));

    private final String name;

    /** Linked on first use, since each handle costs start-up time. */
    private static final class Lapack {
        static final MethodHandle DPOTRF = link(
                "LAPACKE_dpotrf", FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_BYTE, JAVA_INT, ADDRESS, JAVA_INT));
        static final MethodHandle DPOTRS = link(
                "LAPACKE_dpotrs_work",
                FunctionDescriptor.of(
                        JAVA_INT, JAVA_INT, JAVA_BYTE, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, JAVA_INT));

        private Lapack() {}
    }

    /** Apart from those, since most fits need only Cholesky's factor. */
    private static final class RareLapack {
        static final MethodHandle DGESV = link(
                "LAPACKE_dgesv_work",
                FunctionDescriptor.of(
                        JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS, JAVA_INT));
        static final MethodHandle DSYEVD = link(
                "LAPACKE_dsyevd_work",
                FunctionDescriptor.of(
                        JAVA_INT, JAVA_INT, JAVA_BYTE, JAVA_BYTE, JAVA_INT, ADDRESS, JAVA_INT, ADDRESS, ADDRESS,
                        JAVA_INT, ADDRESS, JAVA_INT));

        private RareLapack() {}
    }

    OpenBlas() throws IOException {
        try {
            link("openblas_set_num_threads", FunctionDescriptor.ofVoid(JAVA_INT))
                    .invokeExact(1);
            MemorySegment text = (MemorySegment)
                    link("openblas_get_config", FunctionDescriptor.of(ADDRESS)).invokeExact();
            String configuration = text.reinterpret(Integer.MAX_VALUE).getString(0);
            name = configuration.substring(0, configuration.indexOf(' ', "OpenBLAS ".length()));
        } catch (Throwable failure) {
            throw new IOException(failure);
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public void crossProduct(
            int rows, int stride, MemorySegment a, int aColumns, MemorySegment b, int bColumns, MemorySegment c) {
        gemm(TRANSPOSED, aColumns, bColumns, rows, a, stride, b, stride, c, aColumns);
    }

    @Override
    public void product(
            int rows, int stride, MemorySegment a, int aColumns, MemorySegment b, int bColumns, MemorySegment c) {
        gemm(AS_IS, rows, bColumns, aColumns, a, stride, b, aColumns, c, stride);
    }

    private static void gemm(
            int transposeA,
            int m,
            int n,
            int k,
            MemorySegment a,
            int aStride,
            MemorySegment b,
            int bStride,
            MemorySegment c,
            int cStride) {
        if (m == 0 || n == 0) {
            return;
        }
        long aAddress = transposeA == AS_IS ? address(a, m, k, aStride) : address(a, k, m, aStride);
        long bAddress = address(b, k, n, bStride);
        long cAddress = address(c, m, n, cStride);
        try {
            DGEMM.invokeExact(
                    COLUMN_MAJOR,
                    transposeA,
                    AS_IS,
                    m,
                    n,
                    k,
                    1.0,
                    aAddress,
                    Math.max(1, aStride),
                    bAddress,
                    Math.max(1, bStride),
                    0.0,
                    cAddress,
                    cStride);
        } catch (Throwable failure) {
            throw new IllegalStateException("dgemm failed", failure);
        }
    }

    @Override
    public boolean cholesky(int order, double[] a) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment matrix = copy(a, order * order, arena);
            int info = (int) Lapack.DPOTRF.invokeExact(COLUMN_MAJOR, UPPER, order, matrix, Math.max(1, order));
            MemorySegment.copy(matrix, JAVA_DOUBLE, 0, a, 0, order * order);
            return info == 0;
        } catch (Throwable failure) {
            throw new IllegalStateException("dpotrf failed", failure);
        }
    }

    @Override
    public void choleskySolve(int order, double[] r, int columns, double[] b) {
        int stride = Math.max(1, order);
        int info;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment factor = copy(r, order * order, arena);
            MemorySegment sides = copy(b, order * columns, arena);
            info = (int) Lapack.DPOTRS.invokeExact(COLUMN_MAJOR, UPPER, order, columns, factor, stride, sides, stride);
            MemorySegment.copy(sides, JAVA_DOUBLE, 0, b, 0, order * columns);
        } catch (Throwable failure) {
            throw new IllegalStateException("dpotrs failed", failure);
        }
        if (info != 0) {
            throw new IllegalArgumentException("dpotrs refused its argument " + -info);
        }
    }

    @Override
    public double[] multiply(int rows, int inner, int columns, double[] a, double[] b) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment c = zeros(Math.multiplyExact(rows, columns), arena);
            product(rows, rows, copy(a, rows * inner, arena), inner, copy(b, inner * columns, arena), columns, c);
            return c.toArray(JAVA_DOUBLE);
        }
    }

    @Override
    public double[] solve(int order, double[] a, int columns, double[] b) {
        int stride = Math.max(1, order);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment matrix = copy(a, order * order, arena);
            MemorySegment sides = copy(b, order * columns, arena);
            MemorySegment pivots = arena.allocate(JAVA_INT, order);
            int info = (int)
                    RareLapack.DGESV.invokeExact(COLUMN_MAJOR, order, columns, matrix, stride, pivots, sides, stride);
            // A double with every bit set is NaN.
            return (info == 0 ? sides : sides.fill((byte) -1)).toArray(JAVA_DOUBLE);
        } catch (Throwable failure) {
            throw new IllegalStateException("dgesv failed", failure);
        }
    }

    /** The workspaces have the sizes that dsyevd asks for. They are ours so that their alignment is fixed. */
    @Override
    public double[] eigen(int order, double[] a) {
        int doubles = Math.toIntExact(1 + 6L * order + 2L * order * order);
        int ints = 3 + 5 * order;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment matrix = copy(a, order * order, arena);
            MemorySegment values = zeros(order, arena);
            int info = (int) RareLapack.DSYEVD.invokeExact(
                    COLUMN_MAJOR,
                    WITH_VECTORS,
                    UPPER,
                    order,
                    matrix,
                    Math.max(1, order),
                    values,
                    zeros(doubles, arena),
                    doubles,
                    arena.allocate(JAVA_INT, ints),
                    ints);
            if (info != 0) {
                return Jacobi.eigen(order, a);
            }
            MemorySegment.copy(matrix, JAVA_DOUBLE, 0, a, 0, order * order);
            return values.toArray(JAVA_DOUBLE);
        } catch (Throwable failure) {
            throw new IllegalStateException("dsyevd failed", failure);
        }
    }

    private static long address(MemorySegment matrix, int rows, int columns, int stride) {
        if (!matrix.isNative() || !matrix.scope().isAlive() || rows > stride) {
            throw new IllegalArgumentException(
                    "OpenBLAS needs a live native segment with a stride of its rows or more");
        }
        long length = columns == 0 ? 0 : (columns - 1L) * stride + rows;
        Objects.checkFromIndexSize(0, length * Double.BYTES, matrix.byteSize());
        return matrix.address();
    }

    private static MemorySegment copy(double[] values, int length, Arena arena) {
        MemorySegment segment = zeros(length, arena);
        MemorySegment.copy(values, 0, segment, JAVA_DOUBLE, 0, length);
        return segment;
    }

    private static MemorySegment zeros(int length, Arena arena) {
        return arena.allocate((long) length * Double.BYTES, ALIGNMENT);
    }

    private static MethodHandle link(String symbol, FunctionDescriptor signature) {
        return Linker.nativeLinker().downcallHandle(LIBRARY.findOrThrow(symbol), signature);
    }

    private static SymbolLookup load() {
        try {
            return NativeLibraries.loadOpenBlas();
        } catch (IOException failure) {
            throw new IllegalStateException(failure.getMessage(), failure);
        }
    }
}
