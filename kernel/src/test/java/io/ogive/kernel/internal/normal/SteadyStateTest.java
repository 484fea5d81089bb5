package io.ogive.kernel.internal.normal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import io.ogive.kernel.Jvm;
import io.ogive.kernel.Kernel;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The hot loops once they are compiled, against their first calls in a fresh JVM with the same flags. */
class SteadyStateTest {
    private static final int CALLS = 200;

    /** Many times the calls that C2 asks for, with over a minute of pauses for a busy machine to compile in. */
    private static final int ATTEMPTS = 400;

    private static List<String> freshOutput;

    @BeforeAll
    static void runAFreshJvm() throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), HotLoops.class.getName()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        try (BufferedReader reader = process.inputReader()) {
            freshOutput = reader.lines().toList();
        }
        assertEquals(0, process.waitFor(), freshOutput::toString);
    }

    @ParameterizedTest
    @MethodSource("io.ogive.kernel.Jvm#kernels")
    void theHotLoopsAllocateNothing(Kernel kernel) throws InterruptedException {
        kernel.warmUp();
        try (Arena arena = Arena.ofShared()) {
            assertEquals(0, bytesOnceCompiled(new HotLoops(kernel, arena)));
        }
    }

    @Test
    void coldAndWarmCallsGiveTheSameBits() throws InterruptedException {
        try (Arena arena = Arena.ofShared()) {
            HotLoops loops = new HotLoops(Kernel.AUTO, arena);
            Kernel.AUTO.warmUp();
            // Vectors are boxed until C2 has compiled their loop, so no allocation means compiled.
            assertEquals(0, bytesOnceCompiled(loops));
            assertEquals(List.of("digest: " + loops.run()), linesThatStart("digest: "));
        }
    }

    @Test
    void aFallbackLogsOneLineWithItsReason() {
        assumeTrue(Jvm.current() != Jvm.AVX2 || Jvm.hasVectors(), "this processor has no AVX2");
        List<String> reasons = switch (Jvm.current()) {
            case FULL_WIDTH, AVX2, BITS_128 -> List.of();
            case NO_FMA -> List.of("-XX:-UseFMA");
            case NO_INCUBATOR -> List.of("--add-modules jdk.incubator.vector");
            case NO_OPENBLAS -> List.of("is not on the class path");
        };
        List<String> logged = linesThatStart("logged: ");
        assertEquals(reasons.size(), logged.size(), logged::toString);
        for (String reason : reasons) {
            assertTrue(logged.getFirst().contains(reason), logged::toString);
        }
    }

    private static List<String> linesThatStart(String prefix) {
        return freshOutput.stream().filter(line -> line.startsWith(prefix)).toList();
    }

    /** The bytes that the last batch of calls allocated. Batches go on until that is none. */
    private static long bytesOnceCompiled(HotLoops loops) throws InterruptedException {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        assertTrue(threads.isThreadAllocatedMemoryEnabled());
        long bytes = -1;
        for (int attempt = 0; attempt < ATTEMPTS && bytes != 0; attempt++) {
            // On a busy machine, more calls would only take the processor from the compiler.
            Thread.sleep(Math.min(20 * attempt, 200));
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int call = 0; call < CALLS; call++) {
                loops.run();
            }
            bytes = threads.getCurrentThreadAllocatedBytes() - before;
        }
        return bytes;
    }
}
