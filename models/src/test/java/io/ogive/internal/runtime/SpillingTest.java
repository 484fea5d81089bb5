package io.ogive.internal.runtime;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ogive.MemoryBudget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The kernel's list of this process's mappings tells what went to disk. */
@EnabledOnOs(OS.LINUX)
class SpillingTest {
    private static final long MIB = 1 << 20;

    @TempDir
    Path folder;

    private List<String> mappings() throws IOException {
        String name = folder.toRealPath().toString();
        return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains(name))
                .toList();
    }

    @Test
    void oneBudgetBoundsAllItsArenasAndClosingGivesItBack() throws IOException {
        MemoryBudget budget = MemoryBudget.of(3 * MIB).folder(folder);
        try (Arena second = budget.openArena()) {
            try (Arena first = budget.folder(folder).openArena()) {
                first.allocate(2 * MIB);
                second.allocate(MIB);
                assertEquals(List.of(), mappings());
                second.allocate(MIB);
                assertEquals(1, mappings().size());
                assertTrue(mappings().getFirst().endsWith("(deleted)"));
            }
            second.allocate(2 * MIB);
            assertEquals(1, mappings().size());
        }
        assertEquals(List.of(), mappings());
    }

    @Test
    void segmentsAreZeroedAlignedApartAndInFewMappings() throws IOException {
        List<MemorySegment> segments = new ArrayList<>();
        try (Arena arena = MemoryBudget.of(0).folder(folder).openArena()) {
            for (int i = 0; i < 3_000; i++) {
                long alignment = 1L << (i % 15);
                MemorySegment segment = arena.allocate(1 + 7L * i, alignment);
                assertEquals(0, segment.address() % alignment);
                assertEquals(-1, segment.mismatch(MemorySegment.ofArray(new byte[1 + 7 * i])));
                segments.add(segment.fill((byte) (i | 1)));
            }
            for (int i = 0; i < segments.size(); i++) {
                assertEquals((byte) (i | 1), segments.get(i).get(JAVA_BYTE, 7L * i));
            }
            assertTrue(mappings().size() < 40);
            if (SpillFile.class.getModule().isNativeAccessEnabled()) {
                assertEquals(
                        Arena.ofAuto().allocate(1).getClass(),
                        segments.getLast().getClass());
            }
        }
        assertThrows(IllegalStateException.class, () -> segments.getLast().get(JAVA_BYTE, 0));
    }

    /** The file is sparse, which spares the test 16 GiB of writing. */
    @Test
    void offsetsPassTwoToThe31Doubles() throws IOException {
        long index = (1L << 31) + 5;
        try (FileChannel file = SpillFile.create(folder);
                Arena arena = Arena.ofShared()) {
            MemorySegment values = SpillFile.map(file, (index + 1) * Double.BYTES, arena);
            values.setAtIndex(JAVA_DOUBLE, index, 1.5);
            ByteBuffer stored = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.nativeOrder());
            assertEquals(Double.BYTES, file.read(stored, index * Double.BYTES));
            assertEquals(1.5, stored.getDouble(0));
            assertEquals(0, values.getAtIndex(JAVA_DOUBLE, 5));
        }
    }

    @Test
    void aFolderThatIsGoneIsNamed() throws IOException {
        Path gone = Files.createDirectory(folder.resolve("gone"));
        try (Arena arena = MemoryBudget.of(0).folder(gone).openArena()) {
            Files.delete(gone);
            UncheckedIOException failure = assertThrows(UncheckedIOException.class, () -> arena.allocate(8));
            assertTrue(String.valueOf(failure.getMessage()).contains(gone + ": there is no such folder"));
        }
    }

    @Test
    void anInterruptIsNotBlamedOnTheDisk() {
        try (Arena arena = MemoryBudget.of(0).folder(folder).openArena()) {
            Thread.currentThread().interrupt();
            assertThrows(CancellationException.class, () -> arena.allocate(8));
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void aFolderInRamGivesWayToOneOnDisk() throws IOException {
        Path ram = Path.of("/dev/shm");
        assumeTrue(Files.isDirectory(ram) && Files.getFileStore(ram).type().equals("tmpfs"));
        assumeTrue(!Files.getFileStore(folder).type().equals("tmpfs"));
        assertEquals(folder, SpillFolder.onDisk(ram, folder));
        assertEquals(folder, SpillFolder.onDisk(folder, ram));
        assertEquals(ram, SpillFolder.onDisk(ram, folder.resolve("absent")));
    }

    @Test
    void theDefaultLeavesRoomForTheHeap() {
        assertEquals(6_000 * MIB, Ledger.share(12_000 * MIB, 3_000 * MIB));
        assertEquals(2_000 * MIB, Ledger.share(12_000 * MIB, 9_000 * MIB));
        assertEquals(1_500 * MIB, Ledger.share(12_000 * MIB, 20_000 * MIB));
        assertFalse(Ledger.ofMachine().take(Long.MAX_VALUE / 2));
        assertTrue(Ledger.ofMachine().take(64 * MIB));
    }

    @Test
    void aBudgetLargerThanTheMachineStillSpills() {
        Ledger ledger = Ledger.of(Long.MAX_VALUE);
        assertFalse(ledger.take(Long.MAX_VALUE / 2));
        assertTrue(ledger.take(64 * MIB));
    }
}
