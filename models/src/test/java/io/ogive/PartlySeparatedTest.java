package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.testing.Data;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows that rare levels predict perfectly drop out of the likelihood, so the other parameters are those of the other rows. */
class PartlySeparatedTest {
    private static final int ROWS_A_LEVEL = 3;

    @ParameterizedTest
    @CsvSource({"probit, 1, 300", "probit, 4, 300", "probit, 3, 10000", "tobit, 1, 300", "tobit, 4, 3000"})
    void theFiniteParametersKeepTheirErrors(String kind, int levels, int rows) {
        Function<Data, Equation> model = kind.equals("probit") ? Data::probit : Data::tobit;
        for (int seed = 0; seed < 3; seed++) {
            Data base = Data.simulate(seed, rows, 1, 0.3, 1, -0.5);
            Data data = base.withResponse(i -> i < levels * ROWS_A_LEVEL ? 0 : base.y()[i]);
            for (int level = 0; level < levels; level++) {
                int own = level;
                data = data.withColumn(2 + level, i -> i / ROWS_A_LEVEL == own ? 1 : 0);
            }
            for (Errors errors : List.of(Errors.OIM, Errors.OPG, Errors.ROBUST)) {
                Fitting options = Fitting.defaults().errors(errors);
                Fit others = model.apply(base.filter(i -> i >= levels * ROWS_A_LEVEL))
                        .fit(options);
                Fit fit = model.apply(data).fit(options);
                assertEquals(Status.SEPARATION, fit.status());
                for (Parameter found : fit.parameters()) {
                    String story = seed + " " + errors + " " + found + fit.problem();
                    if (others.names().contains(found.name())) {
                        Parameter expected = others.parameter(found.name());
                        assertEquals(expected.estimate(), found.estimate(), 1e-5, story);
                        assertEquals(
                                expected.standardError(),
                                found.standardError(),
                                1e-4 * expected.standardError(),
                                story);
                    } else {
                        assertEquals(Double.NaN, found.standardError(), story);
                    }
                }
            }
        }
    }
}
