package io.ogive.tests;

import static io.ogive.tests.Data.FAIR;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import io.ogive.workflow.Specification;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Errors clustered two ways. The values are those of R's sandwich::vcovCL on AER::tobit. */
class TwoWayClustersTest {
    private static final String TOBIT = "tobit(affairs, lower=0) ~ age + rating";

    @TempDir
    Path folder;

    @Test
    void agreesWithVcovCl() {
        Run run = ogive("fit", FAIR, TOBIT, "--cluster", "age,occupation", "--json")
                .exits(0, "only 7 clusters one way")
                .estimates("affairs~(Intercept)", 2.98194985974, 3.372699962556)
                .estimates("affairs~age", 0.043463104873, 0.082076902879)
                .estimates("affairs~rating", -2.671487392464, 0.436554368576);
        assertEquals(0.750515785467, run.number("sigma(affairs)", "se"), 1e-6);
        ogive("fit", FAIR, TOBIT, "--cluster", "occupation", "--cluster", "age", "--json")
                .agreesWith(run);
        var fit = Specification.of(TOBIT)
                .clusters("age", "occupation")
                .fit(io.ogive.workflow.Data.file(FAIR))
                .fit();
        assertEquals(List.of(9, 7), fit.clusterCounts());
        assertEquals(7, fit.clusters());
        assertEquals(0.436554368576, fit.standardErrors()[2], 1e-6);
    }

    /** vcovCL gives rating a negative variance. R repaired its matrix relative to vcov(). */
    @Test
    void negativeEigenvaluesAreRaisedToZeroInAnyUnits() {
        ogive("fit", FAIR, TOBIT, "--cluster", "yearsmarried,education", "--json")
                .exits(0, "not positive semidefinite")
                .estimates("affairs~age", 0.043463104873, 0.0650123026)
                .estimates("affairs~rating", -2.671487392464, 0.14374717336);
        ogive("fit", FAIR, TOBIT.replace("age", "I(age/1000)"), "--cluster", "yearsmarried,education", "--json")
                .estimates("affairs~rating", -2.671487392464, 0.14374717336);
    }

    /** On the demeaned rows, times (n - 1)/(n - 2): the levels are nested in one way, and count as one parameter. */
    @Test
    void absorbedEffects() {
        ogive("fit", Data.WAGES, "y: log(wage) ~ sqrt(experience) + absorb(id)", "--cluster", "year,id", "--json")
                .succeeds()
                .estimates("y~sqrt(experience)", 0.69675320895, 0.015577070773);
    }

    @Test
    void aSavedFitKeepsBothWays() {
        Path data = Data.fairWith(folder, "a,b", (row, _) -> "t" + row % 40 + "," + (row <= 5 ? "" : row % 31));
        Path saved = folder.resolve("fit.json");
        ogive("fit", data, TOBIT, "--cluster", "a,b", "--save", saved)
                .succeeds()
                .prints("robust to 40 clusters in a and 31 clusters in b", "596");
        ogive("table", saved).succeeds().prints("clustered by a and b");
        ogive("effects", saved, data).succeeds().prints("596");
        ogive("test", saved, data, "--omitted", "gender").succeeds().prints("(cluster-robust)");
    }

    @Test
    void aColumnMayHaveACommaInItsName() {
        Path data = Data.fairWith(folder, "\"age,occupation\"", (row, _) -> "" + row % 40);
        ogive("fit", data, TOBIT, "--cluster", "age,occupation").succeeds().prints("40 clusters in age,occupation");
        ogive("fit", data, TOBIT, "--cluster", "age,occupation", "--cluster", "age")
                .succeeds()
                .prints("40 clusters in age,occupation and 9 clusters in age");
    }

    @Test
    void refusals() {
        ogive("fit", FAIR, TOBIT, "--cluster", "age,rating,gender").isRefused("at most two ways");
        ogive("fit", FAIR, TOBIT, "--cluster", "age", "--cluster", "rating", "--cluster", "gender")
                .isRefused("at most two ways");
        ogive("fit", FAIR, TOBIT, "--cluster", "age,age").isRefused("two different columns");
        ogive("fit", FAIR, TOBIT, "--cluster", "age,ratng").isRefused("ratng", "rating");
        ogive("fit", FAIR, TOBIT + " if gender == 'male'", "--cluster", "age,gender")
                .isRefused("single cluster");
    }

    /** Each has a pass of its own. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "probit(y1 > 0) ~ x;y2 ~ x",
                "probit(y1 > 0) ~ x;probit(y2 > 0) ~ x;--method;pairwise",
                "probit(cbind(d1, d2, d3, d4)) ~ 1 if t == 0;--simulations;64",
                "m ~ x;--classes;2",
                "multinomial(chosen, id=g, alt=t) ~ x",
                "probit(y1 > 0) ~ x + (1 | g)",
                "probit(y1 > 0) ~ x + absorb(t)"
            })
    void isTheSumOfOneWayCovariancesLessThatOfThePairs(String model) {
        Path data = crossed();
        JsonNode both = covariance(data, model, "a,b");
        JsonNode a = covariance(data, model, "a");
        JsonNode b = covariance(data, model, "b");
        JsonNode pairs = covariance(data, model, "ab");
        for (int i = 0; i < both.size(); i++) {
            for (int j = 0; j <= i; j++) {
                double expected = at(a, i, j) + at(b, i, j) - at(pairs, i, j);
                assertEquals(expected, at(both, i, j), 1e-6 * Math.sqrt(at(a, i, i) * at(a, j, j)));
            }
        }
    }

    private static double at(JsonNode matrix, int i, int j) {
        return matrix.get(i).get(j).doubleValue();
    }

    private static JsonNode covariance(Path data, String model, String clusters) {
        List<Object> arguments = new ArrayList<>(List.of("fit", data));
        arguments.addAll(List.of(model.split(";", -1)));
        arguments.addAll(List.of("--cluster", clusters, "--json"));
        return ogive(arguments.toArray()).succeeds().json().required("vcov");
    }

    /** Pairs of rows g, each in one of 100 by 90 cells. */
    private Path crossed() {
        SplittableRandom random = new SplittableRandom(3);
        List<String> lines = new ArrayList<>(List.of("g,t,a,b,ab,x,y1,y2,m,chosen,d1,d2,d3,d4"));
        for (int g = 0; g < 400; g++) {
            int a = random.nextInt(100);
            int b = random.nextInt(90);
            double effect = random.nextGaussian() + Math.sin(a) + Math.sin(b);
            int chosen = random.nextInt(2);
            for (int t = 0; t < 2; t++) {
                double x = random.nextGaussian();
                StringBuilder line = new StringBuilder(String.format(
                        Locale.ROOT,
                        "%d,%d,%d,%d,%d,%f,%f,%f,%f,%d",
                        g,
                        t,
                        a,
                        b,
                        90 * a + b,
                        x,
                        x + effect + random.nextGaussian(),
                        effect + random.nextGaussian(),
                        8 * chosen + x + random.nextGaussian(),
                        t == chosen ? 1 : 0));
                for (int d = 0; d < 4; d++) {
                    line.append(0.5 * effect + random.nextGaussian() > 0 ? ",1" : ",0");
                }
                lines.add(line.toString());
            }
        }
        return Data.csv(folder, lines.toArray(String[]::new));
    }
}
