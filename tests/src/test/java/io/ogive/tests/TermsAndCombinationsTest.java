package io.ogive.tests;

import static io.ogive.tests.Data.FAIR;
import static io.ogive.tests.Data.MROZ;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.ogive.Parameter;
import io.ogive.Warning;
import io.ogive.workflow.FittedModel;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Information criteria, tests of whole terms, combinations and first stages. The expected values are from tests/scripts/tests.R. */
class TermsAndCombinationsTest {
    private static final String TOBIT =
            "tobit(affairs, lower=0) ~ age + I(age^2) + rating + factor(religiousness)*gender";
    private static final String WAGE = "lwage: log(wage) ~ education + experience if lfp == 1";

    @TempDir
    static Path folder;

    private static Path tobit;

    @BeforeAll
    static void save() {
        tobit = folder.resolve("tobit.json");
        ogive("fit", FAIR, TOBIT, "--save", tobit).succeeds().prints("AIC: 1439.237\nBIC: 1500.817\n");
    }

    @Test
    void criteriaCountAbsorbedEffectsAsRCountsDummies() {
        JsonNode fit = ogive(
                        "fit",
                        FAIR.resolveSibling("psid.csv"),
                        "lwage ~ weeks + union + absorb(id) if id <= 40",
                        "--json")
                .succeeds()
                .json();
        assertEquals(78.0836061614, fit.required("aic").doubleValue(), 1e-6);
        assertEquals(234.3795590977, fit.required("bic").doubleValue(), 1e-6);
    }

    @Test
    void onlyAMaximisedLogLikelihoodHasCriteria() {
        assertFalse(ogive("fit", FAIR, "affairs ~ age", "--pweights", "rating")
                .succeeds()
                .out()
                .contains("AIC"));
        Run twoStep = ogive("fit", MROZ, "probit(lfp) ~ age + youngkids", WAGE, "--method", "twostep", "--json");
        assertTrue(twoStep.succeeds().json().required("bic").isNull());
    }

    @ParameterizedTest
    @CsvSource({
        "factor(religiousness), 15.012148625",
        "affairs ~ factor(religiousness) = 0, 15.012148625",
        "factor(religiousness):gender, 3.6562686569",
        "Gender:factor(religiousness), 3.6562686569"
    })
    void aTermStandsForAllItsLevels(String term, double expected) {
        JsonNode test = ogive("test", tobit, "--wald", term, "--json")
                .succeeds()
                .json()
                .required("tests")
                .get(0);
        assertEquals(4, test.required("df").intValue());
        assertEquals(expected, test.required("statistic").doubleValue(), 1e-5);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "travel.csv; multinomial(choice, id=individual, alt=mode) ~ gcost + wait | income; income; 3",
                "infant-survival.csv; counts(n) ~ (P + C + S)^2; C:S; 1",
                "fair.csv; rating ~ I(age > 30)*children + het(factor(religiousness)); het(rating)~factor(religiousness); 4",
                "fair.csv; rating ~ I(age > 30)*children; children:I(age > 30); 1"
            })
    void everyKindOfModelHasItsTerms(String data, String equation, String term, int degrees) {
        Path saved = folder.resolve("kind.json");
        ogive("fit", FAIR.resolveSibling(data), equation, "--save", saved).succeeds();
        assertEquals(degrees, FittedModel.load(saved).wald(term).degreesOfFreedom());
        ogive("table", saved).succeeds().prints("AIC");
    }

    @Test
    void termsJoinOtherRestrictionsAndMustBeOfOneEquation() {
        assertEquals(
                6,
                FittedModel.load(tobit)
                        .wald("gender, age = 1", "factor(religiousness)")
                        .degreesOfFreedom());
        Path both = folder.resolve("both.json");
        ogive("fit", FAIR, "rating ~ poly(age, 2) + gender", "education ~ poly(age, 2)", "--save", both)
                .succeeds();
        ogive("test", both, "--wald", "poly(age, 2)").isRefused("rating~poly(age, 2) or education~poly(age, 2)");
        assertEquals(
                FittedModel.load(both).wald("rating~poly(age, 2)1", "rating~poly(age, 2)2"),
                FittedModel.load(both).wald("rating~poly(age,2)"));
    }

    @ParameterizedTest
    @CsvSource({
        "-age/(2*I(age^2)), 39.9827932987, 2.7917563988",
        "age + 2*rating, -3.91940473382, 0.93198883931",
        "pnorm(rating/sigma(affairs)), 0.386450034426, 0.018642023556",
        "exp(rating)^2 - sqrt(age^2)*log(sigma(affairs)), -1.83228944644, 0.73738327067"
    })
    void combinationsAgreeWithCarsDeltaMethod(String expression, double estimate, double error) {
        JsonNode found = ogive("test", tobit, "--combination", expression, "--json")
                .succeeds()
                .json()
                .required("combinations")
                .get(0);
        assertEquals(estimate, found.required("estimate").doubleValue(), 1e-5 * error);
        assertEquals(error, found.required("se").doubleValue(), 1e-5 * error);
        assertEquals(estimate + 1.959963985 * error, found.required("upper").doubleValue(), 1e-4 * error);
    }

    @Test
    void aCombinationKeepsItsDigitsWhenARegressorIsFarFromZero() {
        Path far = folder.resolve("far.json");
        ogive("fit", FAIR, TOBIT.replace("age + I(age^2)", "I(age + 1e5) + I((age + 1e5)^2)"), "--save", far)
                .succeeds();
        Parameter near = FittedModel.load(tobit)
                .combination("(Intercept) + 30*age + 900*I(age^2)")
                .parameter();
        Parameter shifted = FittedModel.load(far)
                .combination("(Intercept) + 100030*I(age + 1e+05) + 100030^2*I((age + 1e+05)^2)")
                .parameter();
        assertEquals(near.estimate(), shifted.estimate(), 1e-4);
        assertEquals(near.standardError(), shifted.standardError(), 1e-5);
    }

    @Test
    void aDoubtfulCombinationIsWarnedOfOrRefused() {
        assertEquals(
                1,
                FittedModel.load(tobit)
                        .combination("rating/gendermale")
                        .warnings()
                        .size());
        assertEquals(
                List.of(),
                FittedModel.load(tobit).combination("gendermale/rating").warnings());
        ogive("test", tobit, "--combination", "log(rating)").isRefused("not finite");
        ogive("test", tobit, "--combination", "age - age").isRefused("no standard error");
        ogive("test", tobit, "--combination", "age = 0").isRefused("found = 0");
        ogive("test", tobit, "--combination", "height").isRefused("no parameter height");
    }

    /** R divides the variance by n - k and a plain sandwich by n, where Ogive has n and n - 1. */
    @Test
    void aLinearFirstStageHasRsF() {
        String first = "education ~ experience + heducation if lfp == 1";
        Run plain = ogive("fit", MROZ, first, WAGE, "--json").succeeds();
        assertEquals(233.17583782 * 428 / 425, stage(plain).required("f").doubleValue(), 1e-3);
        assertTrue(plain.json().required("warnings").isEmpty());
        Run robust = ogive("fit", MROZ, first, WAGE, "--se", "robust", "--json").succeeds();
        assertEquals(188.05672077 * 427 / 428, stage(robust).required("f").doubleValue(), 1e-3);
        // With more instruments than regressors, the second equation moves the first a little.
        Run two = ogive("fit", MROZ, first.replace(" if", " + city if"), WAGE, "--json")
                .succeeds();
        assertEquals(2, stage(two).required("df").intValue());
        assertEquals(116.468791115 * 428 / 424, stage(two).required("f").doubleValue(), 0.1);
    }

    private static JsonNode stage(Run run) {
        return run.json().required("firstStages").get(0);
    }

    @Test
    void weakInstrumentsGetACodedWarningThatIsSaved() {
        Path weak = folder.resolve("weak.json");
        ogive("fit", MROZ, "education ~ experience + oldkids + age if lfp == 1", WAGE, "--save", weak)
                .succeeds()
                .prints("First stage of education in lwage: F(2) = 3.", "for oldkids, age, which is weak");
        Warning warning = FittedModel.load(weak).fit().codedWarnings().getLast();
        assertEquals(Warning.Code.WEAK_INSTRUMENTS, warning.code());
        assertEquals(List.of("education~oldkids", "education~age"), warning.parameters());
        ogive("table", weak).succeeds().prints("First-stage F of education");
    }

    @Test
    void neitherSelectionNorAnotherFormOfARegressorMakesAnInstrument() {
        assertFalse(
                ogive("fit", MROZ, "probit(lfp) ~ age + oldkids", WAGE).out().contains("First stage"));
        ogive("fit", MROZ, "education ~ poly(experience, 2) + heducation if lfp == 1", WAGE)
                .succeeds()
                .prints("F(1) = ", " for heducation\n");
    }
}
