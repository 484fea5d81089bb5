package io.ogive.kernel;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;

/** The JVMs in which kernel/pom.xml runs these tests. Each execution names its own in a system property. */
public enum Jvm {
    FULL_WIDTH,
    AVX2,
    BITS_128,
    NO_FMA,
    NO_INCUBATOR,
    NO_OPENBLAS;

    public static Jvm current() {
        return valueOf(System.getProperty("ogive.test.jvm", "FULL_WIDTH"));
    }

    /** The kernels that this JVM must be able to run. */
    public static List<Kernel> kernels() {
        return hasVectors() ? List.of(Kernel.SCALAR, Kernel.VECTOR) : List.of(Kernel.SCALAR);
    }

    public static boolean hasVectors() {
        return current() != NO_FMA && current() != NO_INCUBATOR && !lacksAvx2();
    }

    /** A JVM that is asked for AVX2 on a processor without it runs at a lower level. */
    static boolean lacksAvx2() {
        return current() == AVX2 && option("UseAVX") < 2;
    }

    static int option(String name) {
        return Integer.parseInt(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                .getVMOption(name)
                .getValue());
    }
}
