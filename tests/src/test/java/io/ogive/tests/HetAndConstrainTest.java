package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code het()} and {@code --constrain} through the commands, against closed forms and equivalent models. */
class HetAndConstrainTest {
    private static final String TOBIT = "tobit(affairs, lower=0) ~ age + rating";

    @TempDir
    Path folder;

    private static double estimate(Run run, String name) {
        return run.parameter(name).get("estimate").asDouble();
    }

    @Test
    void aFactorInHetGivesEachGroupItsOwnVariance() {
        Path data = Data.csv(folder, "y,g,z", "1,a,0", "3,a,0", "4,b,1", "10,b,1", "50,a,");
        Run fit = ogive("fit", data, "y ~ g + het(factor(z))", "--json");
        assertEquals(4, fit.json().get("n").asInt());
        assertEquals(1, estimate(fit, "sigma(y)"), 1e-6);
        assertEquals(Math.log(3), estimate(fit, "het(y)~factor(z)1"), 1e-6);
    }

    @Test
    void aVariableOfHetAloneMovesTheMeanAndHasAnEffect() {
        Path model = folder.resolve("model.json");
        ogive("fit", Data.FAIR, TOBIT + " + het(gender)", "--save", model).prints("het(affairs)", "gendermale");
        Sheet means =
                Sheet.of(ogive("predict", model, Data.csv(folder, "age,rating,gender", "30,3,female", "30,3,male")));
        double change =
                Double.parseDouble(means.text(1, "mean(affairs)")) - Double.parseDouble(means.text(0, "mean(affairs)"));
        JsonNode effects = ogive(
                        "effects",
                        model,
                        Data.csv(folder, "age,rating,gender", "30,3,female"),
                        "--variables",
                        "gender",
                        "--json")
                .json();
        assertTrue(Math.abs(change) > 1e-3);
        assertEquals(
                change,
                effects.get("effects")
                        .valueStream()
                        .filter(effect -> effect.get("outcome").asText().equals("mean(affairs)"))
                        .findFirst()
                        .orElseThrow()
                        .get("estimate")
                        .asDouble(),
                1e-9);
    }

    @Test
    void simulatedDataGiveBackTheCoefficientOfLogSigma() throws IOException {
        Run drawn = ogive(
                        "simulate",
                        "y ~ x + het(z)",
                        "--set",
                        "y~x=1",
                        "--set",
                        "sigma(y)=2",
                        "--set",
                        "het(y)~z=0.5",
                        "--rows",
                        5_000)
                .succeeds();
        Run fit = ogive("fit", Files.writeString(folder.resolve("drawn.csv"), drawn.out()), "y ~ x + het(z)", "--json");
        assertEquals(0.5, estimate(fit, "het(y)~z"), 0.04);
    }

    @Test
    void hetIsRefusedWhereItMeansNothing() {
        ogive("fit", Data.LUNG, "exponential(time, died) ~ age + het(sex)").exits(2, "het()", "exponential()");
        ogive("fit", Data.INFANTS, "counts(n) ~ . + het(n)").exits(2, "het()", "counts()");
        ogive("fit", Data.TRAVEL, "multinomial(choice, id=individual, alt=mode) ~ gcost | het(income)")
                .exits(2, "het()", "multinomial()");
        ogive("fit", Data.FAIR, TOBIT + " + het(1)").exits(2, "at least one term");
        ogive("fit", Data.FAIR, TOBIT + " + age:het(gender)").exits(2, "interaction");
        ogive("fit", Data.FAIR, TOBIT + " + log(het(age))").exits(2, "a term by itself");
        ogive("fit", Data.FAIR, TOBIT + " + het(affairs)").exits(2, "is the response");
    }

    @Test
    void aFixedCoefficientIsAnOffset() {
        Path fixed = folder.resolve("fixed.json");
        Path free = folder.resolve("free.json");
        Run constrained = ogive("fit", Data.FAIR, TOBIT, "--constrain", "age = 0.1", "--save", fixed, "--json");
        Run offset = ogive("fit", Data.FAIR, "tobit(affairs, lower=0) ~ rating + offset(0.1 * age)", "--json");
        constrained.reaches(offset.json().get("logLik").asDouble());
        assertEquals(
                offset.parameter("affairs~rating").get("se").asDouble(),
                constrained.parameter("affairs~rating").get("se").asDouble(),
                1e-6);
        for (String key : List.of("se", "z", "p", "lower", "upper")) {
            assertTrue(constrained.parameter("affairs~age").get(key).isNull(), key);
        }
        assertEquals(3, constrained.json().get("freeParameters").asInt());
        ogive("fit", Data.FAIR, TOBIT, "--constrain", "age = 0.1").prints("Constraint: age = 0.1", "(fixed)");
        ogive("table", fixed).prints("age = 0.1", "(fixed)");
        double wide = ogive("fit", Data.FAIR, TOBIT, "--save", free, "--json")
                .json()
                .get("logLik")
                .asDouble();
        JsonNode test = ogive("test", fixed, "--against", free, "--json").json().at("/tests/0");
        assertEquals("age = 0.1", test.get("hypothesis").asText());
        assertEquals(1, test.get("df").asInt());
        assertEquals(
                2 * (wide - offset.json().get("logLik").asDouble()),
                test.get("statistic").asDouble(),
                1e-6);
    }

    @Test
    void aPosteriorKeepsItsConstraint() throws IOException {
        Path page = folder.resolve("page.html");
        ogive("sample", Data.FAIR, TOBIT, "--constrain", "age = 0.1", "--draws", 100, "--report", page)
                .prints("(fixed)");
        assertTrue(Files.readString(page).contains("affairs~rating"));
        assertFalse(Files.readString(page)
                .replaceAll("<p class='[^']*'>Warning.*", "")
                .contains("affairs~age"));
        Run run = ogive(
                "sample",
                Data.FAIR,
                TOBIT,
                "--constrain",
                "age + rating = -2",
                "--draws",
                100,
                "--warmup",
                100,
                "--json");
        assertEquals(-2, estimate(run, "affairs~age") + estimate(run, "affairs~rating"), 1e-9);
    }

    @Test
    void constraintsThatCannotHoldAreNamed() {
        ogive("fit", Data.FAIR, TOBIT, "--constrain", "age = 1", "--constrain", "age = 2")
                .exits(2, "age = 1", "age = 2");
        ogive("fit", Data.FAIR, TOBIT, "--constrain", "age = 1", "--classes", 2).exits(2, "mixture");
        ogive("fit", Data.INFANTS, "counts(n) ~ .", "--constrain", "a = 1").exits(2, "counts()");
    }
}
