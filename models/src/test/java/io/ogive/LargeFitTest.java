package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.kernel.Kernel;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A large fit starts from a subsample and sums narrow products in the vector loops. The scalar twin does neither here. */
class LargeFitTest {
    @ParameterizedTest
    @ValueSource(ints = {3, 9_001})
    void theShortCutsLeadToTheSameMaximumEvenWithARareLevel(int oneIn) {
        int rows = 170_000;
        Random random = new Random(oneIn);
        double[][] x = new double[rows][];
        double[] y = new double[rows];
        for (int i = 0; i < rows; i++) {
            x[i] = new double[] {random.nextGaussian(), i % oneIn == 1 ? 1 : 0};
            y[i] = x[i][0] + 0.5 * x[i][1] + random.nextGaussian() > 0 ? 1 : 0;
        }
        Fit plain = Probit.of(y, x).fit(Fitting.defaults().method(Method.NEWTON).kernel(Kernel.SCALAR));
        Fit fit = Probit.of(y, x).fit();
        assertEquals(Status.OK, fit.status());
        assertClose(plain.coefficients(), plain.standardErrors(), fit);
    }
}
