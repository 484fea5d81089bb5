package io.ogive;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.nio.file.StandardOpenOption.READ;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Estimators;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** The caller's memory as columns. */
class SegmentsTest {
    private static final Estimators.Rows ROWS = new Estimators.Rows(10_000, 3);
    private static final Fitting THREADS =
            Fitting.defaults().kernel(Kernel.SCALAR).threads(3);

    @Test
    void everyKindOfSegmentGivesTheBitsOfAnArray(@TempDir Path folder) throws IOException {
        MemorySegment heap = MemorySegment.ofArray(ROWS.censored);
        byte[] bytes = new byte[(int) heap.byteSize()];
        MemorySegment.ofArray(bytes).copyFrom(heap);
        List<Parameter> expected = ROWS.tobit().fit(THREADS).parameters();
        try (Arena confined = Arena.ofConfined();
                Arena shared = Arena.ofShared();
                FileChannel file = FileChannel.open(Files.write(folder.resolve("y"), bytes), READ)) {
            for (MemorySegment y : List.of(
                    heap.asReadOnly(),
                    MemorySegment.ofArray(bytes),
                    confined.allocateFrom(JAVA_DOUBLE, ROWS.censored),
                    shared.allocateFrom(JAVA_DOUBLE, ROWS.censored),
                    confined.allocate(bytes.length + 3).asSlice(3).copyFrom(heap),
                    file.map(FileChannel.MapMode.READ_ONLY, 0, bytes.length, confined))) {
                assertEquals(expected, model(y).fit(THREADS).parameters());
            }
        }
    }

    @Test
    void aResultOutlivesTheColumnsAndTheModelDoesNot() {
        Tobit model;
        Fit fit;
        try (Arena arena = Arena.ofConfined()) {
            model = model(arena.allocateFrom(JAVA_DOUBLE, ROWS.censored));
            fit = model.fit(THREADS);
            CompletableFuture.runAsync(
                            () -> assertRefused("confined to another thread", model::fit),
                            task -> new Thread(task).start())
                    .join();
        }
        assertEquals(ROWS.tobit().fit(THREADS).parameters(), fit.parameters());
        assertRefused("arena is closed", model::fit);
    }

    @Test
    void whatHoldsNoDoublesIsRefused() {
        assertRefused("12 bytes", () -> Column.of(MemorySegment.ofArray(new byte[12])));
        assertRefused("float[]", () -> Column.of(MemorySegment.ofArray(new float[4])));
        assertRefused("long[]", () -> Column.of(MemorySegment.ofArray(new long[4])));
    }

    private static Tobit model(MemorySegment y) {
        return Tobit.of(Column.of(y), Regressors.of(ROWS.x)).lower(0);
    }

    private static void assertRefused(String cause, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
