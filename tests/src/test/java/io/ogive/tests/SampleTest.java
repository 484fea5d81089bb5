package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The models, priors and output of {@code ogive sample}. */
class SampleTest {
    private static final String TOBIT = "tobit(affairs, lower=0) ~ age + rating";

    @TempDir
    Path folder;

    /** With hundreds of rows, a posterior is close to the normal that the fit gives. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "fair.csv;ordered(rating) ~ age + education",
                "fair.csv;probit(affairs > 0) ~ age;--weights=rating",
                "fair.csv;probit(affairs > 0) ~ age;--weights=rating;--sampler=gibbs",
                "mroz.csv;interval(hours_lo, hours_hi) ~ age + education",
                "mroz.csv;probit(lfp) ~ age + education;probit(kids) ~ age",
                "lung.csv;exponential(time, died) ~ age + sex",
                "travel.csv;multinomial(choice, id=individual, alt=mode) ~ wait if mode == \"air\" | mode == \"car\""
            })
    void aPosteriorLiesNearTheFit(String line) {
        List<Object> words = new ArrayList<>(List.of(line.split(";", -1)));
        words.set(0, Data.FAIR.resolveSibling(words.getFirst().toString()));
        words.addAll(0, List.of("sample", "--json"));
        List<Object> fitting = new ArrayList<>(words);
        fitting.set(0, "fit");
        fitting.remove("--sampler=gibbs");
        words.addAll(List.of("--chains=2", "--warmup=50", "--draws=400"));
        JsonNode fit = ogive(fitting.toArray()).succeeds().json();
        Run sample = ogive(words.toArray()).succeeds();
        assertEquals(fit.required("n"), sample.json().required("n"));
        assertEquals(fit.path("weights"), sample.json().path("weights"));
        assertEquals(
                fit.required("parameters").findValuesAsText("name"),
                sample.json().required("parameters").findValuesAsText("name"));
        for (JsonNode parameter : fit.required("parameters")) {
            String name = parameter.required("name").asText();
            double error = parameter.required("se").doubleValue();
            assertEquals(
                    parameter.required("estimate").doubleValue(), sample.number(name, "estimate"), 0.4 * error, name);
            assertEquals(error, sample.number(name, "se"), 0.2 * error, name);
        }
    }

    @Test
    void theOutputNamesThePriorAndTheSamplerThatRan() {
        ogive("sample", Data.FAIR, "probit(affairs > 0) ~ age + rating", "--draws=20")
                .succeeds()
                .prints("Prior: weak\n", "Sampler: subsampled, 4 chains of 20 draws after 48 of warm-up");
        JsonNode json = ogive(
                        "sample",
                        Data.FAIR,
                        "Y: " + TOBIT,
                        "--draws=20",
                        "--warmup=60",
                        "--precision=double",
                        "--json",
                        "--prior",
                        "Y~age=normal(0,2)",
                        "--prior",
                        "flat")
                .succeeds()
                .json();
        assertEquals("hamiltonian", json.required("sampler").asText());
        assertEquals("double", json.required("precision").asText());
        assertEquals(10, json.required("warmupSkipped").asInt());
        assertEquals(50 + 20, json.required("iterations").asInt());
        assertEquals("flat, Y~age: normal(0.0, 2.0)", json.required("prior").asText());
    }

    /** A prior that is far tighter than the likelihood is the posterior. */
    @Test
    void priorsReachParametersWithAwkwardNames() {
        Path file = Data.fairWith(
                folder, "\"a=normal(1,2)\",band", (row, _) -> row % 7 + "," + (row % 2 == 0 ? "\"[0,1]\"" : "x=2"));
        String equation = "affairs ~ `a=normal(1,2)` + band";
        List<String> names = ogive("fit", file, equation, "--json")
                .succeeds()
                .json()
                .required("parameters")
                .findValuesAsText("name");
        Run run = ogive(
                        "sample",
                        file,
                        equation,
                        "--json",
                        "--warmup=20",
                        "--draws=250",
                        "--prior",
                        names.get(1) + "=normal(-0.5,1e-4)",
                        "--prior",
                        names.get(2) + " = normal( 2, 0.001 )",
                        "--prior",
                        "*=normal(3,0.001)")
                .succeeds();
        assertEquals(3, run.number(names.get(0), "estimate"), 1e-3);
        assertEquals(-0.5, run.number(names.get(1), "estimate"), 1e-4);
        assertEquals(1e-4, run.number(names.get(1), "se"), 1e-5);
        assertEquals(2, run.number(names.get(2), "estimate"), 1e-3);
    }

    @Test
    void priorsReachTheCovariance() {
        Run run = ogive(
                        "sample",
                        Data.FAIR,
                        "age ~ 1",
                        "yearsmarried ~ 1",
                        "--json",
                        "--warmup=20",
                        "--draws=250",
                        "--prior=lkj(5e7)",
                        "--prior=sigma(age)=half-cauchy(5)")
                .succeeds();
        assertTrue(run.json().required("prior").asText().contains("sigma(age): half-cauchy(5.0)"));
        // A correlation between two variables has the prior variance 1/(2 shape + 1).
        assertEquals(1e-4, run.number("rho(age,yearsmarried)", "se"), 1e-5);
    }

    @Test
    void badPriors() {
        ogive("sample", Data.FAIR, TOBIT, "--prior=weak", "--prior=flat").isRefused("both weak and flat");
        ogive("sample", Data.FAIR, TOBIT, "--prior=*=normal(0,1)", "--prior=*=normal(0,2)")
                .isRefused("two normal priors for *");
        ogive("sample", Data.FAIR, TOBIT, "--prior=age=normal(0,1)").isRefused("affairs~age");
        ogive("sample", Data.FAIR, TOBIT, "--prior=affairs~age=normal(0,0)").isRefused("positive");
        ogive("sample", Data.FAIR, TOBIT, "--prior=affairs~age=half-cauchy(1)").isRefused("sigma(affairs)");
    }

    @Test
    void savedDrawsAreTheOnesSummarised() throws IOException {
        Path data = Data.fairWith(folder, "kind", (row, _) -> row % 2 == 0 ? "a" : "\"b,\"\"c\"\"\"");
        Path file = folder.resolve("draws.csv");
        Run run = ogive(
                        "sample",
                        data,
                        "affairs ~ kind",
                        "--json",
                        "--chains=3",
                        "--warmup=4",
                        "--draws=7",
                        "--save-draws",
                        file)
                .succeeds();
        List<String> lines = Files.readAllLines(file);
        assertEquals(
                "\".chain\",\".iteration\",\".draw\",\"affairs~(Intercept)\",\"affairs~kindb,\"\"c\"\"\",\"sigma(affairs)\"",
                lines.getFirst());
        assertEquals(22, lines.size());
        List<Double> sigmas = new ArrayList<>();
        for (int row = 0; row < 21; row++) {
            String line = lines.get(row + 1);
            assertTrue(line.startsWith((row / 7 + 1) + "," + (row % 7 + 1) + "," + (row + 1) + ","), line);
            sigmas.add(Double.valueOf(line.split(",", -1)[5]));
        }
        assertEquals(
                run.number("sigma(affairs)", "median"),
                sigmas.stream().sorted().toList().get(10));
    }

    @Test
    void noFileOfTheRunIsOverwritten() throws IOException {
        Path data = Files.copy(Data.FAIR, folder.resolve("run.ogive-tmp"));
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), data);
        Path twin = Files.createLink(folder.resolve("twin.csv"), data);
        for (Path path : List.of(data, link, twin)) {
            ogive("sample", data, TOBIT, "--save-draws", path).isRefused("--save-draws", "the data file");
            ogive("sample", data, TOBIT, "--checkpoint", path).isRefused("--checkpoint", "the data file");
        }
        ogive("sample", data, TOBIT, "--checkpoint", folder.resolve("run")).isRefused("the data file");
        Path absent = folder.resolve("absent");
        Path dangling = Files.createSymbolicLink(folder.resolve("dangling"), absent);
        for (Path path : List.of(folder.resolve("./absent"), dangling)) {
            ogive("sample", data, TOBIT, "--save-draws", path, "--checkpoint", absent)
                    .isRefused("--save-draws", "--checkpoint");
        }
        ogive("sample", data, "affairs ~ agee", "--save-draws", absent).isRefused("agee");
        assertFalse(Files.exists(absent));
        assertEquals(-1, Files.mismatch(Data.FAIR, data));
    }

    @Test
    void onlyATerminalGetsAProgressBar() {
        Object[] command = {"sample", Data.FAIR, TOBIT, "--warmup=0", "--draws=50"};
        Run plain = ogive(command).succeeds();
        assertFalse(plain.err().contains("\r"), plain.err());
        System.setProperty("ogive.terminal", "true");
        try {
            Run shown = ogive(command).exits(0, "\rSampling 100%", "200/200");
            assertEquals(plain.out(), shown.out());
            assertEquals(plain.err(), shown.err().substring(shown.err().lastIndexOf('\r') + 1));
        } finally {
            System.clearProperty("ogive.terminal");
        }
    }
}
