package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.fasterxml.jackson.databind.JsonNode;
import io.ogive.Sampling;
import io.ogive.kernel.Normal;
import io.ogive.workflow.CredibleEffects;
import io.ogive.workflow.PredictedColumns;
import io.ogive.workflow.SampledModel;
import io.ogive.workflow.Specification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What follows {@code sample --save}, against closed forms at each of the file's draws. */
class SavedPosteriorTest {
    private static final String MIXING = "warned: the chains";

    @TempDir
    static Path folder;

    private static Path file;
    private static Path rows;
    private static Run sampled;

    /** Of 2 chains of 60, the 40 that are evenly spaced. */
    private static double[] intercept;

    private static double[] slope;

    @BeforeAll
    static void sample() {
        file = folder.resolve("posterior.json");
        sampled = ogive(
                        "sample",
                        Data.FAIR,
                        "y: probit(affairs > 0) ~ rating",
                        "--chains",
                        2,
                        "--draws",
                        60,
                        "--save",
                        file)
                .succeeds();
        rows = Data.csv(folder, "rating,id", "1,a", "5,b", ",c");
        intercept = thinned(file, "y~(Intercept)");
        slope = thinned(file, "y~rating");
    }

    private static double[] thinned(Path saved, String name) {
        double[][] chains = SampledModel.load(saved).posterior().draws(name);
        return IntStream.range(0, 40)
                .mapToDouble(s -> chains[s / 20][3 * (s % 20)])
                .toArray();
    }

    /** The mean, standard deviation and R's quantiles of a function of the draw. */
    private static double[] summary(IntToDoubleFunction atDraw) {
        double[] x = IntStream.range(0, 40).mapToDouble(atDraw).sorted().toArray();
        double mean = Arrays.stream(x).sum() / 40;
        return new double[] {
            mean,
            Math.sqrt(Arrays.stream(x).map(v -> (v - mean) * (v - mean)).sum() / 39),
            0.025 * x[0] + 0.975 * x[1],
            0.975 * x[38] + 0.025 * x[39]
        };
    }

    private static double index(int draw, double rating) {
        return intercept[draw] + slope[draw] * rating;
    }

    private static double[] cells(Run run, int row, String name) {
        List<String[]> lines =
                run.out().lines().map(line -> line.split(",", -1)).toList();
        return Stream.of(name, "sd(" + name + ")", "lower(" + name + ")", "upper(" + name + ")")
                .map(column -> lines.get(row)[List.of(lines.getFirst()).indexOf(column)])
                .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                .toArray();
    }

    @Test
    void theFileKeepsEverything() throws IOException {
        assertEquals(sampled.out(), SampledModel.load(file).table());
        SampledModel model = Specification.of("affairs ~ rating + I(2 * rating) + (1 | gender:children)")
                .sample(
                        io.ogive.workflow.Data.file(Data.FAIR),
                        Sampling.defaults().chains(2).draws(10).warmup(10));
        Path copy = folder.resolve("copy.json");
        model.save(copy);
        SampledModel loaded = SampledModel.load(copy);
        assertEquals(model.json(), loaded.json());
        assertEquals(model.levelEffects(), loaded.levelEffects());
        assertEquals(model.posterior().codedWarnings(), loaded.posterior().codedWarnings());
        assertEquals(model.posterior().aliases(), loaded.posterior().aliases());
        for (String name : model.posterior().names()) {
            assertArrayEquals(model.posterior().draws(name), loaded.posterior().draws(name));
        }
    }

    @Test
    void eachKindOfFileIsNamedWhereTheOtherIsNeeded() {
        String got = "it holds a posterior from sample --save";
        ogive("test", file, "--wald", "rating = 0").isRefused(got);
        ogive("simulate", file, "--rows", 2).isRefused(got);
        ogive("fit", Data.FAIR, "y: probit(affairs > 0) ~ rating", "--start", file)
                .isRefused(got);
        Path fit = folder.resolve("fit.json");
        ogive("fit", Data.FAIR, "y: probit(affairs > 0) ~ rating", "--save", fit)
                .succeeds();
        ogive("compare", Data.FAIR, fit).isRefused("it holds a fit from fit --save");
        ogive("predict", fit, rows, "--use-draws", 10).isRefused("--use-draws needs a posterior");
        ogive("sample", Data.FAIR, "affairs ~ rating", "--save", fit, "--save-draws", fit)
                .isRefused("--save-draws");
    }

    @Test
    void aDamagedOrNewerFileIsRefused() throws IOException {
        String text = Files.readString(file);
        Path edited = folder.resolve("edited.json");
        Files.writeString(edited, text.replace("\"format\":1", "\"format\":2"));
        ogive("predict", edited, rows).isRefused("format version 2");
        Files.writeString(edited, text.replace("[[" + slope[0] + ",", "[["));
        ogive("predict", edited, rows).isRefused("posterior.y~rating must be 2 chains of 60 finite draws");
    }

    @Test
    void predictionsAreSummariesOverTheDraws() {
        Run run = ogive("predict", file, rows, "--use-draws", 40)
                .exits(0, "40 of the 120 draws, evenly spaced", MIXING, "cannot be predicted in 1 of 3 rows");
        assertArrayEquals(summary(s -> index(s, 1)), cells(run, 1, "linear(y)"), 1e-12);
        double[] expected = summary(s -> Normal.CDF.at(index(s, 5)));
        assertArrayEquals(expected, cells(run, 2, "prob(y=1)"), 1e-12);
        assertArrayEquals(summary(_ -> Double.NaN), cells(run, 3, "prob(y=1)"));
        PredictedColumns columns = SampledModel.load(file).usingDraws(40).predict(io.ogive.workflow.Data.file(rows));
        assertEquals(expected[3], columns.column("upper(prob(y=1))")[1], 1e-12);
    }

    @Test
    void furtherColumnsAreSummarisedToo() {
        Run run = ogive("predict", file, rows, "--use-draws", 40, "--with", "mills,intervals", "--keep", "id")
                .succeeds()
                .prints("line,id,", "\n3,b,");
        assertArrayEquals(
                summary(s -> slopeAt(s, 5) / slope[s] / Normal.CDF.at(index(s, 5))),
                cells(run, 2, "mills(y=1)"),
                1e-10);
        ogive("predict", file, Data.FAIR, "--with", "scores").isRefused("scores", "do not apply to the posterior");
    }

    /** With all the draws, a batch has under 35,000 rows. */
    @Test
    void aRowIsTheSameInAnyBatch() {
        double[] ratings =
                IntStream.range(0, 36_000).mapToDouble(row -> row % 7).toArray();
        double[] upper = SampledModel.load(file)
                .predict(io.ogive.workflow.Data.columns(Map.of("rating", ratings)))
                .column("upper(prob(y=1))");
        assertArrayEquals(
                IntStream.range(0, upper.length)
                        .mapToDouble(row -> upper[row % 7])
                        .toArray(),
                upper,
                1e-14);
    }

    private static double[] effect(Run run) {
        JsonNode effect = run.json().requiredAt("/effects/0");
        return Stream.of("estimate", "se", "lower", "upper")
                .mapToDouble(key -> effect.required(key).doubleValue())
                .toArray();
    }

    private static double slopeAt(int draw, double rating) {
        return slope[draw] * Math.exp(-Math.pow(index(draw, rating), 2) / 2) / Math.sqrt(2 * Math.PI);
    }

    @Test
    void effectsAreSummariesOverTheDraws() {
        double[] expected = summary(s -> (slopeAt(s, 1) + slopeAt(s, 5)) / 2);
        Run run = ogive("effects", file, rows, "--use-draws", 40, "--json").exits(0, MIXING);
        assertArrayEquals(expected, effect(run), 1e-9);
        assertEquals(40, run.json().required("draws").intValue());
        assertFalse(run.json().requiredAt("/effects/0/p").isNumber());
        assertFalse(run.err().contains("standard error"), run.err());
        CredibleEffects effects = SampledModel.load(file).usingDraws(40).effects(io.ogive.workflow.Data.file(rows));
        assertEquals(expected[2], effects.all().getFirst().lower(), 1e-9);
        ogive("effects", file, rows, "--use-draws", 40)
                .prints(effects.table(), "credible intervals, from 40 of the 120 draws");
    }

    @Test
    void aContrastIsTakenWithinEachDraw() {
        assertArrayEquals(
                summary(s -> Normal.CDF.at(index(s, 4)) - Normal.CDF.at(index(s, 2))),
                effect(ogive(
                                "effects",
                                file,
                                rows,
                                "--use-draws",
                                40,
                                "--json",
                                "--margins",
                                "--at",
                                "rating=2,4",
                                "--contrast",
                                "rating")
                        .succeeds()),
                1e-9);
        assertArrayEquals(
                summary(s -> slopeAt(s, 5) - slopeAt(s, 1)),
                effect(ogive("effects", file, rows, "--use-draws", 40, "--json", "--by", "id", "--contrast", "id")
                        .succeeds()),
                1e-9);
    }

    @Test
    void aTableTakesAPosteriorAndItsEffects() {
        Run table = ogive("table", file, "--digits", 4).exits(0, MIXING).prints("Posterior means", "Largest R-hat");
        double mean = SampledModel.load(file).posterior().parameter("y~rating").mean();
        assertEquals(mean, Double.parseDouble(table.row("rating").getFirst()), 5e-5);
        Path saved = folder.resolve("effects.json");
        Run effects = ogive("effects", file, rows, "--use-draws", 40, "--json", "--save", saved)
                .succeeds();
        table = ogive("table", saved, "--digits", 4).exits(0, MIXING).prints("Posterior means", "Largest R-hat");
        assertEquals(effect(effects)[0], Double.parseDouble(table.row("rating").getFirst()), 5e-5);
    }

    @Test
    void randomEffectsAreAveragedOrZeroButNeverKnown() {
        Path grouped = folder.resolve("grouped.json");
        ogive(
                        "sample",
                        Data.FAIR,
                        "y: probit(affairs > 0) ~ rating + (1 | occupation)",
                        "--chains",
                        2,
                        "--draws",
                        60,
                        "--warmup",
                        20,
                        "--sampler",
                        "gibbs",
                        "--save",
                        grouped)
                .succeeds();
        List<String> names = SampledModel.load(grouped).posterior().names();
        double[] a = thinned(grouped, names.get(0));
        double[] b = thinned(grouped, names.get(1));
        double[] sd = thinned(grouped, names.get(2));
        assertArrayEquals(
                summary(s -> Normal.CDF.at((a[s] + b[s]) / Math.hypot(1, sd[s]))),
                cells(ogive("predict", grouped, rows, "--use-draws", 40).succeeds(), 1, "prob(y=1)"),
                1e-12);
        assertArrayEquals(
                summary(s -> Normal.CDF.at(a[s] + b[s])),
                cells(
                        ogive("predict", grouped, rows, "--use-draws", 40, "--group", "typical")
                                .succeeds(),
                        1,
                        "prob(y=1)"),
                1e-12);
        ogive("predict", grouped, Data.FAIR, "--group", "known").isRefused("the draws of each level's effects");
    }
}
