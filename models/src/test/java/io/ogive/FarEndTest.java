package io.ogive;

import static io.ogive.testing.Checks.assertSameFit;

import io.ogive.testing.Data;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A finite end that stands in for an open one gives the same fit, standard errors included. */
class FarEndTest {
    private static final Data DATA = Data.simulate(1, 200, 1, 0.3, 1);

    @ParameterizedTest
    @ValueSource(doubles = {-99, -1e6, -1e8})
    void ofAnIntervalOrOfATruncatedSample(double far) {
        double[] y = DATA.y();
        Fit open = DATA.tobit().fit();
        double[] lower = DATA.byRow(i -> y[i] > 0 ? y[i] : far);
        assertSameFit(
                open,
                IntervalRegression.of(lower, DATA.byRow(i -> Math.max(0, y[i])), DATA.x())
                        .fit());
        assertSameFit(open, TruncatedRegression.of(DATA.tobit()).lower(far).fit());
    }
}
