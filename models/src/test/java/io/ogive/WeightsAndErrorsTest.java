package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertMaximum;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Data;
import io.ogive.testing.Example;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The identities that tie the kinds of standard error, weights and clusters together. */
class WeightsAndErrorsTest {
    private static final List<Method> METHODS = List.of(Method.AUTO, Method.EM, Method.SQUAREM, Method.BHHH);

    @ParameterizedTest
    @EnumSource
    void secmAndLouisGiveTheObservedInformation(Example example) {
        Data data = example.sample(21, 300);
        Model model = Model.of(example.on(data)).frequencyWeights(Column.of(data.byRow(i -> 1 + i % 3)));
        assertSameFit(model.fit(), model.fit(Fitting.defaults().errors(Errors.LOUIS)));
        Fit secm = model.fit(Fitting.defaults().errors(Errors.SECM));
        assertSameFit(model.fit(), secm);
        assertEquals(0, secm.missingInformation().orElseThrow().asymmetry(), 1e-5);
    }

    @ParameterizedTest
    @EnumSource
    void frequencyWeightsAreRepeatedRows(Example example) {
        Data data = example.sample(22, 200);
        double[] counts = data.byRow(i -> i % 4);
        int[] rows = IntStream.range(0, counts.length)
                .flatMap(i -> IntStream.range(0, i % 4).map(_ -> i))
                .toArray();
        Model weighted = Model.of(example.on(data)).frequencyWeights(Column.of(counts));
        Model repeated = Model.of(example.on(data.select(rows)));
        for (Errors errors : List.of(Errors.OIM, Errors.OPG, Errors.ROBUST)) {
            Fitting options = Fitting.defaults().errors(errors);
            assertSameFit(repeated.fit(options), weighted.fit(options));
        }
        assertEquals(rows.length, weighted.fit().observations());
        assertSameFit(
                repeated.clusters(Column.of(
                                Arrays.stream(rows).mapToDouble(i -> i % 31).toArray()))
                        .fit(),
                weighted.clusters(Column.of(data.byRow(i -> i % 31))).fit());
    }

    @ParameterizedTest
    @EnumSource
    void fractionalAndHugeFrequencyWeightsScaleTheErrors(Example example) {
        Data data = example.sample(23, 200);
        double[] weights = data.byRow(i -> 0.25 + i % 3);
        Model model = Model.of(example.on(data));
        Fit fit = model.frequencyWeights(Column.of(weights)).fit();
        assertMaximum(example.logLikelihood(data, weights), fit);
        assertTrue(fit.warnings().getFirst().contains("not whole numbers"));
        double[] errors = Arrays.stream(fit.standardErrors())
                .map(error -> error / Math.sqrt(1e9))
                .toArray();
        Model huge = model.frequencyWeights(Column.of(data.byRow(i -> 1e9 * weights[i])));
        Fit best = huge.fit();
        for (int p = 0; p < errors.length; p++) {
            assertEquals(fit.coefficients()[p], best.coefficients()[p], 1e-6 * fit.standardErrors()[p]);
        }
        for (Method method : METHODS) {
            assertClose(best.coefficients(), errors, huge.fit(Fitting.defaults().method(method)));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theScaleOfSamplingWeightsChangesNothing(Example example) {
        Data data = example.sample(24, 200);
        Model model = Model.of(example.on(data));
        Fit fit = model.samplingWeights(Column.of(data.byRow(i -> 1 + i % 5))).fit();
        assertEquals(Errors.ROBUST, fit.errors());
        for (double scale : new double[] {1e-100, 1e-9, 1e12, 1e100}) {
            Model scaled = model.samplingWeights(Column.of(data.byRow(i -> scale * (1 + i % 5))));
            for (Method method : METHODS) {
                assertClose(
                        fit.coefficients(),
                        fit.standardErrors(),
                        scaled.fit(Fitting.defaults().method(method)));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aClusterForEachRowGivesRobustErrors(Example example) {
        Data data = example.sample(25, 2_500);
        Model model = Model.of(example.on(data));
        Fit many = model.clusters(Column.of(data.byRow(i -> -0.5 * i))).fit();
        assertSameFit(model.fit(Fitting.defaults().errors(Errors.ROBUST)), many);
        assertEquals(List.of(), many.warnings());
        Fit few = model.clusters(Column.of(data.byRow(i -> i % 2))).fit();
        assertEquals(2, few.clusters());
        assertTrue(few.warnings().getFirst().contains("only 2 clusters"));
    }

    @ParameterizedTest
    @EnumSource
    void rowsOutsideTheConditionMayHoldAnything(Example example) {
        Data data = example.sample(26, 300);
        Data spoiled = data.withResponse(i -> i % 3 == 0 ? -1e6 : data.y()[i])
                .withColumn(0, i -> i % 3 == 0 ? Double.NaN : data.x()[i][0]);
        Column used = Column.of(data.byRow(i -> i % 3 == 0 ? 0 : 1));
        Fit subset = example.on(data.filter(i -> i % 3 != 0)).fit();
        assertSameFit(subset, example.on(spoiled).where(used).fit());
        assertSameFit(
                subset, Model.of(example.on(spoiled)).frequencyWeights(used).fit());
    }
}
