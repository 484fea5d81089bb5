package com.example.embedding;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Hypotheses;
import io.ogive.Parameter;
import io.ogive.Regressors;
import io.ogive.Status;
import io.ogive.Tobit;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Fits a Tobit to memory of its own, on an executor of its own, and says what the fit ran on. */
public final class Main {
    /** Enough for Ogive to pick the vector kernel and OpenBLAS, where the JVM allows them. */
    private static final int ROWS = 120_000;

    private Main() {}

    public static void main(String[] arguments) {
        Fit fit;
        try (Arena arena = Arena.ofConfined();
                ExecutorService pool = Executors.newFixedThreadPool(2)) {
            MemorySegment price = arena.allocate(JAVA_DOUBLE, ROWS);
            MemorySegment spending = arena.allocate(JAVA_DOUBLE, ROWS);
            Random random = new Random(1);
            for (int row = 0; row < ROWS; row++) {
                double x = random.nextGaussian();
                price.setAtIndex(JAVA_DOUBLE, row, x);
                spending.setAtIndex(JAVA_DOUBLE, row, Math.max(0, 1 - 2 * x + 3 * random.nextGaussian()));
            }
            fit = Tobit.of(Column.of(spending), Regressors.intercept().with("price", Column.of(price)))
                    .lower(0)
                    .fit(Fitting.defaults()
                            .executor(pool)
                            .listener(point -> print("iteration %d: %.3f", point.number(), point.logLikelihood())));
        }
        if (fit.status() != Status.OK) {
            throw new IllegalStateException(fit.problem().orElseThrow());
        }
        for (Parameter parameter : fit.parameters()) {
            print("%s: %.4f (%.4f)", parameter.name(), parameter.estimate(), parameter.standardError());
        }
        print("p-value of price = -2: %.3f", Hypotheses.wald(fit, "price = -2").pValue());
        print("module: %s", Tobit.class.getModule().getName());
        print("kernel: %s", fit.backend().kernel());
        print("blas: %s", fit.backend().blas());
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
