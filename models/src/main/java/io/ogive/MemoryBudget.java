package io.ogive;

import io.ogive.internal.runtime.Ledger;
import io.ogive.internal.runtime.SpillFolder;
import io.ogive.internal.runtime.SpillingArena;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.Arena;
import java.nio.file.Path;

/**
 * How much memory outside the heap the rows may take. Rows past it go to mapped temporary files, which changes no bit of
 * any result. One budget bounds the sum over all that use it at a time, from any threads.
 *
 * {@snippet :
 * MemoryBudget budget = MemoryBudget.of(1L << 30).folder(Path.of("/scratch"));
 * Fit fit = model.fit(Fitting.defaults().memory(budget));
 * }
 *
 * <p>The files have no names, so none outlives the process. If the disk fills, the fit ends with an {@link
 * java.io.UncheckedIOException}.
 */
public final class MemoryBudget {
    private static final MemoryBudget DEFAULT = new MemoryBudget(Ledger.ofMachine(), SpillFolder.usual());

    private final Ledger ledger;
    private final SpillFolder folder;

    private MemoryBudget(Ledger ledger, SpillFolder folder) {
        this.ledger = ledger;
        this.folder = folder;
    }

    /**
     * The one budget of all fits that are given no other: two thirds of what the heap's limit leaves of the machine's or
     * container's memory. With the JVM's default heap that is half of it.
     */
    public static MemoryBudget defaults() {
        return DEFAULT;
    }

    /** A new budget. With no bytes, every row goes to a file. */
    public static MemoryBudget of(long bytes) {
        if (bytes < 0) {
            throw new BadInputException("a memory budget must be at least 0 bytes, but is " + bytes);
        }
        return new MemoryBudget(Ledger.of(bytes), DEFAULT.folder);
    }

    /** The same budget, shared with this one, with its files in a folder that exists and can be written. */
    public MemoryBudget folder(Path value) {
        return new MemoryBudget(ledger, SpillFolder.named(value));
    }

    /** Where the files go: by default the system's temporary folder, or {@code /var/tmp} if the former is in RAM. */
    public Path folder() {
        return folder.path();
    }

    /** The most bytes to hold in memory. */
    public long bytes() {
        return ledger.limit();
    }

    /**
     * Opens an arena for data of the caller's own, such as columns, that count against this budget and go to files past
     * it. Any thread may use it. Closing it gives back the memory and the disk.
     */
    public Arena openArena() {
        return new SpillingArena(ledger, folder);
    }
}
