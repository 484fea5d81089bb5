package io.ogive;

import static io.ogive.testing.Checks.assertMaximum;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Example;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every deterministic method on every single-equation model. */
class MethodsTest {
    private static final Set<Method> DETERMINISTIC = EnumSet.range(Method.AUTO, Method.FAIR);

    @ParameterizedTest
    @EnumSource
    void allReachTheMaximumOfTheTextbookLikelihood(Example example) {
        Data data = example.sample(11, 300);
        Fit best = example.on(data).fit();
        assertMaximum(example.logLikelihood(data, data.byRow(_ -> 1)), best);
        forEachMethod(example, options -> assertSameFit(best, example.on(data).fit(options)));
    }

    @ParameterizedTest
    @EnumSource
    void allReachItFromZeroWithABadlyScaledRegressor(Example example) {
        Equation model = example.on(example.sample(12, 300), 1e6, 1e10);
        Fit best = model.fit();
        forEachMethod(example, options -> assertSameFit(best, model.fit(options.start(Map.of()))));
    }

    @ParameterizedTest
    @EnumSource
    void theOthersAreRefusedWithTheList(Example example) {
        Equation model = example.on(example.sample(13, 100));
        for (Method method : refused(example)) {
            String message = String.valueOf(assertThrows(
                            BadInputException.class,
                            () -> model.fit(Fitting.defaults().method(method)))
                    .getMessage());
            String opening = "method " + method + " does not apply to this model; these do: ";
            assertTrue(message.startsWith(opening), message);
            List<String> listed = List.of(message.substring(opening.length()).split(", ", -1));
            for (Method other : DETERMINISTIC) {
                assertEquals(!refused(example).contains(other), listed.contains(other.toString()), message);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theEmFamilyNeverLowersTheLikelihood(Example example) {
        for (int seed = 0; seed < 6; seed++) {
            Equation model = example.on(example.sample(seed, 60 + 30 * seed));
            for (Method method : List.of(Method.EM, Method.MULTICYCLE, Method.SQUAREM)) {
                Map<String, Double> far = Map.of("y~x1", -0.5 * seed, "y~x2", 1.0);
                List<Iteration> path = model.fit(
                                Fitting.defaults().method(method).start(far).maxIterations(40))
                        .history();
                assertTrue(path.size() > 1);
                for (int i = 1; i < path.size(); i++) {
                    double before = path.get(i - 1).logLikelihood();
                    assertTrue(
                            path.get(i).logLikelihood() >= before - 1e-12 * Math.abs(before),
                            method + ", seed " + seed + ", step " + i);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "LINEAR")
    void theIterationLimitIsNeverAQuietAnswer(Example example) {
        Equation model = example.on(example.sample(14, 200));
        forEachMethod(example, options -> {
            Fit fit = model.fit(options.maxIterations(1));
            assertEquals(Status.NOT_CONVERGED, fit.status());
            assertFalse(fit.converged());
            assertEquals(1, fit.iterations());
            assertTrue(fit.problem().orElseThrow().contains("the limit of 1 iteration"));
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"INTERVAL", "ORDERED", "TRUNCATED_TWICE", "TRUNCATED_SAME_SIDE", "EXPONENTIAL"})
    void kernelsAgreeAndThreadsChangeNoBit(Example example) {
        Data data = example.sample(15, 9_001);
        Model model = Model.of(example.on(data))
                .samplingWeights(Column.of(data.byRow(i -> 0.5 + i % 3)))
                .clusters(Column.of(data.byRow(i -> i % 50)));
        Fitting vector = Fitting.defaults().kernel(Kernel.VECTOR);
        Fit alone = model.fit(vector.threads(1));
        assertOk(alone);
        assertEquals(alone.parameters(), model.fit(vector.threads(3)).parameters());
        assertSameFit(model.fit(Fitting.defaults().kernel(Kernel.SCALAR)), alone);
    }

    private static void forEachMethod(Example example, Consumer<Fitting> check) {
        assertAll(DETERMINISTIC.stream()
                .filter(method -> !refused(example).contains(method))
                .map(method -> () -> assertAll(
                        method.toString(), () -> check.accept(Fitting.defaults().method(method)))));
    }

    private static Set<Method> refused(Example example) {
        return switch (example) {
            case TOBIT -> Set.of();
            case PROBIT, ORDERED -> Set.of(Method.OLSEN, Method.FAIR);
            case INTERVAL -> Set.of(Method.SCORING, Method.FAIR);
            case EXPONENTIAL -> Set.of(Method.OLSEN, Method.SCORING, Method.FAIR);
            default -> Set.of(Method.FAIR);
        };
    }
}
