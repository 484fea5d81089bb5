package io.ogive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.runtime.Helpers;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Estimators;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Any executor gives the bits of one thread. The time limit only turns a deadlock into a failure. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExecutorTest {
    private static final Tobit MODEL = new Estimators.Rows(20_000, 1).tobit();
    private static final Fitting OPTIONS =
            Fitting.defaults().kernel(Kernel.SCALAR).threads(4);
    private static final Fit SERIAL = MODEL.fit(OPTIONS.threads(1));

    @Test
    void theExecutorMayRunTasksAtOnceOrRefuseThem() {
        Executor refusing = _ -> {
            throw new RejectedExecutionException();
        };
        for (Executor executor : List.<Executor>of(Runnable::run, refusing)) {
            assertEquals(
                    SERIAL.parameters(), MODEL.fit(OPTIONS.executor(executor)).parameters());
        }
    }

    @Test
    void anExecutorThatNeverGetsToItsQueueIsGivenOneTaskForEachThread() {
        List<Runnable> queue = new ArrayList<>();
        assertEquals(
                SERIAL.parameters(), MODEL.fit(OPTIONS.executor(queue::add)).parameters());
        assertEquals(3, queue.size());
        // The fit's memory is gone, so late tasks must not touch it.
        queue.forEach(Runnable::run);
    }

    @Test
    void fitsMayFillTheExecutorThatTheyUse() throws Exception {
        for (ExecutorService pool : List.of(
                Executors.newSingleThreadExecutor(),
                Executors.newFixedThreadPool(3),
                new ForkJoinPool(2),
                Executors.newVirtualThreadPerTaskExecutor())) {
            try (pool) {
                Callable<Fit> task = () -> MODEL.fit(OPTIONS.executor(pool));
                for (Future<Fit> fit : pool.invokeAll(Collections.nCopies(4, task))) {
                    assertEquals(SERIAL.parameters(), fit.get().parameters());
                }
            }
        }
    }

    @Test
    void samplingAndMixturesUseTheExecutorToo() {
        List<Runnable> queue = new ArrayList<>();
        Sampling brief = Sampling.defaults().chains(1).warmup(0).draws(5).kernel(Kernel.SCALAR);
        assertArrayEquals(
                MODEL.sample(brief.threads(1)).coefficients(),
                MODEL.sample(brief.threads(2).executor(queue::add)).coefficients());
        assertEquals(1, queue.size());
        MODEL.classes(1).fit(OPTIONS.threads(2).executor(queue::add));
        assertEquals(2, queue.size());
    }

    @Test
    void aHelpersFailureReachesTheCaller() {
        RuntimeException fault = new IllegalStateException();
        Semaphore begun = new Semaphore(0);
        Helpers helpers = new Helpers(task -> Thread.ofPlatform().start(task));
        assertSame(
                fault,
                assertThrows(
                        RuntimeException.class,
                        () -> helpers.share(1, seat -> {
                            if (seat == 0) {
                                begun.acquireUninterruptibly();
                            } else {
                                begun.release();
                                throw fault;
                            }
                        })));
    }

    @Test
    void aFitLeavesNoThreadBehind() throws InterruptedException {
        List<Thread> own = new ArrayList<>();
        MODEL.fit(OPTIONS.listener(_ -> Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("ogive-pass-"))
                .forEach(own::add)));
        assertTrue(own.size() >= 3);
        for (Thread thread : own) {
            thread.join();
        }
    }
}
