package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code simulate}, whose output must fit back to the truth. */
class SimulateTest {
    @TempDir
    Path folder;

    /** Each case has its equations, and after a # its parameters. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "tobit(y, lower=0, upper=c + 9) ~ x * z # y~(Intercept)=0.3; y~x=0.5; y~x:z=-1; sigma(y)=2",
                "tobit(log(y), lower=0.1) ~ x + I(z > 0) # y~x=1; y~I(z > 0)TRUE=0.5; sigma(y)=1",
                "ordered(y, levels=c('low', 'mid', 'high')) ~ x # y~x=0.7; cut(y,1)=-0.5; cut(y,2)=0.8",
                "truncated(y, lower=0) ~ x # y~(Intercept)=1; y~x=0.5; sigma(y)=1",
                "exponential(t, e) ~ x # t~(Intercept)=-1; t~x=0.5",
                "y ~ x if d == 1; probit(d) ~ x + z # d~z=1; y~x=0.5; sigma(y)=2; rho(y,d)=0.6",
                "probit(d) ~ z; tobit(y, lower=0) ~ factor(d) + x # d~z=1; y~factor(d)1=1; sigma(y)=1; rho(d,y)=-0.5",
                "probit(d) ~ z; a: y ~ x if d == 1; b: y ~ x if d == 0"
                        + " # d~z=1; a~x=1; b~x=-1; sigma(a)=1; sigma(b)=2; rho(d,a)=0.5; rho(d,b)=-0.4"
            })
    void aStatedModelFitsBack(String model) {
        List<String> equations = List.of(model.split(" # ", -1)[0].split("; ", -1));
        List<String> truth = List.of(model.split(" # ", -1)[1].split("; ", -1));
        List<Object> simulate = new ArrayList<>(List.of("simulate", "--rows", 5_000));
        simulate.addAll(equations);
        truth.forEach(setting -> simulate.addAll(List.of("--set", setting)));
        List<Object> fit = new ArrayList<>(List.of(
                "fit",
                "--json",
                Data.csv(folder, ogive(simulate.toArray()).succeeds().out())));
        fit.addAll(equations);
        Run back = ogive(fit.toArray()).succeeds();
        for (String setting : truth) {
            String[] parts = setting.split("=", -1);
            assertNear(Double.parseDouble(parts[1]), back, parts[0]);
        }
    }

    private static void assertNear(double truth, Run fit, String name) {
        assertEquals(truth, fit.number(name, "estimate"), 4 * fit.number(name, "se"), name);
    }

    private void savedFitsBack(Path data, String... arguments) {
        Path model = folder.resolve("model.json");
        List<Object> first = new ArrayList<>(List.of("fit", "--json", "--save", model, data));
        first.addAll(List.of(arguments));
        Run truth = ogive(first.toArray()).succeeds();
        Path drawn = Data.csv(folder, ogive("simulate", model, data).succeeds().out());
        List<Object> second = new ArrayList<>(List.of("fit", "--json", drawn));
        second.addAll(List.of(arguments));
        Run back = ogive(second.toArray()).succeeds();
        assertNotEquals(truth.json().get("logLik"), back.json().get("logLik"));
        truth.json()
                .get("parameters")
                .forEach(parameter -> assertNear(
                        parameter.get("estimate").asDouble(),
                        back,
                        parameter.get("name").asText()));
    }

    @Test
    void savedModelsFitBack() {
        savedFitsBack(Data.FAIR, "probit(children) ~ yearsmarried", "rating ~ children + gender");
        savedFitsBack(
                Data.TRAVEL,
                "multinomial(choice, id=individual, alt=mode) ~ gcost + wait if mode == 'air' | mode == 'car'");
        savedFitsBack(Data.ETHANOL, "Equivalence ~ NO", "--classes", "2");
    }

    @Test
    void theRowsOfAUnitShareAClass() {
        Path model = folder.resolve("model.json");
        ogive(
                        "fit",
                        Data.WAGES,
                        "log(wage) ~ experience",
                        "--classes",
                        2,
                        "--panel",
                        "id",
                        "--starts",
                        2,
                        "--save",
                        model)
                .succeeds();
        Sheet sheet = Sheet.of(ogive("simulate", model, Data.WAGES).succeeds());
        Map<String, String> classes = new HashMap<>();
        for (int row = 0; row < sheet.rows().size(); row++) {
            classes.putIfAbsent(sheet.text(row, "id"), sheet.text(row, ".class"));
            assertEquals(classes.get(sheet.text(row, "id")), sheet.text(row, ".class"));
        }
        assertEquals(Set.of("1", "2"), Set.copyOf(classes.values()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "probit(d) ~ x # y~d=5",
                "d ~ x # y~d=5; sigma(d)=1",
                "ordered(d, levels=c('no', 'yes')) ~ x # y~dyes=5; cut(d,1)=0"
            })
    void aStatedModelIgnoresTheFilesOwnResponses(String model) {
        List<String> outputs = new ArrayList<>();
        for (String rows : List.of("x;1;2;3;4", "x,d;1,yes;2,no;3,yes;4,no", "x,d;1,1;2,0;3,1;4,oops")) {
            List<Object> simulate = new ArrayList<>(List.of("simulate", Data.csv(folder, rows.split(";", -1))));
            simulate.addAll(List.of(model.split(" # ", -1)[0], "y ~ d + x", "--set", "sigma(y)=1"));
            for (String setting : model.split(" # ", -1)[1].split("; ", -1)) {
                simulate.addAll(List.of("--set", setting));
            }
            outputs.add(ogive(simulate.toArray()).succeeds().out());
        }
        assertEquals(outputs.getFirst(), outputs.get(1));
        assertEquals(outputs.getFirst(), outputs.get(2));
    }

    @Test
    void theSeedDecidesTheRows() {
        String few = ogive("simulate", "probit(y) ~ x", "--rows", 5).out();
        ogive("simulate", "probit(y) ~ x", "--rows", 3_000).prints(few);
        assertNotEquals(
                few,
                ogive("simulate", "probit(y) ~ x", "--rows", 5, "--seed", 2).out());
    }

    @Test
    void refusesWhatItCannotDraw() {
        ogive("simulate", "y ~ x").isRefused("--rows");
        ogive("simulate", "y ~ x", "--rows", 5).isRefused("sigma(y)");
        ogive("simulate", "y ~ x", "--rows", 5, "--set", "sigma(y)=-1").isRefused("sigma(y)");
        ogive("simulate", "probit(y) ~ x", "--rows", 5, "--set", "y~z=1").isRefused("y~z");
        ogive("simulate", "probit(y) ~ x", "--rows", 5, "--set", "y~x=a").isRefused("NAME=NUMBER");
        ogive("simulate", "probit(y) ~ .", "--rows", 5).isRefused("dot");
        ogive("simulate", "probit(h > 0) ~ x", "probit(y) ~ h", "--rows", 5).isRefused("missing h");
    }
}
