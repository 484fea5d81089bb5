package io.ogive.internal.optimize;

import io.ogive.Method;

/** What the methods have in common. */
public final class Methods {
    private Methods() {}

    /** Whether a method takes its E-step from draws. */
    public static boolean simulatesEStep(Method method) {
        return switch (method) {
            case MCEM, MCEM_LINEAR, STEM, SIMEM, SIMEM_SHARED -> true;
            default -> false;
        };
    }
}
