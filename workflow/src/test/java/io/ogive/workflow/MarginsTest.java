package io.ogive.workflow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Effect;
import io.ogive.Parameter;
import io.ogive.kernel.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Effects, margins and contrasts against R's marginaleffects, whose values scripts/margins.R wrote, and against identities. */
class MarginsTest {
    private static final Path EXAMPLES = Path.of("../examples");
    private static final Data MROZ = Data.file(EXAMPLES.resolve("mroz.csv"));
    private static final String TERMS = " ~ city*education + age + I(age^2) + kids*experience + log(fincome)";
    private static final Map<String, FittedModel> MODELS = Map.of(
            "probit", fit(MROZ, "probit(lfp)" + TERMS),
            "tobit", fit(MROZ, "tobit(hours, lower=0)" + TERMS),
            "ordered",
                    fit(
                            MROZ,
                            "young: ordered(pmin(youngkids, 2)) ~ city*education + age + log(fincome) + experience + I(experience^2)"));
    private static final EffectOptions ALL = EffectOptions.defaults();

    private static FittedModel fit(Data data, String... equations) {
        return Specification.of(equations).fit(data);
    }

    private static EffectOptions options(String name) {
        EffectOptions education = ALL.variables("education");
        EffectOptions grid = ALL.margins().at("city=no,yes", "education=10,16");
        return switch (name) {
            case "slope" -> ALL.variables("age");
            case "change" -> ALL.variables("city");
            case "slope_at" -> ALL.variables("experience").at("age=35..45 by 5");
            case "slope_at_own" -> ALL.variables("age").at("age=35..45 in 2");
            case "slope_by" -> education.by("city");
            case "slope_if" -> education.where("age < 40 & city == 'yes'");
            case "slope_at_statistics" -> education.at("age=mean", "fincome=median");
            case "margin" -> ALL.margins();
            case "margin_grid" -> grid;
            case "margin_by" -> ALL.margins().by("city");
            case "margin_contrast_at" -> ALL.margins().at("age=35,45").contrast("age");
            case "margin_contrast_by" -> ALL.margins().by("city").contrast("city");
            case "slope_contrast_by" -> education.by("city").contrast("city");
            case "double_contrast" -> grid.contrast("city", "education");
            case "eyex" -> education.elasticity(Elasticity.EYEX);
            case "eydx" -> ALL.variables("age").elasticity(Elasticity.EYDX);
            case "dyex" -> ALL.variables("experience").elasticity(Elasticity.DYEX);
            default -> throw new AssertionError(name);
        };
    }

    @ParameterizedTest
    @ValueSource(strings = {"probit", "tobit", "ordered"})
    void estimatesErrorsAndIntervalsAreThoseOfMarginaleffects(String model) throws Exception {
        Map<String, Map<String, List<String[]>>> cases =
                Files.readAllLines(Path.of(getClass().getResource("margins.csv").toURI())).stream()
                        .map(line -> line.split(","))
                        .filter(row -> row[0].equals(model))
                        .collect(Collectors.groupingBy(row -> row[1], Collectors.groupingBy(row -> row[2])));
        assertEquals(17, cases.size());
        cases.forEach((name, outcomes) -> {
            List<Effect> effects =
                    MODELS.get(model).effects(MROZ, options(name)).of("marginal");
            outcomes.forEach((outcome, rows) -> {
                List<Effect> found = effects.stream()
                        .filter(effect -> effect.outcome().equals(outcome))
                        .toList();
                assertEquals(rows.size(), found.size(), name + " " + outcome);
                for (int i = 0; i < rows.size(); i++) {
                    Parameter p = found.get(i).parameter();
                    double[] numbers = {p.estimate(), p.standardError(), p.lower(), p.upper()};
                    double tolerance = 1e-4 * Double.parseDouble(rows.get(i)[4]);
                    for (int n = 0; n < numbers.length; n++) {
                        assertEquals(
                                Double.parseDouble(rows.get(i)[3 + n]),
                                numbers[n],
                                tolerance,
                                name + " " + outcome + " " + i + " " + n);
                    }
                }
            });
        });
    }

    private static void assertSame(Effect expected, Effect found) {
        assertEquals(expected.estimate(), found.estimate(), 1e-6 * expected.standardError());
        assertEquals(expected.standardError(), found.standardError(), 1e-6 * expected.standardError());
    }

    @Test
    void aContrastOfMarginsAtATreatmentIsItsEffect() {
        Data data = Data.file(EXAMPLES.resolve("treatment3.csv"));
        FittedModel model = fit(data, "probit(d) ~ x1", "tobit(y2, lower=0) ~ d + x2");
        AverageEffect contrast = model.effects(data, ALL.margins().at("d=0,1").contrast("d")).all().stream()
                .filter(average -> average.effect().outcome().equals("mean(y2)"))
                .findFirst()
                .orElseThrow();
        assertEquals(Map.of("d", "1 vs 0"), contrast.at());
        assertSame(model.effects(data, "d").of("average-treatment").getFirst(), contrast.effect());
    }

    @Test
    void aGroupThatAnEquationLacksHasNoAverageOfIt() {
        FittedModel heckman = fit(MROZ, "probit(lfp) ~ age + kids + education", "wage ~ education if lfp == 1");
        List<AverageEffect> wages = heckman
                .effects(MROZ, ALL.variables("education").by("lfp"))
                .all()
                .stream()
                .filter(average -> average.kind().equals("given-selection"))
                .toList();
        assertEquals(
                List.of(Map.of("lfp", "1")),
                wages.stream().map(AverageEffect::by).toList());
        assertEquals(428, wages.getFirst().rows());
        assertSame(
                heckman.effects(MROZ, "education").of("given-selection").getFirst(),
                wages.getFirst().effect());
    }

    @Test
    void aSlopeThatIsTheSameEverywhereHasAContrastOfExactlyZeroAndNoTest() {
        Parameter contrast = fit(MROZ, "hours ~ age + city")
                .effects(MROZ, ALL.variables("age").by("city").contrast("city"))
                .of("marginal")
                .getFirst()
                .parameter();
        assertEquals(
                List.of(0.0, 0.0, Double.NaN),
                List.of(contrast.estimate(), contrast.standardError(), contrast.pValue()));
    }

    @Test
    void statisticsAreWeightedAndAScenarioNeedsNeitherClustersNorWeights() {
        Map<String, double[]> columns = Map.of(
                "y", new double[] {1, 3, 2, 6, 4, 9},
                "x", new double[] {1, 2, 3, 4, 5, 9},
                "w", new double[] {5, 1, 1, 1, 1, 1},
                "g", new double[] {1, 1, 2, 2, 3, 3});
        FittedModel model =
                Specification.of("y ~ x").frequencyWeights("w").clusters("g").fit(Data.columns(columns));
        assertEquals(
                List.of("2.8", "1.5", "1", "9"),
                model.effects(Data.columns(columns), ALL.margins().at("x=mean,median,min,max")).all().stream()
                        .map(average -> average.at().get("x"))
                        .toList());
        AverageEffects scenario = model.effects(Data.columns(Map.of("x", new double[] {2, 4})), ALL.margins());
        double[] beta = model.fit().coefficients();
        assertEquals(beta[0] + 3 * beta[1], scenario.of("marginal").getFirst().estimate(), 1e-12);
        assertTrue(scenario.warnings().getLast().contains("no column w, which weighted the fit"));
    }

    @Test
    void aStarHoldsTheNumericVariablesThatAreNotNamed() {
        FittedModel model = MODELS.get("probit");
        assertSame(
                model.effects(MROZ, ALL.at("age=40", "education=mean", "kids=mean", "experience=mean", "fincome=mean"))
                        .of("marginal")
                        .getFirst(),
                model.effects(MROZ, ALL.at("*=mean", "age=40")).of("marginal").getFirst());
    }

    @Test
    void anAlternativesOwnVariableIsHeldAloneAndGroupsAreWholeCases() {
        Data data = Data.file(EXAMPLES.resolve("travel.csv"));
        FittedModel model = fit(data, "multinomial(choice, id=individual, alt=mode) ~ gcost + wait if mode != 'bus'");
        Effect slope = model.effects(data, ALL.variables("gcost").at("gcost[train]=100")).of("marginal").stream()
                .filter(effect -> effect.variable().equals("gcost[train]"))
                .findFirst()
                .orElseThrow();
        Effect step = model.effects(
                        data, ALL.margins().at("gcost[train]=99.95,100.05").contrast("gcost[train]"))
                .of("marginal")
                .getFirst();
        assertEquals(slope.estimate(), 10 * step.estimate(), 1e-4 * slope.standardError());
        assertEquals(slope.standardError(), 10 * step.standardError(), 1e-3 * slope.standardError());
        assertRefused("whole cases", () -> model.effects(data, ALL.where("gcost > 100")));
    }

    @Test
    void theLogOfAMeanThatIsNotPositiveHasNoSlope() {
        FittedModel model = fit(MROZ, "I(hours - 700) ~ age");
        assertRefused(
                "not positive", () -> model.effects(MROZ, ALL.variables("age").elasticity(Elasticity.EYEX)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age | a variable and its values
            agee=1 | did you mean age
            lfp=1 | no term of the model uses it
            age=old | it takes numbers
            age=1, | it takes numbers
            city=mean | it is a factor, with the levels no, yes
            age=60..30 | must ascend
            age=30..60 by 0 | must ascend
            age=0..100000 | more than 500 points
            fincome=0 | at fincome=0, lfp cannot be evaluated
            *=3 | only at mean
            """)
    void valuesThatCannotBeHeldAreRefused(String at, String message) {
        assertRefused(message, () -> MODELS.get("probit").effects(MROZ, ALL.at(at)));
    }

    @Test
    void requestsWithoutAnAnswerAreRefused() {
        Map.of(
                        "twice", ALL.at("age=30", "AGE=40"),
                        "meets age > 99", ALL.where("age > 99"),
                        "more than 200 groups", ALL.by("fincome"),
                        "--contrast must name", ALL.by("city").contrast("age"),
                        "two or more values of age", ALL.at("age=30").contrast("age"),
                        "it has levels", ALL.variables("city").elasticity(Elasticity.EYEX))
                .forEach((message, options) ->
                        assertRefused(message, () -> MODELS.get("probit").effects(MROZ, options)));
        assertRefused("no variable's effect", () -> ALL.variables("age").margins());
    }

    private static void assertRefused(String message, Runnable request) {
        String said = assertThrows(BadInputException.class, request::run).getMessage();
        assertTrue(said.contains(message), said);
    }
}
