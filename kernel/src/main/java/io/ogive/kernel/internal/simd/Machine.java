package io.ogive.kernel.internal.simd;

import io.ogive.blas.Blas;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;
import java.lang.foreign.SegmentAllocator;

/** The loops and the linear algebra that one job runs on. */
public record Machine(boolean vectors, Blas blas) {
    private static final Machine PLAIN = new Machine(false, Blas.plain());

    /**
     * Resolves a caller's choice.
     *
     * @param large whether the job repays loading OpenBLAS and compiling the vector loops. It must depend on the job's
     *     size alone, so that the same job always gives the same bits
     */
    public static Machine of(Kernel kernel, boolean large) {
        return switch (kernel) {
            case VECTOR -> {
                VectorProvider.require();
                yield new Machine(true, Blas.preferred());
            }
            case SCALAR -> large ? new Machine(false, Blas.preferred()) : PLAIN;
            case AUTO -> large ? new Machine(VectorProvider.isAvailable(), Blas.preferred()) : PLAIN;
        };
    }

    /** New loops, for one thread. */
    public Loops loops() {
        return vectors ? new VectorLoops() : new ScalarLoops();
    }

    public MatrixLoops matrixLoops() {
        return vectors ? new VectorMatrixLoops() : new ScalarMatrixLoops();
    }

    /** New float loops, for one thread, with their scratch space. */
    public FloatLoops floatLoops(SegmentAllocator allocator) {
        return vectors ? VectorFloatLoops.create(allocator) : new ScalarFloatLoops(allocator);
    }

    public Backend describe() {
        return new Backend(vectors ? Kernel.VECTOR : Kernel.SCALAR, loops().lanes(), blas.name());
    }
}
