package io.ogive;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Data;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Weights too small for a sandwich are refused, where they would give errors of zero, NaN or 1e7. */
class SmallWeightsTest {
    private static final Data DATA = Data.simulate(1, 200, 1, 0.3, 1);

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1.0 / 200})
    void frequenciesThatCountFewerThanTwoRows(double weight) {
        refuses("two or more observations", Model.of(DATA.tobit()).frequencyWeights(Column.constant(weight)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-160, 1e-200})
    void weightsWhoseSquaresUnderflow(double weight) {
        refuses("too small to square", Model.of(DATA.tobit()).samplingWeights(Column.constant(weight)));
    }

    private static void refuses(String words, Model model) {
        Fitting robust = Fitting.defaults().errors(Errors.ROBUST);
        String message = String.valueOf(
                assertThrows(BadInputException.class, () -> model.fit(robust)).getMessage());
        assertTrue(message.contains(words), message);
    }
}
