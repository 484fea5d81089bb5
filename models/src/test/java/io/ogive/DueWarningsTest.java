package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Data;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Fits that stand, but on data that the user should look at again; each beside a like fit that needs no warning. */
class DueWarningsTest {
    private static final Data DATA = Data.simulate(3, 600, 1, 0.3, 1, -0.5);
    private static final Column CLUSTERS = Column.of(DATA.byRow(i -> i % 30));

    private static List<Warning.Code> codes(Fit fit) {
        assertEquals(Status.OK, fit.status(), fit.problem().toString());
        return fit.codedWarnings().stream().map(Warning::code).toList();
    }

    @Test
    void aHeapJustInsideEitherLimit() {
        assertEquals(List.of(), codes(DATA.tobit().fit()));
        Fit lower = DATA.withResponse(i -> Math.max(DATA.y()[i], 2e-6)).tobit().fit();
        assertTrue(codes(lower).contains(Warning.Code.HEAP_AT_LIMIT));
        Fit upper = DATA.withResponse(i -> Math.min(DATA.y()[i], 1.6094))
                .tobit()
                .upper(Math.log(5))
                .fit();
        assertTrue(
                upper.warnings().stream().anyMatch(text -> text.contains("1.6094") && text.contains("upper limit")),
                upper.warnings().toString());
    }

    @Test
    void aTreatmentNeedsAnExcludedRegressor() {
        Data noise = Data.simulate(4, 600, 1, 0.0, 0.0);
        Column treated = Column.of(DATA.byRow(i -> DATA.y()[i] > 0 ? 1 : 0));
        Column y = Column.of(DATA.byRow(i -> (DATA.y()[i] > 0 ? 1 : 0) + DATA.x()[i][0] + noise.y()[i]));
        Regressors one = Regressors.intercept().with("x1", Column.of(DATA.byRow(i -> DATA.x()[i][0])));
        Regressors both = one.with("x2", Column.of(DATA.byRow(i -> DATA.x()[i][1])));
        Equation outcome = Linear.of(y, one.with("s", treated));
        assertEquals(
                List.of(),
                codes(Model.of(Probit.of(treated, both).named("s"), outcome).fit()));
        Fit fit = Model.of(Probit.of(treated, one).named("s"), outcome).fit();
        assertTrue(fit.warnings().getFirst().contains("exclu"), fit.warnings().toString());
    }

    @Test
    void oneClusterAloneCarriesACoefficient() {
        assertEquals(List.of(), codes(Model.of(DATA.probit()).clusters(CLUSTERS).fit()));
        Fit fit = Model.of(DATA.withColumn(2, i -> i % 30 == 0 ? 1 : 0).probit())
                .clusters(CLUSTERS)
                .fit();
        assertEquals(List.of(Warning.Code.SINGULAR_SANDWICH), codes(fit));
        assertEquals(List.of("y~x3"), fit.codedWarnings().getFirst().parameters());
    }

    /** A balanced regressor is orthogonal to the clusters' dummies, and each cluster's residuals sum to zero. */
    @Test
    void aClusteredVarianceThatIsZeroInTheoryIsNoStandardError() {
        Regressors regressors = Regressors.intercept().with("t", Column.of(DATA.byRow(i -> i / 30 % 2)));
        for (int cluster = 1; cluster < 30; cluster++) {
            int own = cluster;
            regressors = regressors.with("g" + own, Column.of(DATA.byRow(i -> i % 30 == own ? 1 : 0)));
        }
        Fit fit = Model.of(Linear.of(Column.of(DATA.y()), regressors))
                .clusters(CLUSTERS)
                .fit();
        assertTrue(codes(fit).contains(Warning.Code.SINGULAR_SANDWICH));
        assertEquals(Double.NaN, fit.parameter("y~g7").standardError());

        // The slope is the mean of the clusters' own differences, so its clustered variance is their sample variance
        // over 30.
        double[] differences = new double[30];
        for (int i = 0; i < 600; i++) {
            differences[i % 30] += (i / 30 % 2 == 1 ? 1 : -1) * DATA.y()[i] / 10;
        }
        double squares = 0;
        for (double difference : differences) {
            squares += Math.pow(difference - fit.parameter("y~t").estimate(), 2);
        }
        assertEquals(Math.sqrt(squares / 29 / 30), fit.parameter("y~t").standardError(), 1e-9);
    }
}
