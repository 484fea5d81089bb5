package io.ogive.bench.papers;

import io.ogive.Equation;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Iteration;
import io.ogive.Method;
import io.ogive.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Several methods on one model, from β = 0 and σ = 1, on one thread. */
final class Race {
    /** The neighbourhood of the maximum begins where this share of the climb from the start is left. */
    private static final double NEAR = 0.01;

    /** The methods' own stopping rules differ, so all are held to this gap in the log-likelihood. */
    private static final double CONVERGED = 1e-6;

    /** A method that needs more is out of the race, and is not run again. */
    static final int MOST_ITERATIONS = 500;

    /** When a method first reached a level; both are infinite if it never did. */
    record Mark(double iterations, double milliseconds) {}

    private final Map<Method, List<Fit>> runs = new LinkedHashMap<>();
    private final double maximum;

    /** The methods take turns, so that a busy moment slows all alike. As many rounds again go first, to warm the JVM. */
    Race(Equation model, List<Method> methods, int repeats) {
        maximum = model.fit().logLikelihood();
        Fitting options = Fitting.defaults()
                .start(Map.of())
                .maxIterations(MOST_ITERATIONS)
                .threads(1);
        for (int round = -repeats; round < repeats; round++) {
            for (Method method : methods) {
                List<Fit> fits = runs.computeIfAbsent(method, _ -> new ArrayList<>());
                if (fits.isEmpty() || fits.getFirst().converged()) {
                    if (round == 0) {
                        fits.clear();
                    }
                    fits.add(model.fit(options.method(method)));
                }
            }
        }
    }

    List<Method> methods() {
        return List.copyOf(runs.keySet());
    }

    /** Repeats differ only in their times. */
    Fit fit(Method method) {
        return repeats(method).getFirst();
    }

    Mark near(Method method) {
        return reaching(method, maximum - NEAR * (maximum - level(method, 0)));
    }

    Mark converged(Method method) {
        return reaching(method, maximum - CONVERGED);
    }

    /** Where the method's own rule stopped it. */
    Mark stopped(Method method) {
        return fit(method).status() == Status.OK ? after(method, fit(method).iterations()) : never();
    }

    double level(Method method, int iteration) {
        return fit(method).history().get(iteration).logLikelihood();
    }

    Mark reaching(Method method, double logLikelihood) {
        return fit(method).history().stream()
                .filter(point -> point.logLikelihood() >= logLikelihood)
                .findFirst()
                .map(point -> after(method, point.number()))
                .orElseGet(Race::never);
    }

    /** The time is the median over the repeats. */
    Mark after(Method method, int iteration) {
        double[] seconds = repeats(method).stream()
                .map(fit -> fit.history().get(iteration))
                .mapToDouble(Iteration::seconds)
                .sorted()
                .toArray();
        return new Mark(iteration, 1e3 * seconds[seconds.length / 2]);
    }

    private List<Fit> repeats(Method method) {
        return Objects.requireNonNull(runs.get(method));
    }

    private static Mark never() {
        return new Mark(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
}
