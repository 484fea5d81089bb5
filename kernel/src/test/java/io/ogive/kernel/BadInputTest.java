package io.ogive.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
    /** In the second block, so that the index must count the first. */
    private static final int BAD_ROW = 600;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NaN      | 1        | 0        | 1        | 0.5  | the mean must be finite, but is NaN
            Infinity | 1        | 0        | 1        | 0.5  | the mean must be finite, but is Infinity
            0        | 0        | 0        | 1        | 0.5  | the standard deviation must be positive and finite, but is 0.0
            0        | -2       | 0        | 1        | 0.5  | the standard deviation must be positive and finite, but is -2.0
            0        | Infinity | 0        | 1        | 0.5  | the standard deviation must be positive and finite, but is Infinity
            1e308    | 1e308    | -1e308   | 0        | 0.5  | the standard deviation must not exceed 1e300, but is 1.0E308
            0        | 1        | 2        | 1        | 0.5  | the lower limit must be below the upper limit, but they are 2.0 and 1.0
            0        | 1        | 1        | 1        | 0.5  | the lower limit must be below the upper limit, but they are 1.0 and 1.0
            0        | 1        | NaN      | 1        | 0.5  | the lower limit must be below the upper limit, but they are NaN and 1.0
            0        | 1        | Infinity | Infinity | 0.5  | the lower limit must be below the upper limit, but they are Infinity and Infinity
            0        | 1e-300   | 1e10     | Infinity | 0.5  | (lower - mean)/sd must not overflow, but is Infinity
            0        | 1e300    | 0        | 1e-30    | 0.5  | (upper - lower)/sd must not underflow, but is 0.0
            0        | 1        | 0        | 1        | 1.5  | a probability must lie between 0 and 1, but is 1.5
            0        | 1        | 0        | 1        | NaN  | a probability must lie between 0 and 1, but is NaN
            """)
    void aBadValueIsNamedWithItsIndex(double mean, double sd, double lower, double upper, double p, String message) {
        for (Kernel kernel : Jvm.kernels()) {
            TruncatedNormal normal = TruncatedNormal.of(
                            column(0, mean), column(1, sd), column(0, lower), column(1, upper))
                    .on(kernel);
            refused(message + " at index " + BAD_ROW, () -> normal.quantile(column(0.5, p), column(0, 0)));
        }
    }

    @Test
    void lengthsMustAgree() {
        double[] one = {1};
        refused(
                "lower has 2 values, but the output has 3",
                () -> TruncatedNormal.sample(one, one, new double[2], one, 1, new double[3]));
        refused("x has 0 values, but the output has 3", () -> Normal.CDF.apply(new double[0], new double[3]));
        refused(
                "x has 5 values, which are not columns of 2 rows",
                () -> CrossProducts.weighted(new double[5], new double[2]));
        refused(
                "the output has 12 bytes, which are not whole doubles",
                () -> Uniforms.fill(1, MemorySegment.ofArray(new int[3])));
    }

    private static double[] column(double usual, double bad) {
        double[] values = new double[BAD_ROW + 11];
        Arrays.fill(values, usual);
        values[BAD_ROW] = bad;
        return values;
    }

    private static void refused(String message, Executable call) {
        assertEquals(message, assertThrows(BadInputException.class, call).getMessage());
    }
}
