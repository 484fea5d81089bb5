package io.ogive.tests;

import static io.ogive.tests.Data.FAIR;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The statistics are from R's lmer with REML = FALSE, for slopes from several starts, and the p-values are means of two of pchisq. */
class ZeroVarianceTest {
    private static final String POOLED = "rating ~ age";
    private static final String INTERCEPTS = POOLED + " + (1 | education)";

    @TempDir
    Path folder;

    private int saved;

    @Test
    void oneVarianceGivesAMixture() {
        Path pooled = fit(POOLED, 0);
        Path intercepts = fit(INTERCEPTS, 0);
        assertTest(6.2729437996747, 1, 0.0061297648857, intercepts, "--against", pooled);
        assertTest(6.2729437996747, 1, 0.0061297648857, intercepts, FAIR, "--zero-variance", "education");
        assertTest(9.4450920789691, 2, 0.0055048288634, pooled, "--against", fit(INTERCEPTS + " + religiousness", 0));
        ogive("test", pooled, "--against", intercepts).prints("chi-bar-square(0, 1) = 6.2729", "equal mixture");
    }

    @Test
    void anEstimateOfZeroIsTestable() {
        Path pooled = fit(POOLED, 0);
        Path zero = fit(POOLED + " + (1 | gender)", 3);
        assertTest(0, 1, 1, zero, "--against", pooled);
        assertTest(0, 1, 1, zero, FAIR, "--zero-variance", "gender");
        ogive("test", zero, "--wald", "age = 0").exits(3, "cannot be trusted");
        ogive("test", zero, "--against", fit(POOLED + " + religiousness + (1 | gender)", 3))
                .exits(3, "cannot be trusted");
    }

    @Test
    void aSlopeBringsItsCorrelation() {
        Path slopes = fit(POOLED + " + (1 + age | education)", 3);
        assertTest(1.2026987934, 2, 0.41042725692, slopes, "--against", fit(INTERCEPTS, 0));
        ogive("test", slopes, FAIR, "--zero-variance", "education")
                .exits(0, "2 variances", "conservative")
                .prints("chi-square(3)");
    }

    @Test
    void theRefitKeepsTheRowsOfTheFit() {
        Path gaps = Data.edited(folder, FAIR, (row, cells) -> {
            cells[6] = row % 5 == 0 ? "" : cells[6];
            return true;
        });
        Path wide = folder.resolve("wide.json");
        double gain = ogive("fit", gaps, INTERCEPTS, "--json", "--save", wide)
                        .json()
                        .required("logLik")
                        .doubleValue()
                - ogive("fit", gaps, POOLED + " if !is.na(education)", "--json")
                        .json()
                        .required("logLik")
                        .doubleValue();
        assertEquals(
                2 * gain,
                ogive("test", wide, gaps, "--zero-variance", "education", "--json")
                        .succeeds()
                        .json()
                        .at("/tests/0/statistic")
                        .doubleValue(),
                1e-6);
    }

    @Test
    void refusals() {
        Path fit = fit(INTERCEPTS, 0);
        ogive("test", fit, "--wald", "sd(rating~(Intercept)|education) = 0").isRefused("--zero-variance education");
        ogive("test", fit, FAIR, "--zero-variance", "age").isRefused("no random effects of age", "those of education");
        ogive("test", fit, FAIR, "--omitted", "gender").isRefused("random or absorbed effects");
        ogive("test", fit, "--against", fit(POOLED + " + religiousness + gender", 0))
                .isRefused("not nested");
        Path other = Data.edited(folder, FAIR, (row, cells) -> {
            cells[2] = row % 2 == 0 ? "30" : cells[2];
            return true;
        });
        ogive("test", fit, other, "--zero-variance", "education").isRefused("not the data and model of the fit");
    }

    private Path fit(String equation, int status) {
        Path file = folder.resolve(saved++ + ".json");
        ogive("fit", FAIR, equation, "--save", file).exits(status);
        return file;
    }

    private static void assertTest(double statistic, int df, double p, Object... arguments) {
        List<Object> line = new ArrayList<>(List.of("test", "--json"));
        line.addAll(List.of(arguments));
        JsonNode test = ogive(line.toArray()).succeeds().json().at("/tests/0");
        assertEquals(statistic, test.required("statistic").doubleValue(), 1e-5);
        assertEquals(df, test.required("df").intValue());
        assertEquals(p, test.required("p").doubleValue(), 1e-5 * p);
    }
}
