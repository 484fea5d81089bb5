package io.ogive.blas;

import java.io.IOException;
import java.lang.System.Logger.Level;

/** Chooses the implementation once, on first use. */
final class BlasProvider {
    static final Blas PREFERRED = choose();

    private BlasProvider() {}

    private static String ownModule() {
        Module module = BlasProvider.class.getModule();
        return module.isNamed() ? module.getName() : "ALL-UNNAMED";
    }

    private static Blas choose() {
        try {
            return new OpenBlas();
        } catch (IOException | RuntimeException | LinkageError failure) {
            Throwable cause = failure.getCause() == null ? failure : failure.getCause();
            String why = cause instanceof IllegalCallerException
                    ? "native access is denied; pass --enable-native-access=" + ownModule() + " to the JVM"
                    : String.valueOf(cause.getMessage());
            System.getLogger("io.ogive")
                    .log(Level.WARNING, "OpenBLAS did not load, so plain Java does the linear algebra: " + why);
            return PlainBlas.INSTANCE;
        }
    }
}
