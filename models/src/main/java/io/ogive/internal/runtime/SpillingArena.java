package io.ogive.internal.runtime;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** A shared arena that allocates in memory whatever a ledger has room for, and the rest in pieces of mapped files. */
public final class SpillingArena implements Arena {
    private static final long SMALLEST_PIECE = 1 << 20;

    /** A process may have about 65,000 mappings, which at this size hold 64 TiB. */
    private static final long LARGEST_PIECE = 1 << 30;

    /** A new piece is this many times smaller than all before it, which bounds the disk that is reserved in vain. */
    private static final int GROWTH_DIVISOR = 16;

    /** A mapping starts on a page, and no page is smaller. */
    private static final long PAGE = 4_096;

    private final Arena arena = Arena.ofShared();
    private final Ledger ledger;
    private final SpillFolder folder;
    private long inMemory;
    private long onDisk;

    /** What is left of the last piece. */
    private MemorySegment rest = MemorySegment.NULL;

    public SpillingArena(Ledger ledger, SpillFolder folder) {
        this.ledger = ledger;
        this.folder = folder;
    }

    @Override
    public synchronized MemorySegment allocate(long bytes, long alignment) {
        if (bytes < 0 || alignment <= 0 || Long.bitCount(alignment) != 1) {
            throw new IllegalArgumentException("cannot allocate " + bytes + " bytes aligned to " + alignment);
        }
        if (!arena.scope().isAlive()) {
            throw new IllegalStateException("the arena is closed");
        }
        if (!ledger.take(bytes)) {
            return spill(bytes, alignment);
        }
        try {
            MemorySegment segment = arena.allocate(bytes, alignment);
            inMemory += bytes;
            return segment;
        } catch (RuntimeException | Error failure) {
            ledger.giveBack(bytes);
            throw failure;
        }
    }

    private MemorySegment spill(long bytes, long alignment) {
        if (bytes > rest.byteSize() - padding(alignment)) {
            long needed = Math.addExact(bytes, alignment > PAGE ? alignment : 0);
            long size = Math.max(needed, Math.clamp(onDisk / GROWTH_DIVISOR, SMALLEST_PIECE, LARGEST_PIECE));
            rest = SpillFile.allocate(folder.forSpilling(), size, arena);
            onDisk += size;
        }
        long start = padding(alignment);
        MemorySegment segment = rest.asSlice(start, bytes);
        rest = rest.asSlice(start + bytes);
        return segment;
    }

    private long padding(long alignment) {
        return -rest.address() & (alignment - 1);
    }

    @Override
    public MemorySegment.Scope scope() {
        return arena.scope();
    }

    @Override
    public synchronized void close() {
        arena.close();
        ledger.giveBack(inMemory);
    }
}
