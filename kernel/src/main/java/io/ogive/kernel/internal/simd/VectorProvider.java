package io.ogive.kernel.internal.simd;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.ogive.kernel.BadInputException;
import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Decides once whether this JVM runs the vector loops at full speed, and knows why not. */
final class VectorProvider {
    private static final @Nullable String OBSTACLE = obstacle();
    private static final AtomicBoolean WARNED = new AtomicBoolean();

    private VectorProvider() {}

    static void require() {
        if (OBSTACLE != null) {
            throw new BadInputException("the vector kernel is not available: " + OBSTACLE);
        }
    }

    /** The first time that they are not, it logs why. */
    static boolean isAvailable() {
        if (OBSTACLE != null && !WARNED.getAndSet(true)) {
            System.getLogger("io.ogive").log(Level.WARNING, "the slower scalar kernel is in use: " + OBSTACLE);
        }
        return OBSTACLE == null;
    }

    private static @Nullable String obstacle() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return "the Vector API is not loaded; pass --add-modules jdk.incubator.vector to the JVM";
        }
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()) {
            return "the processor cannot be examined; pass --add-modules jdk.management to the JVM";
        }
        try {
            return Options.obstacle();
        } catch (IllegalArgumentException unknownOption) {
            return "this JVM has no C2 compiler; use a HotSpot server JVM";
        }
    }

    /** A class of its own, so that it loads only where its module is present. */
    private static final class Options {
        private Options() {}

        static @Nullable String obstacle() {
            HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            if (!Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue())) {
                return "fused multiply-add is off; it needs a processor with FMA, and no -XX:-UseFMA";
            }
            if (!Boolean.parseBoolean(jvm.getVMOption("UseCompiler").getValue())
                    || Integer.parseInt(jvm.getVMOption("TieredStopAtLevel").getValue()) < 4) {
                return "the C2 compiler is off; remove -Xint or -XX:TieredStopAtLevel";
            }
            if (Integer.parseInt(jvm.getVMOption("MaxVectorSize").getValue()) < 16) {
                return "vectors are narrower than 128 bits; remove -XX:MaxVectorSize";
            }
            return null;
        }
    }
}
