package io.ogive.internal.runtime;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;

/** Counts the bytes in memory against a limit, for any number of threads. */
public final class Ledger {
    /** Any machine can spare this much, so a small job need not load the classes that tell the machine's size. */
    private static final long LEAST_DEFAULT = 32L << 20;

    private long limit;
    private boolean limitIsFinal;
    private long held;
    private long ceiling = Long.MAX_VALUE;

    private Ledger(long limit, boolean limitIsFinal) {
        this.limit = limit;
        this.limitIsFinal = limitIsFinal;
    }

    public static Ledger of(long limit) {
        return new Ledger(limit, true);
    }

    public static Ledger ofMachine() {
        return new Ledger(LEAST_DEFAULT, false);
    }

    public synchronized long limit() {
        if (!limitIsFinal) {
            long heap = Runtime.getRuntime().maxMemory();
            limit = share(machineBytes(heap), heap);
            limitIsFinal = true;
        }
        return limit;
    }

    /** A heap's limit may exceed the machine, and is seldom reached, so an eighth of the machine is always allowed. */
    static long share(long machine, long heap) {
        return Math.max(LEAST_DEFAULT, Math.max(machine / 8, (machine - heap) / 3 * 2));
    }

    /** In a container, the JVM reports the container's limit. */
    private static long machineBytes(long heap) {
        try {
            return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)
                    .getTotalMemorySize();
        } catch (LinkageError noManagementModule) {
            // The default heap is a quarter of the machine.
            return 4 * heap;
        }
    }

    /** Counts some bytes if they fit, and says whether they did. */
    synchronized boolean take(long bytes) {
        if (bytes > limit - held && bytes > limit() - held) {
            return false;
        }
        if (held + bytes > LEAST_DEFAULT && bytes > ceiling() - held) {
            return false;
        }
        held += bytes;
        return true;
    }

    /** A limit may exceed the machine, where the system would kill the process. An eighth is left to the JVM and the system. */
    private long ceiling() {
        if (ceiling == Long.MAX_VALUE) {
            ceiling = machineBytes(Runtime.getRuntime().maxMemory()) / 8 * 7;
        }
        return ceiling;
    }

    synchronized void giveBack(long bytes) {
        held -= bytes;
    }
}
