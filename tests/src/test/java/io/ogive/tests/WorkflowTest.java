package io.ogive.tests;

import static io.ogive.tests.Data.ETHANOL;
import static io.ogive.tests.Data.FAIR;
import static io.ogive.tests.Data.INFANTS;
import static io.ogive.tests.Data.MROZ;
import static io.ogive.tests.Data.RUUD;
import static io.ogive.tests.Data.TRAVEL;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Errors;
import io.ogive.Fitting;
import io.ogive.Sampling;
import io.ogive.Warning;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.AverageEffects;
import io.ogive.workflow.Data;
import io.ogive.workflow.FittedModel;
import io.ogive.workflow.SampledModel;
import io.ogive.workflow.Specification;
import io.ogive.workflow.TableFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library's workflow, against published estimates and against the command line. */
class WorkflowTest {
    private static final String TOBIT = "tobit(affairs, lower=0) ~ gender + age + rating";
    private static final Data AFFAIRS = Data.file(FAIR);

    @TempDir
    Path folder;

    private FittedModel reloaded(FittedModel model) throws IOException {
        model.save(folder.resolve("model.json"));
        return FittedModel.load(folder.resolve("model.json"));
    }

    @Test
    void reachesRuudsMaximumAndPrintsWhatTheCommandDoes() {
        FittedModel model = Specification.of(RUUD).fit(AFFAIRS);
        assertEquals(-704.731, model.fit().logLikelihood(), 5e-4);
        assertEquals(ogive("fit", FAIR, RUUD).out(), model.table());
        assertEquals(ogive("fit", FAIR, RUUD, "--format", "latex").out(), model.table(TableFormat.LATEX));
        new Run(0, model.json(), "").agreesWith(ogive("fit", FAIR, RUUD, "--json"));
    }

    @Test
    void weightsClustersAndClassesAreTheCommandsOwn() {
        assertEquals(
                ogive("fit", FAIR, TOBIT, "--pweights", "education", "--cluster", "age")
                        .out(),
                Specification.of(TOBIT)
                        .clusters("age")
                        .samplingWeights("education")
                        .fit(AFFAIRS)
                        .table());
        assertEquals(
                ogive("fit", FAIR, TOBIT, "--weights", "education").out(),
                Specification.of(TOBIT)
                        .frequencyWeights("education")
                        .fit(AFFAIRS)
                        .table());
        assertEquals(
                ogive("fit", ETHANOL, "NO ~ Equivalence", "--classes", "1..2", "--common-variance", "--starts", 3)
                        .out(),
                Specification.of("NO ~ Equivalence")
                        .starts(3)
                        .classes(1, 2)
                        .commonVariance()
                        .fit(Data.file(ETHANOL))
                        .table());
        refused("need classes", () -> Specification.of(TOBIT).panel("age").fit(AFFAIRS));
        refused("takes no classes", () -> Specification.of(TOBIT).classes(2).sample(AFFAIRS));
    }

    @Test
    void aLoadedModelReportsAsTheFittedOneDid() throws IOException {
        for (FittedModel model : List.of(
                Specification.of(TOBIT).fit(AFFAIRS, Fitting.defaults().errors(Errors.SECM)),
                Specification.of(TOBIT + " + I(2 * age) + het(gender)")
                        .constrain("rating = -2")
                        .clusters("age")
                        .fit(AFFAIRS),
                Specification.of("probit(lfp) ~ age + youngkids", "log(wage) ~ education if lfp == 1")
                        .fit(Data.file(MROZ)),
                Specification.of("NO ~ Equivalence")
                        .classes(2)
                        .fit(Data.file(ETHANOL), Fitting.defaults().seed(Long.MAX_VALUE - 1)),
                Specification.of("counts(n) ~ .").fit(Data.file(INFANTS)))) {
            FittedModel loaded = reloaded(model);
            assertEquals(model.table(), loaded.table());
            assertEquals(model.json(), loaded.json());
            assertEquals(model.fit().codedWarnings(), loaded.fit().codedWarnings());
            assertEquals(model.fit().freeParameters(), loaded.fit().freeParameters());
        }
    }

    @Test
    void formatOneOpensAndItsWarningsGetCodes() throws IOException {
        String old = Files.readString(Path.of("src/test/resources/model-v1.json"))
                .replace("\"warnings\":[]", "\"warnings\":[\"the likelihood has another maximum, at -722\",\"more\"]");
        FittedModel model = reloaded(FittedModel.load(Files.writeString(folder.resolve("old.json"), old)));
        assertEquals(-721.4465428798023, model.fit().logLikelihood());
        assertEquals(5, model.fit().freeParameters());
        assertEquals(
                List.of(Warning.Code.ANOTHER_MAXIMUM, Warning.Code.OTHER),
                model.fit().codedWarnings().stream().map(Warning::code).toList());
        Path later = Files.writeString(
                folder.resolve("later.json"),
                Files.readString(folder.resolve("model.json")).replace("another-maximum", "unheard-of"));
        assertEquals(
                Warning.Code.OTHER,
                FittedModel.load(later).fit().codedWarnings().getFirst().code());
    }

    @Test
    void predictionsEffectsAndTestsAreTheCommandsOwn() throws IOException {
        FittedModel model = reloaded(Specification.of(TOBIT).fit(AFFAIRS));
        Path file = folder.resolve("model.json");
        assertEquals(
                Double.parseDouble(Sheet.of(ogive("predict", file, FAIR)).text(600, "mean(affairs)")),
                model.predict(AFFAIRS).column("mean(affairs)")[600]);
        AverageEffects effects = model.effects(AFFAIRS, "age");
        assertEquals(ogive("effects", file, FAIR, "--variables", "age").out(), effects.table());
        assertEquals(
                new Run(0, effects.json(), "").json().at("/effects/0/estimate").asDouble(),
                effects.of("marginal").getFirst().estimate());
        assertEquals(
                ogive("table", file, "--labels", "A").out(),
                FittedModel.sideBySide(TableFormat.TEXT, List.of("A"), model));
        assertEquals(
                Math.pow(model.fit().parameter("affairs~age").z(), 2),
                model.wald("age = 0").statistic(),
                1e-9);
        FittedModel wider = Specification.of(TOBIT + " + education").fit(AFFAIRS);
        assertEquals(
                2 * (wider.fit().logLikelihood() - model.fit().logLikelihood()),
                model.likelihoodRatio(wider).statistic(),
                1e-9);
        assertArrayEquals(
                ogive("test", file, FAIR, "--omitted", "education", "--normality", "--constant-variance", "--json")
                        .json()
                        .findValues("statistic")
                        .stream()
                        .mapToDouble(value -> value.asDouble())
                        .toArray(),
                new double[] {
                    model.omitted(AFFAIRS, "education").statistic(),
                    model.normality(AFFAIRS).statistic(),
                    model.constantVariance(AFFAIRS).statistic()
                },
                1e-9);
    }

    @Test
    void theReportIsTheCommandsAndNeedsTheFittedRows() throws IOException {
        String equation = "tobit(affairs, lower = 0) ~ gender + age";
        ogive("fit", FAIR, equation, "--report", folder.resolve("fit.html")).succeeds();
        FittedModel model = reloaded(Specification.of(equation).fit(AFFAIRS));
        assertEquals(Files.readString(folder.resolve("fit.html")), model.html(AFFAIRS));
        refused("the data that were fitted", () -> model.html(AFFAIRS.missing("37")));
    }

    @Test
    void samplesAsTheCommandDoes() {
        SampledModel model = Specification.of(TOBIT)
                .sample(AFFAIRS, Sampling.defaults().draws(200).warmup(100).chains(2));
        assertEquals(
                ogive("sample", FAIR, TOBIT, "--draws", 200, "--warmup", 100, "--chains", 2)
                        .out(),
                model.table());
        assertTrue(model.html(AFFAIRS).contains("Traces and densities"));
    }

    @Test
    void columnsInMemoryTakeNumbersTextAndNulls() {
        Data data = Data.columns(Map.of(
                "y", Arrays.asList(1, 3L, 10.0, 14f, null, 5),
                "g", new String[] {"a", "a", "b", "b", "b", null},
                "w", new int[] {1, 1, 3, 1, 1, 1},
                "unused", new Object[] {folder, folder, folder, folder, folder, folder}));
        FittedModel model = Specification.of("y ~ g").frequencyWeights("w").fit(data);
        assertEquals(2, model.fit().parameter("y~(Intercept)").estimate(), 1e-12);
        assertEquals(9, model.fit().parameter("y~gb").estimate(), 1e-12);
        assertArrayEquals(
                new double[] {2, 2, 11, 11, 11, Double.NaN}, model.predict(data).column("mean(y)"), 1e-12);
        refused("(row 1)", () -> Specification.of("log(y - 1) ~ g").fit(data));
        refused("column unused holds a", () -> Specification.of("y ~ unused").fit(data));
        refused("unknown column h", () -> Specification.of("y ~ h").fit(data));
        refused("rows, but", () -> Data.columns(Map.of("a", new double[2], "b", List.of(1))));
        refused("an array or a List", () -> Data.columns(Map.of("a", 1)));
    }

    @Test
    void aChoiceHasNoScorer() {
        FittedModel model = Specification.of(
                        "multinomial(choice, id=individual, alt=mode) ~ gcost | 0 if mode != 'bus' & mode != 'train'")
                .fit(Data.file(TRAVEL));
        refused("use predict", model::scorer);
    }

    private static void refused(String cause, Runnable work) {
        String message = assertThrows(BadInputException.class, work::run).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
