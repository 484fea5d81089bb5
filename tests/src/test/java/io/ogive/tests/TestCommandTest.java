package io.ogive.tests;

import static io.ogive.tests.Data.FAIR;
import static io.ogive.tests.Data.MROZ;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code ogive test} against R: AER's tobit with linearHypothesis, glm's Rao test and lmtest's bptest, and where no
 * package has the test, quadrature for the expected information and finite differences of a plainly written likelihood.
 */
class TestCommandTest {
    private static final String TERMS = " ~ age + yearsmarried + rating";
    private static final String TOBIT = "tobit(affairs, lower=0)" + TERMS;
    private static final String MORE = "gender + religiousness";
    private static final String SELECTION = "probit(lfp) ~ age + youngkids + education";
    private static final String WAGE = "lwage: log(wage) ~ education if lfp == 1";

    @TempDir
    Path folder;

    private int saved;

    @Test
    void waldAndLikelihoodRatio() {
        Path narrow = fit(FAIR, TOBIT);
        Path wide = fit(FAIR, TOBIT + " + " + MORE);
        Run run = ogive(
                "test",
                narrow,
                "--wald",
                "age = 2*affairs~rating",
                "--wald",
                "yearsmarried = 0.25",
                "--against",
                wide,
                "--json");
        assertTests(run, 2, 37.2006450165, 2, 21.0444342015);
        assertEquals(Math.exp(-21.0444342015 / 2), run.json().at("/tests/1/p").doubleValue(), 1e-10);
        ogive("test", wide, "--against", narrow)
                .succeeds()
                .prints("affairs~gendermale = affairs~religiousness = 0", "chi-square(2) = 21.044, p < 0.0001");
    }

    @Test
    void aRestrictionMayUseAnyLetterCaseAndAnExactMatchWins() {
        Path fit = fit(FAIR, TOBIT);
        assertTests(
                ogive("test", fit, "--wald", "AGE = 2*Affairs~Rating, YearsMarried = 0.25", "--json"),
                2,
                37.2006450165);
        Path twins = fit(MROZ, "ab: hours ~ age", "AB: education ~ age");
        ogive("test", twins, "--wald", "AB~age = 0").succeeds().prints("AB~age = 0");
        ogive("test", twins, "--wald", "Ab~age = 0").isRefused("could be ab~age or AB~age");
    }

    @Test
    void scoreTests() {
        assertTests(scores(TOBIT), 2, 21.05830198520, 2, 2.90449820084, 3, 6.32937331069);
        assertTests(
                scores("tobit(affairs, lower=0, upper=12)" + TERMS),
                2,
                20.70379072228,
                2,
                9.57727548256,
                3,
                6.94991363872);
        assertTests(scores("probit(affairs > 0)" + TERMS), 2, 16.966877317562, 2, 0.223282699215, 3, 5.167254920921);
        Path linear = fit(FAIR, "affairs" + TERMS);
        assertTests(
                ogive("test", linear, FAIR, "--normality", "--constant-variance", "--json"),
                2,
                791.584301046,
                3,
                108.983057206);
    }

    @Test
    void robustScoreTests() {
        assertTests(
                ogive("test", fit(FAIR, TOBIT, "--se", "robust"), FAIR, "--omitted", MORE, "--json"), 2, 19.4574400746);
        Path data = Data.fairWith(folder, "g", (row, _) -> Integer.toString(row % 50));
        Path clustered = fit(data, TOBIT, "--cluster", "g");
        assertTests(ogive("test", clustered, data, "--omitted", MORE, "--json"), 2, 18.129432606);
        ogive("test", clustered, data, "--normality").isRefused("clusters");
        ogive("test", fit(FAIR, TOBIT, "--cluster", "gender"), "--wald", "age, rating")
                .exits(2, "2 clusters");
    }

    @Test
    void systems() {
        Path model = fit(MROZ, SELECTION, WAGE);
        Run run = ogive(
                "test",
                model,
                MROZ,
                "--independence",
                "--omitted",
                "lfp ~ nwifeinc",
                "--omitted",
                "lwage ~ experience",
                "--json");
        assertTests(run, 1, 28.4100692732, 2, 27.9311916132);
        run.exits(0, "several maxima");
        ogive("fit", MROZ, SELECTION, WAGE)
                .prints("Wald test of independent equations: chi-square(1) = 28.410", "several maxima");
        assertFalse(ogive("fit", FAIR, TOBIT).out().contains("independent"));
        ogive("test", model, "--wald", "education = 0").isRefused("lfp~education or lwage~education");
        ogive("test", model, "--wald", "rho(lfp, lwage) = 1").isRefused("bound");
        ogive("test", model, MROZ, "--omitted", "city").isRefused("'lfp ~ city'");
        ogive("test", model, MROZ, "--normality").isRefused("a system");
        Path twoStep = fit(MROZ, SELECTION, WAGE, "--method", "twostep");
        double z = ogive("fit", MROZ, SELECTION, WAGE, "--method", "twostep", "--json")
                .number("lambda(lwage)", "z");
        assertTests(ogive("test", twoStep, "--independence", "--json"), 1, z * z);
        ogive("test", twoStep, "--against", model).isRefused("twostep");
    }

    @Test
    void likelihoodRatiosThatDoNotHoldAreRefused() {
        Path model = fit(FAIR, TOBIT);
        String wide = TOBIT + " + gender";
        ogive("test", model, "--against", model).isRefused("same parameters");
        ogive("test", model, "--against", fit(FAIR, wide + " + education - age"))
                .isRefused("not nested", "affairs~age");
        ogive("test", model, "--against", fit(FAIR, wide + " if age > 20")).isRefused("different samples");
        Path edited = Data.edited(folder, FAIR, (_, cells) -> {
            cells[0] = cells[0].equals("12") ? "11" : cells[0];
            return true;
        });
        ogive("test", model, "--against", fit(edited, wide)).isRefused("different samples");
        ogive("test", model, edited, "--normality").isRefused("not the data");
        ogive("test", model, "--against", fit(FAIR, wide, "--pweights", "age")).isRefused("sampling weights");
        ogive("test", model, "--against", fit(FAIR, wide, "--se", "robust")).exits(0, "warning", "robust");
        ogive("test", model, "--against", fit(FAIR, wide + " + offset(age)")).exits(0, "offsets differ");
    }

    @Test
    void mixtures() {
        Path two = fit(Data.ETHANOL, "Equivalence ~ NO", "--classes", 2);
        ogive("test", two, "--against", fit(Data.ETHANOL, "Equivalence ~ NO")).isRefused("2 and 1 classes");
        ogive("test", two, "--wald", "share[1] = share[2] = 0.5").succeeds().prints("chi-square(1)");
        ogive("test", two, "--wald", "share[1] = share[2] = 0.4").isRefused("contradictory");
        ogive("test", two, "--wald", "share[1] = 1").isRefused("bound");
        ogive("test", two, "--wald", "NO[1] = NO[2]").succeeds();
        ogive("test", two, Data.ETHANOL, "--normality").isRefused("mixture");
    }

    @Test
    void misuseIsExplained() {
        Path model = fit(FAIR, TOBIT);
        ogive("test", model).isRefused("name a test");
        ogive("test", model, "age = 0").isRefused("--wald");
        ogive("test", model, "--normality").isRefused("needs the data");
        ogive("test", model, "--independence").isRefused("system");
        ogive("test", model, FAIR, "--omitted", "I(2*age)").isRefused("nothing to test");
        Path gaps = Data.fairWith(folder, "z", (row, _) -> row == 7 ? "" : Integer.toString(row % 5));
        ogive("test", model, gaps, "--omitted", "z").isRefused("601", "600", "missing");
        Path stopped = folder.resolve("stopped.json");
        ogive("fit", FAIR, TOBIT, "--max-iterations", 1, "--save", stopped).exits(3);
        ogive("test", stopped, "--wald", "age").exits(3, "cannot be trusted");
        ogive("test", "--help").succeeds().prints("Example:", "--delimiter");
    }

    private Path fit(Object... arguments) {
        Path model = folder.resolve("fit" + saved++ + ".json");
        ogive(Stream.concat(Stream.of("fit", "--save", model), Stream.of(arguments))
                        .toArray())
                .succeeds();
        return model;
    }

    private Run scores(String equation) {
        return ogive(
                "test", fit(FAIR, equation), FAIR, "--omitted", MORE, "--normality", "--constant-variance", "--json");
    }

    /** Takes each test's degrees of freedom and statistic, whose root is a z and should have five decimals. */
    private static void assertTests(Run run, double... expected) {
        JsonNode tests = run.succeeds().json().required("tests");
        assertEquals(expected.length / 2, tests.size());
        for (int i = 0; i < tests.size(); i++) {
            assertEquals(expected[2 * i], tests.get(i).required("df").doubleValue(), run.out());
            assertEquals(
                    Math.sqrt(expected[2 * i + 1]),
                    Math.sqrt(tests.get(i).required("statistic").doubleValue()),
                    1e-5,
                    run.out());
        }
    }
}
