package io.ogive.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.ogive.kernel.internal.simd.Machine;
import org.junit.jupiter.api.Test;

/** Each JVM of kernel/pom.xml must have the back end that it is there to test. */
class BackendTest {
    @Test
    void aLargeJobGetsTheExpectedKernel() {
        assumeFalse(Jvm.lacksAvx2(), "this processor has no AVX2");
        int lanes = switch (Jvm.current()) {
            case FULL_WIDTH, NO_OPENBLAS -> Math.min(8, Jvm.option("MaxVectorSize") / Double.BYTES);
            case AVX2 -> 4;
            case BITS_128 -> 2;
            case NO_FMA, NO_INCUBATOR -> 1;
        };
        Backend backend = Kernel.AUTO.backend();
        assertEquals(lanes, backend.lanes());
        assertEquals(Jvm.hasVectors() ? Kernel.VECTOR : Kernel.SCALAR, backend.kernel());
    }

    @Test
    void aLargeJobGetsTheExpectedLinearAlgebra() {
        String blas = Kernel.AUTO.backend().blas();
        assertTrue(blas.matches(Jvm.current() == Jvm.NO_OPENBLAS ? "plain Java" : "OpenBLAS [0-9.]+"), blas);
    }

    @Test
    void aSmallJobIsPlainJava() {
        assertEquals(
                new Backend(Kernel.SCALAR, 1, "plain Java"),
                Machine.of(Kernel.AUTO, false).describe());
    }

    @Test
    void aForcedVectorKernelRunsOrIsRefusedWithTheReason() {
        assumeFalse(Jvm.lacksAvx2(), "this processor has no AVX2");
        if (Jvm.hasVectors()) {
            assertEquals(Kernel.AUTO.backend(), Kernel.VECTOR.backend());
        } else {
            String message = assertThrows(BadInputException.class, Kernel.VECTOR::backend)
                    .getMessage();
            String flag = Jvm.current() == Jvm.NO_FMA ? "-XX:-UseFMA" : "--add-modules jdk.incubator.vector";
            assertTrue(message.contains(flag), message);
        }
    }
}
