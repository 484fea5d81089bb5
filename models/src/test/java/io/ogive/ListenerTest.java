package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Estimators;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Progress and interrupts, for every kind of model. */
class ListenerTest {
    private static final Estimators.Rows ROWS = new Estimators.Rows(300, 2);

    @Test
    void aListenerHearsTheHistoryOnTheCallingThread() {
        Estimators.ofEachKind().forEach((kind, model) -> assertHeard(kind, model, Fitting.defaults()));
        assertHeard("two steps", ROWS.heckman(), Fitting.defaults().method(Method.TWOSTEP));
        for (Method method : List.of(Method.EM, Method.FAIR, Method.BHHH, Method.STEM, Method.SIMEM)) {
            assertHeard(
                    method.toString(),
                    ROWS.tobit(),
                    Fitting.defaults().method(method).averaged(20));
        }
    }

    @Test
    void anInterruptStopsAFitBeforeItsNextIteration() {
        Estimators.ofEachKind().forEach((kind, model) -> {
            AtomicInteger heard = new AtomicInteger();
            assertCancelled(() -> model.fit(Fitting.defaults().listener(_ -> {
                if (heard.incrementAndGet() == 2) {
                    Thread.currentThread().interrupt();
                }
            })));
            assertEquals(2, heard.get(), kind);
        });
    }

    @Test
    void anInterruptStopsSamplingBeforeItsNextDraw() {
        for (Sampler sampler : Sampler.values()) {
            for (Equation model : List.of(ROWS.probit(), Linear.of(ROWS.censored, ROWS.x))) {
                AtomicInteger heard = new AtomicInteger();
                DrawListener interrupting = new DrawListener() {
                    @Override
                    public void progress(long done, long total) {
                        heard.incrementAndGet();
                        Thread.currentThread().interrupt();
                    }
                };
                assertCancelled(
                        () -> model.sample(Sampling.defaults().sampler(sampler).listener(interrupting)));
                assertEquals(1, heard.get());
            }
        }
    }

    @Test
    void anInterruptStopsTheReadingOfRows() {
        AtomicInteger chunks = new AtomicInteger();
        Column endless = new Column() {
            @Override
            public long size() {
                return 1_000_000;
            }

            @Override
            public void read(long from, int count, double[] into) {
                chunks.incrementAndGet();
                Thread.currentThread().interrupt();
            }
        };
        assertCancelled(() -> Linear.of(endless, Regressors.intercept()).fit());
        assertEquals(1, chunks.get());
    }

    @Test
    void whatAListenerThrowsEndsTheFit() {
        RuntimeException enough = new IllegalStateException();
        Fitting options = Fitting.defaults().listener(_ -> {
            throw enough;
        });
        for (Estimator model : Estimators.ofEachKind().values()) {
            assertSame(enough, assertThrows(RuntimeException.class, () -> model.fit(options)));
        }
    }

    @Test
    void aFitWithinAListenerIsNotHeard() {
        List<Iteration> plain = new ArrayList<>();
        List<Iteration> nesting = new ArrayList<>();
        ROWS.tobit().fit(Fitting.defaults().listener(plain::add));
        ROWS.tobit().fit(Fitting.defaults().listener(point -> {
            nesting.add(point);
            ROWS.probit().fit();
        }));
        assertEquals(plain.size(), nesting.size());
    }

    private static void assertHeard(String kind, Estimator model, Fitting options) {
        Thread caller = Thread.currentThread();
        List<Iteration> heard = new ArrayList<>();
        Fit fit = model.fit(options.listener(point -> {
            assertSame(caller, Thread.currentThread());
            heard.add(point);
        }));
        assertFalse(fit.history().isEmpty(), kind);
        assertTrue(heard.containsAll(fit.history()), kind);
    }

    private static void assertCancelled(Executable call) {
        boolean stillInterrupted;
        try {
            assertThrows(CancellationException.class, call);
        } finally {
            stillInterrupted = Thread.interrupted();
        }
        assertTrue(stillInterrupted);
    }
}
