package io.ogive.kernel.internal;

import io.ogive.blas.Blas;
import io.ogive.kernel.Backend;
import io.ogive.kernel.Kernel;

/** The loops and the linear algebra that one job runs on. */
public record Machine(Loops loops, Blas blas) {
    private static final Machine PLAIN = new Machine(new ScalarLoops(), Blas.plain());

    /**
     * Resolves a caller's choice.
     *
     * @param large whether the job repays loading OpenBLAS and compiling the vector loops. It must depend on the job's
     *     size alone, so that the same job always gives the same bits
     */
    public static Machine of(Kernel kernel, boolean large) {
        return switch (kernel) {
            case VECTOR -> new Machine(VectorProvider.require(), Blas.preferred());
            case SCALAR -> large ? new Machine(PLAIN.loops, Blas.preferred()) : PLAIN;
            case AUTO -> large ? new Machine(VectorProvider.orElse(PLAIN.loops), Blas.preferred()) : PLAIN;
        };
    }

    public Backend describe() {
        return new Backend(loops.lanes() > 1 ? Kernel.VECTOR : Kernel.SCALAR, loops.lanes(), blas.name());
    }
}
